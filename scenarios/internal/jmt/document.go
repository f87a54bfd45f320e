package jmt

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A document is a scenario file in the making. Its sections are lines without
// their section's indentation.
type document struct {
	name string

	params, stations, pools, classes, expect []string

	remarks  []string // on how to read the scenario
	warnings []string
	refused  []string
	taken    map[string]bool // names of parameters
}

func appendNew(list []string, text string) []string {
	const most = 50
	if slices.Contains(list, text) || len(list) > most {
		return list
	}
	if len(list) == most {
		return append(list, "and more")
	}
	return append(list, text)
}

func (d *document) remark(format string, args ...any) {
	d.remarks = appendNew(d.remarks, fmt.Sprintf(format, args...))
}

// warn names a feature and what stands in its place.
func (d *document) warn(format string, args ...any) {
	d.warnings = appendNew(d.warnings, "not carried over: "+fmt.Sprintf(format, args...))
}

// refuse names a feature that nothing can stand for.
func (d *document) refuse(format string, args ...any) {
	d.refused = appendNew(d.refused, fmt.Sprintf(format, args...))
}

// param declares a parameter, and returns its name. That has the class in it
// unless there is only one.
func (d *document) param(base, class string, alone bool, value float64) string {
	if !alone {
		words := strings.FieldsFunc(strings.ToLower(class), func(r rune) bool {
			return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r)
		})
		base = strings.Join(append([]string{base}, words...), "_")
	}
	name := base
	for i := 2; d.taken[name]; i++ {
		name = base + "_" + strconv.Itoa(i)
	}
	d.taken[name] = true
	d.params = append(d.params, name+": "+figure(value))
	return name
}

func (d *document) String() string {
	lines := []string{"# Converted from a JMT model."}
	for _, text := range slices.Concat(d.remarks, d.warnings) {
		lines = append(lines, "# "+strings.Join(strings.FieldsFunc(text, unicode.IsControl), " "))
	}
	lines = append(lines, "version: 1", "name: "+quoted(d.name))
	lines = slices.Concat(lines, under("params:", d.params), under("stations:", d.stations), under("pools:", d.pools),
		under("classes:", d.classes), under("expect:", d.expect))
	return strings.Join(lines, "\n") + "\n"
}

// under returns lines indented below a heading, or nothing if there are none.
func under(heading string, lines []string) []string {
	if len(lines) == 0 {
		return nil
	}
	return append([]string{heading}, prefixed("  ", "  ", lines)...)
}

// item returns lines as an item of a list.
func item(lines ...string) []string { return prefixed("- ", "  ", lines) }

func prefixed(first, rest string, lines []string) []string {
	out := make([]string, len(lines))
	for i, line := range lines {
		out[i], first = first+line, rest
	}
	return out
}

// stepsKey returns the key steps with a list of them, which may be empty.
func stepsKey(steps []string) []string {
	if len(steps) == 0 {
		return []string{"steps: []"}
	}
	return under("steps:", steps)
}

func braces(pairs ...string) string { return "{" + strings.Join(pairs, ", ") + "}" }

// label returns a name of the model as it is written in the scenario.
func label(name string) string {
	if slices.Contains([]string{"", "all", "system", "done"}, name) {
		name += "_"
	}
	return quoted(name)
}

// quoted returns text as a YAML scalar, in quotes only if it needs them.
func quoted(text string) string {
	plain := text != "" && !strings.EqualFold(text, "null") && strings.TrimSpace(text) == text
	for i, r := range text {
		plain = plain && (unicode.IsLetter(r) || i > 0 && (unicode.IsDigit(r) || strings.ContainsRune(" _-./", r)))
	}
	if plain && !strings.Contains(text, " -") {
		return text
	}
	return strconv.Quote(text)
}

// figure writes a number to 15 digits, which hides the rounding of a quotient.
func figure(x float64) string { return strconv.FormatFloat(x, 'g', 15, 64) }

func figures(values ...float64) string {
	list := make([]string, len(values))
	for i, x := range values {
		list[i] = figure(x)
	}
	return "[" + strings.Join(list, ", ") + "]"
}

// terminals returns the line for a closed class. The think time may be empty.
func terminals(count, think string) string {
	if think == "" {
		return "terminals: " + braces("count: "+count)
	}
	return "terminals: " + braces("count: "+count, "think: "+think)
}

// visit returns the step that uses a station, with any further keys.
func visit(station string, keys ...string) []string {
	if len(keys) == 0 {
		return item("use: " + label(station))
	}
	return item(braces(append([]string{"use: " + label(station)}, keys...)...))
}

// common returns the one value that all have, ignoring the empty, or "" if they differ.
func common(values []string) string {
	values = slices.Compact(slices.DeleteFunc(slices.Clone(values), func(v string) bool { return v == "" }))
	if len(values) == 1 {
		return values[0]
	}
	return ""
}

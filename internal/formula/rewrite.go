package formula

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/lindley-sim/lindley/internal/units"
)

// rewrite puts every number, with its unit, into a form that the parser reads,
// and refuses what the parser would take in another sense than was meant.
func rewrite(text string, scope Scope) (string, error) {
	if strings.EqualFold(text, ".inf") { // as YAML spells it
		return "inf", nil
	}
	var out strings.Builder
	depth := 0
	for rest := text; rest != ""; {
		n, name := 1, word(rest)
		switch {
		case startsNumber(rest):
			literal, after, err := quantity(rest, scope)
			if err != nil {
				return "", err
			}
			out.WriteString(" " + literal + " ")
			rest = after
			continue
		case name != "":
			n = len(name)
		case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "/*"):
			return "", fmt.Errorf("%s is no operator; divide with / and round down with floor()", rest[:2])
		case strings.IndexByte("\"'`", rest[0]) >= 0:
			n = quotedLength(rest)
		case strings.IndexByte("([{", rest[0]) >= 0:
			depth++
		case strings.IndexByte(")]}", rest[0]) >= 0:
			depth--
		}
		if depth > maxNesting {
			return "", fmt.Errorf("brackets are nested more than %d deep; move parts into parameters", maxNesting)
		}
		out.WriteString(rest[:n])
		rest = rest[n:]
	}
	return out.String(), nil
}

// quantity reads a number, a time such as 25ms or 1h30min, or a rate such as 100/s.
func quantity(text string, scope Scope) (literal, rest string, err error) {
	x, rest, err := number(text)
	if err != nil {
		return "", "", err
	}
	if per, ok := strings.CutPrefix(rest, "/"); ok {
		if unit, ok := rateUnit(per, scope); ok {
			return format(x) + " / " + format(unit.Convert(1, scope.TimeUnit)), per[len(word(per)):], nil
		}
	}
	spaced := strings.TrimLeft(rest, " ")
	name := letters(spaced)
	unit, isUnit := units.Lookup(name)
	switch {
	case !isUnit && name != "" && spaced == rest:
		return "", "", fmt.Errorf("there is no time unit %q; use one of %s, or * to multiply", name, strings.Join(units.Names(), ", "))
	case !isUnit:
		return format(x), rest, nil
	}
	x = float64(unit.Convert(x, scope.TimeUnit))
	for rest = spaced[len(name):]; startsNumber(strings.TrimLeft(rest, " ")); rest = rest[len(name):] {
		var part float64
		if part, rest, err = number(strings.TrimLeft(rest, " ")); err != nil {
			return "", "", err
		}
		rest = strings.TrimLeft(rest, " ")
		name = letters(rest)
		if unit, isUnit = units.Lookup(name); !isUnit {
			return "", "", errors.New("each part of a time needs a unit, as in 1h30min")
		}
		x += float64(unit.Convert(part, scope.TimeUnit))
	}
	return format(x), rest, nil
}

// rateUnit returns the unit that text begins with, unless that word has another meaning.
func rateUnit(text string, scope Scope) (units.Unit, bool) {
	name := word(text)
	unit, ok := units.Lookup(name)
	isCall := strings.HasPrefix(strings.TrimSpace(text[len(name):]), "(")
	// A lone d or S is more likely a parameter that is missing than a unit.
	doubtful := len(name) == 1 && name != "s" && name != "h"
	return unit, ok && !isCall && !doubtful && !scope.names(name)
}

func number(text string) (x float64, rest string, err error) {
	rest = strings.TrimLeft(text, "0123456789._")
	if len(rest) > 1 && (rest[0] == 'e' || rest[0] == 'E') {
		if exponent := strings.TrimPrefix(strings.TrimPrefix(rest[1:], "+"), "-"); exponent != "" && isDigit(exponent[0]) {
			rest = strings.TrimLeft(exponent, "0123456789")
		}
	}
	digits := text[:len(text)-len(rest)]
	x, err = strconv.ParseFloat(digits, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, "", fmt.Errorf("%s is too large; write inf for no limit", quote(digits))
	case err != nil:
		return 0, "", fmt.Errorf("%s is not a number; write it as 1500, 0.25 or 1e-3", quote(digits))
	}
	return x, rest, nil
}

func format(x float64) string {
	return strings.TrimPrefix(strconv.FormatFloat(x, 'e', -1, 64), "+") // infinity is +Inf
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func startsNumber(text string) bool {
	text = strings.TrimPrefix(text, ".")
	return text != "" && isDigit(text[0])
}

// word returns the letters, digits and underscores that text begins with.
func word(text string) string {
	return prefix(text, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
}

func letters(text string) string { return prefix(text, unicode.IsLetter) }

func prefix(text string, belongs func(rune) bool) string {
	return text[:len(text)-len(strings.TrimLeftFunc(text, belongs))]
}

// quotedLength returns the length of the quoted string that text begins with.
func quotedLength(text string) int {
	for i := 1; i < len(text); i++ {
		if text[i] == text[0] {
			return i + 1
		}
		if text[i] == '\\' && text[0] != '`' {
			i++
		}
	}
	return len(text)
}

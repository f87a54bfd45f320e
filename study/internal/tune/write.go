package tune

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/calibrate"
)

// write returns the scenario's file with the tuned values, and sets the table's parameters.
func (u *tuning) write(fitted []result.Row, test string) (string, error) {
	set := map[string]string{}
	maps.Copy(set, u.scenario.Changed())
	heading := calibrate.Comment(fmt.Sprintf("Tuned by lindley calibrate %s to %s (%s), with 95%% intervals:", u.table.Version, u.trace.Name, u.trace.Format))
	for _, row := range fitted {
		set[row.Metric] = calibrate.Number(row.Value.Float())
		line := "- " + row.Metric + " = " + set[row.Metric]
		if row.Low.Defined() {
			line += fmt.Sprintf(", from %s to %s", calibrate.Number(row.Low.Float()), calibrate.Number(row.High.Float()))
		}
		heading += calibrate.Comment(line)
	}
	tuned, err := u.scenario.With(set)
	if err != nil {
		return "", err
	}
	u.table.Params = tuned.Params
	trace := u.scenario.Trace.Path
	if trace != "" && u.scenario.Trace.Text == "" {
		// The new file may lie in another folder.
		if trace, err = filepath.Abs(trace); err != nil {
			return "", err
		}
	} else {
		trace = ""
	}
	text, err := rewrite(u.scenario.Text(), set, trace)
	if err != nil {
		return "", fmt.Errorf("write the tuned values into %s: %w", u.scenario.Name, err)
	}
	return heading + test + "#\n" + text, nil
}

// rewrite replaces parameters in the text of a scenario, and its trace if one
// is given. It drops the expected values, which were those of the old parameters.
func rewrite(text string, set map[string]string, trace string) (string, error) {
	file, err := parser.ParseBytes([]byte(strings.ReplaceAll(text, "\r\n", "\n")), parser.ParseComments)
	if err != nil {
		return "", err
	}
	top := mappingOf(file.Docs[0].Body)
	for _, document := range file.Docs[1:] {
		top = cmp.Or(top, mappingOf(document.Body))
	}
	if top == nil {
		return "", errors.New("it is no mapping")
	}
	top.Values = slices.DeleteFunc(top.Values, func(entry *ast.MappingValueNode) bool { return entry.Key.GetToken().Value == "expect" })
	if trace != "" {
		err = put(top, "trace", strconv.Quote(trace))
	}
	// A built-in model has parameters that its file need not name.
	if entry := entryOf(top, "params"); entry == nil || mappingOf(entry.Value) == nil {
		top.Values = slices.DeleteFunc(top.Values, func(other *ast.MappingValueNode) bool { return other == entry })
		err = cmp.Or(err, put(top, "params", "{}"))
	}
	for _, name := range slices.Sorted(maps.Keys(set)) {
		value := set[name]
		if _, failure := strconv.ParseFloat(value, 64); failure != nil {
			value = strconv.Quote(value)
		}
		if err == nil {
			err = put(mappingOf(entryOf(top, "params").Value), name, value)
		}
	}
	return file.String(), err
}

func mappingOf(node ast.Node) *ast.MappingNode {
	if anchor, ok := node.(*ast.AnchorNode); ok {
		node = anchor.Value
	}
	mapping, _ := node.(*ast.MappingNode)
	return mapping
}

func entryOf(mapping *ast.MappingNode, key string) *ast.MappingValueNode {
	for _, entry := range mapping.Values {
		if entry.Key.GetToken().Value == key {
			return entry
		}
	}
	return nil
}

// put sets a key of a mapping, and keeps the comment beside its old value.
func put(mapping *ast.MappingNode, key, value string) error {
	file, err := parser.ParseBytes([]byte(key+": "+value), 0)
	if err != nil {
		return err
	}
	added := mappingOf(file.Docs[0].Body)
	old, node := entryOf(mapping, key), added.Values[0].Value
	if old == nil {
		added.Values[0].IsFlowStyle = mapping.IsFlowStyle
		if len(mapping.Values) > 0 {
			added.AddColumn(mapping.Values[0].Key.GetToken().Position.Column - 1)
		}
		mapping.Values = append(mapping.Values, added.Values...)
		return nil
	}
	if comment := old.Value.GetComment(); comment != nil {
		_ = node.SetComment(comment) // every node takes one
	}
	if anchor, ok := old.Value.(*ast.AnchorNode); ok {
		anchor.Value = node
		return nil
	}
	return old.Replace(node)
}

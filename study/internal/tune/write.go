package tune

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml"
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
	replace := func(path *yaml.PathBuilder, value string) error {
		old, err := path.Build().FilterFile(file)
		if err != nil {
			return err
		}
		if _, err := strconv.ParseFloat(value, 64); err != nil {
			value = strconv.Quote(value)
		}
		node, err := parser.ParseBytes([]byte(value), 0)
		if err != nil {
			return err
		}
		if comment := old.GetComment(); comment != nil {
			_ = node.Docs[0].Body.SetComment(comment) // a scalar always takes one
		}
		return path.Build().ReplaceWithNode(file, node.Docs[0].Body)
	}
	for _, name := range slices.Sorted(maps.Keys(set)) {
		if err := replace(new(yaml.PathBuilder).Root().Child("params").Child(name), set[name]); err != nil {
			return "", err
		}
	}
	if trace != "" {
		if err := replace(new(yaml.PathBuilder).Root().Child("trace"), trace); err != nil {
			return "", err
		}
	}
	for _, document := range file.Docs {
		if top, ok := document.Body.(*ast.MappingNode); ok {
			top.Values = slices.DeleteFunc(top.Values, func(entry *ast.MappingValueNode) bool { return entry.Key.GetToken().Value == "expect" })
		}
	}
	return file.String(), nil
}

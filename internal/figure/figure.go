// Package figure reads the names by which users point to a row of a result:
//
//	response_p95          all classes, the whole system
//	web.response_p95      a class or else a resource; also response_p95[web]
//	web.cpu.wait_mean     a class at a resource; also wait_mean[web, cpu]
//
// Brackets take any name, and dots only those that are single words.
package figure

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/sim/result"
)

// A Name points to a figure.
type Name struct {
	Metric string
	Of     []string // a class, a resource, or both
}

// Parse reads a name.
func Parse(text string) (Name, error) {
	text = strings.TrimSpace(text)
	var n Name
	if metric, list, ok := strings.Cut(text, "["); ok && strings.HasSuffix(list, "]") {
		n.Metric = strings.TrimSpace(metric)
		for part := range strings.SplitSeq(strings.TrimSuffix(list, "]"), ",") {
			n.Of = append(n.Of, strings.Trim(part, ` "'`))
		}
	} else {
		parts := strings.Split(text, ".")
		n.Metric, n.Of = parts[len(parts)-1], parts[:len(parts)-1]
	}
	if n.Metric == "" || slices.Contains(n.Of, "") || strings.ContainsAny(n.Metric, "[] ") {
		return n, fmt.Errorf("%q names no figure; write one as response_p95, web.response_p95 or wait_mean[web, cpu]", text)
	}
	return n, nil
}

// String writes the name as [Parse] reads it.
func (n Name) String() string {
	if len(n.Of) == 0 {
		return n.Metric
	}
	return n.Metric + "[" + strings.Join(n.Of, ", ") + "]"
}

// Places returns the classes and resources that the name may stand for, the likeliest first.
func (n Name) Places() [][2]string {
	if len(n.Of) == 0 {
		return [][2]string{{result.All, result.System}}
	}
	whole := strings.Join(n.Of, ".") // the parts of a device have dots in their names
	return [][2]string{
		{whole, result.System}, {result.All, whole},
		{n.Of[0], strings.Join(n.Of[1:], ".")}, {n.Of[len(n.Of)-1], strings.Join(n.Of[:len(n.Of)-1], ".")},
	}
}

// Rows returns the indices of the rows that the name points to: one for each
// method and kind that gives the figure for the whole time analysed.
func (n Name) Rows(rows []result.Row) []int {
	var found []int
	for _, place := range n.Places() {
		for i := range rows {
			if r := &rows[i]; r.Metric == n.Metric && r.Class == place[0] && r.Resource == place[1] && !r.At.Defined() && !r.From.Defined() {
				found = append(found, i)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

// Missing returns the error for a name that points to none of the rows.
func (n Name) Missing(rows []result.Row) error {
	var metrics, places []string
	for _, r := range rows {
		if !r.At.Defined() {
			metrics, places = append(metrics, r.Metric), append(places, r.Class, r.Resource)
		}
	}
	slices.Sort(metrics)
	slices.Sort(places)
	if !slices.Contains(metrics, n.Metric) {
		return fmt.Errorf("there is no metric %q; %s", n.Metric, suggest.Hint(n.Metric, slices.Compact(metrics)))
	}
	for _, name := range n.Of {
		if !slices.Contains(places, name) {
			return fmt.Errorf("there is no class or resource %q; %s", name, suggest.Hint(name, slices.Compact(places)))
		}
	}
	return fmt.Errorf("there is no figure %s; name the class or the resource that has it, as in %s[cpu]", n, n.Metric)
}

package solve

import (
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/sim/result"
)

// A sheet takes the rows of one method.
type sheet struct {
	method string
	rows   []result.Row
	notes  []string
}

// A place is the class and the resource that a row is about.
type place struct{ class, resource string }

// whole is the place of the main answer.
func whole() place { return place{result.All, result.System} }

// add adds a row, unless its value is NaN.
func (out *sheet) add(kind result.Kind, p place, metric string, value float64) {
	out.addAt(kind, p, metric, math.NaN(), value)
}

// addAt adds a row of a distribution.
func (out *sheet) addAt(kind result.Kind, p place, metric string, at, value float64) {
	if !math.IsNaN(value) {
		out.rows = append(out.rows, result.Row{
			Class: p.class, Resource: p.resource, Metric: metric,
			Value: result.Of(value), At: result.Of(at), Method: out.method, Kind: kind,
		})
	}
}

// addPMF adds a distribution of the number of jobs, without its negligible
// ends. Of a very wide one it adds only the part around the likeliest number.
func (out *sheet) addPMF(kind result.Kind, p place, metric string, pmf []float64) {
	const (
		negligible = 1e-12
		maxRows    = 1000
	)
	if len(pmf) == 0 {
		return
	}
	from := max(0, min(slices.Index(pmf, slices.Max(pmf))-maxRows/2, len(pmf)-maxRows))
	for n := from; n < min(len(pmf), from+maxRows); n++ {
		if pmf[n] >= negligible {
			out.addAt(kind, p, metric, float64(n), pmf[n])
		}
	}
}

// remark tells the user something about the method's answer.
func (out *sheet) remark(format string, args ...any) {
	out.notes = append(out.notes, out.method+" "+fmt.Sprintf(format, args...))
}

// answers reports whether the sheet has the exact response of the whole system.
func (out *sheet) answers() bool {
	return slices.ContainsFunc(out.rows, func(row result.Row) bool {
		return row.Kind == result.Exact && row.Metric == "response_mean" && place{row.Class, row.Resource} == whole()
	})
}

// addBusiest adds the utilization of the system, if the sheet has that of every
// centre with a limit.
func (s *system) addBusiest(out *sheet) {
	limited := 0
	for _, k := range s.centres {
		if k.size < inf {
			limited++
		}
	}
	for _, kind := range []result.Kind{result.Exact, result.LowerBound, result.UpperBound, result.Approximation} {
		found, most := 0, 0.0
		for i := range out.rows {
			if row := &out.rows[i]; row.Kind == kind && row.Metric == "utilization" && row.Class == result.All {
				if row.Resource == result.System {
					return
				}
				found, most = found+1, max(most, row.Value.Float())
			}
		}
		if found > 0 && found == limited {
			out.add(kind, whole(), "utilization", most)
		}
	}
}

// addWholePMF gives the system the distribution of its jobs, if they are all at one centre.
func (s *system) addWholePMF(out *sheet) {
	if len(s.centres) != 1 || slices.ContainsFunc(s.chains, func(c *chain) bool {
		return slices.ContainsFunc(c.sites, func(t *site) bool {
			return t.forked || t.within != nil && t.hold() || t.centre == nil && t.within == nil
		})
	}) {
		return
	}
	var whole []result.Row
	for _, row := range out.rows {
		if row.Metric == "jobs_pmf" {
			if row.Resource == result.System {
				return
			}
			row.Resource = result.System
			whole = append(whole, row)
		}
	}
	out.rows = append(out.rows, whole...)
}

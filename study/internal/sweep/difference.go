package sweep

import (
	"math"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/sim/stats"
	"github.com/lindley-sim/lindley/study/internal/folder"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

// differences returns each estimate and exact value of a point less that of its baseline.
func differences(p, base *folder.Point) []result.Row {
	type identity struct {
		tabulate.Key
		method string
	}
	comparable := func(row *result.Row) bool {
		return (row.Kind == result.Estimate || row.Kind == result.Exact) && row.Value.Defined() && !row.At.Defined() && !row.From.Defined()
	}
	index := make(map[identity]int, len(base.Rows))
	for i := range base.Rows {
		if row := &base.Rows[i]; comparable(row) {
			index[identity{tabulate.KeyOf(*row), row.Method}] = i
		}
	}
	var rows []result.Row
	for i, row := range p.Rows {
		k, ok := index[identity{tabulate.KeyOf(row), row.Method}]
		if !ok || !comparable(&row) {
			continue
		}
		other := base.Rows[k]
		gap, half := row.Value.Float()-other.Value.Float(), math.NaN()
		if row.Low.Defined() || other.Low.Defined() {
			half = pairedHalfWidth(row, other, p.Spread(i), base.Spread(k))
		}
		row.Kind, row.Value, row.Low, row.High = result.Difference, result.Of(gap), result.Of(gap-half), result.Of(gap+half)
		rows = append(rows, row)
	}
	return rows
}

// pairedHalfWidth pairs each replication with the one that had the same random
// numbers. Where they cannot be paired, it takes the two as independent.
func pairedHalfWidth(a, b result.Row, first, second []float32) float64 {
	if len(first) == 0 || len(first) != len(second) {
		return math.Hypot(halfWidth(a), halfWidth(b))
	}
	squares := 0.0
	for i := range first {
		gap := float64(first[i]) - float64(second[i])
		squares += float64(gap * gap)
	}
	half := math.Sqrt(squares)
	if tabulate.Sketched(a.Metric) {
		half += float64(stats.SketchError * (a.Value.Float() + b.Value.Float()))
	}
	return half
}

func halfWidth(row result.Row) float64 {
	if !row.Low.Defined() {
		return 0
	}
	return (row.High.Float() - row.Low.Float()) / 2
}

// Package design lays out the points of an experiment: a full grid, a Latin
// hypercube, or the rows of a table.
package design

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/dist"
)

// maxPoints is the most points that an experiment may have.
const maxPoints = 1_000_000

// A Design is a numbered list of points. Each takes one level of every factor,
// and the last factor changes fastest.
type Design struct {
	Names    []string
	Warnings []string
	factors  []factor
	size     int
}

// A factor sets one or more parameters together.
type factor struct {
	levels float64
	set    func(level int, point map[string]string)
}

// New crosses the rows of a table, which may be nil, with the axes. These make
// a full grid or, if sample is above 0, a Latin hypercube of so many points.
func New(table *Table, axes []*Axis, sample int, seed uint64) (*Design, error) {
	d := new(Design)
	if table != nil {
		if d.Names = slices.Clone(table.Names); table.ignored != nil {
			d.Warnings = []string{"these columns of the points are no parameters, and are ignored: " + strings.Join(table.ignored, ", ")}
		}
		d.factors = []factor{{float64(len(table.rows)), func(level int, point map[string]string) {
			for i, name := range table.Names {
				point[name] = table.rows[level][i]
			}
		}}}
	}
	for _, a := range axes {
		if slices.Contains(d.Names, a.Name) {
			return nil, fmt.Errorf("%s is varied twice; list all its values at once", a.Name)
		}
		if d.Names = append(d.Names, a.Name); slices.ContainsFunc(a.spans, func(s span) bool { return s.continuous() }) && (sample == 0 || len(a.spans) > 1) {
			return nil, fmt.Errorf("the range of %s needs a step, as in 0.1:0.9:0.1 or 1:1000:log7; only with --sample can it stand alone without one", a.Name)
		}
		if sample == 0 {
			d.factors = append(d.factors, factor{a.Len(), func(level int, point map[string]string) { point[a.Name] = a.Value(level) }})
		}
	}
	switch {
	case sample < 0 || sample > maxPoints:
		return nil, fmt.Errorf("a sample must have from 1 to %d points, not %d", maxPoints, sample)
	case len(d.Names) == 0 || sample > 0 && len(axes) == 0:
		return nil, errors.New("nothing is varied; add --vary NAME=VALUES")
	case sample > 0:
		d.factors = append(d.factors, hypercube(axes, sample, seed))
	}
	return d, d.measure()
}

func (d *Design) measure() error {
	size := new(big.Float).SetPrec(256).SetInt64(1)
	var levels []string
	for _, f := range d.factors {
		size.Mul(size, big.NewFloat(f.levels))
		levels = append(levels, short(f.levels, 15))
	}
	if n, _ := size.Int64(); n <= maxPoints {
		d.size = int(n)
		return nil
	}
	count := size.Text('g', 20) + " points"
	if len(levels) > 1 {
		count += " (" + strings.Join(levels, " x ") + ")"
	}
	return fmt.Errorf("the grid has %s, and the limit is %d; take larger steps, or a --sample of it", count, maxPoints)
}

// hypercube cuts each axis into n strata, and takes each once (McKay, Beckman
// and Conover, 1979). An axis has a stream of its own, so others leave it alone.
func hypercube(axes []*Axis, n int, seed uint64) factor {
	shares := make([][]float64, len(axes))
	for i, a := range axes {
		random := rand.New(dist.NewStream(seed, 0, "sample "+a.Name))
		for _, stratum := range random.Perm(n) {
			shares[i] = append(shares[i], (float64(stratum)+random.Float64())/float64(n))
		}
	}
	return factor{float64(n), func(level int, point map[string]string) {
		for i, a := range axes {
			point[a.Name] = a.at(shares[i][level])
		}
	}}
}

// Len returns the number of points.
func (d *Design) Len() int { return d.size }

// Point returns the value of each parameter at a point, as --set takes it.
func (d *Design) Point(i int) map[string]string {
	point := make(map[string]string, len(d.Names))
	for _, f := range slices.Backward(d.factors) {
		f.set(i%int(f.levels), point)
		i /= int(f.levels)
	}
	return point
}

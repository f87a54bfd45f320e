package models

import (
	"fmt"
	"math"
	"slices"

	"github.com/lindley-sim/lindley/internal/portable"
	"github.com/lindley-sim/lindley/scenarios/internal/memory"
)

const (
	maxAddresses = 1 << 20
	maxBytes     = 1 << 40 // of a line, a page or a word, and between two addresses
	maxWarmUp    = 5_000_000
)

// sourceParams are those of every model that takes references.
func sourceParams(addresses, skew, spacing string) []Param {
	return []Param{
		{"source", "auto"}, {"addresses", addresses}, {"skew", skew}, {"spacing", spacing}, {"stay", "0"}, {"advance", "0"},
		{"stream", "all"}, {"warm_start", "0"},
	}
}

func (*references) Idle() []string {
	return []string{"source", "addresses", "skew", "spacing", "stay", "advance", "writes", "io_writes"}
}

func sourceTables() []string { return []string{"weights", "transitions"} }

// readSource returns the source of references that stands in for a trace, and says what it is.
func readSource(in *Inputs) (s *memory.Source, what string) {
	s = &memory.Source{Spacing: uint64(in.whole("spacing", 1, maxBytes))}
	if s.Stay, s.Advance = in.share("stay"), in.share("advance"); s.Stay == 1 || s.Stay+s.Advance > 1+1e-12 {
		in.fail("stay", -1, "stay must be below 1, and with advance add up to 1 at most")
	}
	addresses, skew := in.whole("addresses", 1, maxAddresses), in.number("skew", 0, 10, "a number from 0 to 10")
	switch source := in.word("source", "auto", "zipf", "independent", "markov"); {
	case source == "markov" || source == "auto" && in.tables["transitions"] != nil:
		readTransitions(in, s)
		return s, fmt.Sprintf("%d addresses follow the table of transitions", s.Len())
	case source == "independent" || source == "auto" && in.tables["weights"] != nil:
		weights := in.list("weights")
		if len(weights) == 0 || slices.Min(weights) < 0 || slices.Max(weights) == 0 {
			in.fail("weights", -1, "independent references need a weight of 0 or more for each address, as in tables: {weights: [4, 3, 2, 1]}")
		}
		s.Shares = normalised(weights)
		return s, fmt.Sprintf("%d addresses are drawn by the table of weights", s.Len())
	}
	weights := make([]float64, addresses)
	for i := range weights {
		weights[i] = portable.Pow(float64(i+1), -skew)
	}
	s.Shares = normalised(weights)
	return s, fmt.Sprintf("%d addresses are drawn by Zipf's law with a skew of %v", addresses, skew)
}

func readTransitions(in *Inputs, s *memory.Source) {
	rows := in.rows("transitions", len(in.tables["transitions"]), "one for each row")
	if len(rows) == 0 {
		in.fail("transitions", -1, "Markov references need a square table, as in tables: {transitions: [[0.9, 0.1], [0.5, 0.5]]}")
	}
	for i, row := range rows {
		if !(slices.Min(row) >= 0 && math.Abs(total(row)-1) <= 1e-6) {
			in.fail("transitions", i, "a row of transitions must have probabilities that add up to 1; these add up to %.7g", total(row))
		}
		s.Transitions = append(s.Transitions, normalised(row))
	}
	if in.problem != nil {
		return
	}
	matrix := s.Matrix()
	forwards := unreached(len(matrix), func(i, j int) bool { return matrix[i][j] > 0 })
	if apart := max(forwards, unreached(len(matrix), func(i, j int) bool { return matrix[j][i] > 0 })); apart > 0 {
		in.fail("transitions", apart, "the transitions do not lead from address 0 to address %d and back; every address must be within reach of every other", apart)
	}
}

// unreached returns the first of n states to which no steps lead from state 0, or -1.
func unreached(n int, step func(i, j int) bool) int {
	seen := make([]bool, n)
	seen[0] = true
	for open := []int{0}; len(open) > 0; open = open[1:] {
		for j := range n {
			if !seen[j] && step(open[0], j) {
				seen[j], open = true, append(open, j)
			}
		}
	}
	return slices.Index(seen, false)
}

func total(list []float64) float64 {
	sum := 0.0
	for _, x := range list {
		sum += x
	}
	return sum
}

func normalised(weights []float64) []float64 {
	shares, sum := make([]float64, len(weights)), total(weights)
	for i, w := range weights {
		shares[i] = w / sum
	}
	return shares
}

// settling returns the references after which the commonest so many items have
// each come several times.
func settling(c *memory.Chain, items int) float64 {
	stay, rarest := c.Stay, 0.01/float64(c.Len())
	if c.Transitions == nil {
		shares := slices.DeleteFunc(slices.Clone(c.Shares), func(p float64) bool { return p == 0 })
		slices.Sort(shares)
		rarest = shares[max(len(shares)-items, 0)]
	} else if c.Len() > 1 {
		for i, row := range c.Matrix() {
			stay = max(stay, row[i])
		}
	}
	return 1000 + 10/(rarest*(1-stay))
}

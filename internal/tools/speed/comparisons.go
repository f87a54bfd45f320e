package main

const (
	w1     = "models/w1.yaml"
	w2     = "models/w2.yaml"
	w2Jobs = 600_000
)

func (b *bench) comparisons() []comparison {
	const faster = "speed over the baseline's"
	return []comparison{
		{"W1", faster, "3 or more", func() float64 { return b.baselineCost("w1", b.count(4e6)) / b.visitCost(w1, 12e6) }},
		{"W2", faster, "3 or more", func() float64 { return b.baselineCost("w2", b.count(2e5)) / b.visitCost(w2, w2Jobs) }},
	}
}

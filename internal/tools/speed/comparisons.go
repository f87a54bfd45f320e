package main

const (
	w1     = "models/w1.yaml"
	w2     = "models/w2.yaml"
	w2Jobs = 600_000
)

func (b *bench) comparisons() []comparison {
	const faster, dearer = "speed over the baseline's", "cost of a visit over W2's"
	hold := func(pending string, steps float64) func() float64 {
		return func() float64 {
			return b.ownCost("baseline", "w3", pending, b.count(steps)) / b.ownCost("yardstick", "hold", pending, b.count(3*steps))
		}
	}
	besideW2 := func(settings ...string) func() float64 {
		return func() float64 { return b.visitCost(w2, w2Jobs, settings...) / b.visitCost(w2, w2Jobs) }
	}
	large := func(model string) float64 { return b.visitCost(model, 3*w2Jobs) / b.visitCost(w2, w2Jobs) }
	return []comparison{
		{"W1", faster, "3 or more", func() float64 { return b.baselineCost("w1", b.count(4e6)) / b.visitCost(w1, 12e6) }},
		{"W2", faster, "3 or more", func() float64 { return b.baselineCost("w2", b.count(2e5)) / b.visitCost(w2, w2Jobs) }},
		{"W3, 1,000 pending", faster, "2.5 or more", hold("1000", 3e6)},
		{"W3, 1,000,000 pending", faster, "2.2 or more", hold("1000000", 1.5e6)},
		{"Processor sharing", dearer, "2 or less", besideW2("rule=ps")},
		{"Preemptive priority", dearer, "2 or less", b.twoClasses("priority_preemptive")},
		{"Urgency", dearer, "2 or less", b.twoClasses("urgency")},
		{"Preemptive urgency", dearer, "2 or less", b.twoClasses("urgency_preemptive")},
		{"4 servers a station", dearer, "2 or less", besideW2("servers=4", "slots=12")},
		{"100,000 terminals", dearer, "3 or less", besideW2("users=100000", "think=30000")},
		{"1,000 stations, few of them busy", dearer, "3 or less", func() float64 { return large("models/disks.yaml") }},
		{"1,000 stations, 700 of them busy", dearer, "3 or less", func() float64 { return large(b.manyStations()) }},
		{"Replay of a CSV file", "speed over only reading it with encoding/csv", "1.5 or more", func() float64 {
			trace := b.oneQueueTrace()
			return b.run(1, "yardstick", "csv", trace).cpu / b.run(1, "lindley", "replay", trace, "--format", "json").cpu
		}},
		{"EASY", "cost of a job with 10,000 queued over that with 1,000", "well under 10", func() float64 {
			return b.easyCost(10_000) / b.easyCost(1000)
		}},
		{"Two workers", "speed over one worker's", "1.7 or more", func() float64 { return b.elapsed("1") / b.elapsed("2") }},
		{"Start-up", "cost over an empty Go program's", "10 or less", b.startUp},
	}
}

// twoClasses compares W2 with a form of it whose two classes do interrupt each other.
func (b *bench) twoClasses(rule string) func() float64 {
	return func() float64 {
		return b.visitCost("models/classes.yaml", w2Jobs, "rule="+rule) / b.visitCost(w2, w2Jobs)
	}
}

func (b *bench) easyCost(queued int) float64 {
	return b.run(1, "lindley", "replay", b.backlog(queued), "--servers", "256", "--discipline", "easy", "--format", "json").cpu
}

func (b *bench) elapsed(workers string) float64 {
	return b.run(2, "lindley", "run", w2, "--jobs", b.count(w2Jobs/4), "--replications", "8", "--workers", workers, "--format", "json").wall
}

func (b *bench) startUp() float64 {
	var lindley, empty float64
	for range 100 {
		lindley += b.run(1, "lindley", "run", w1, "--jobs", "10", "--replications", "1", "--format", "json").cpu
		empty += b.run(1, "empty").cpu
	}
	return lindley / empty
}

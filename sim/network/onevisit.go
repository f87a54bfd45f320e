package network

// A mirror says that the system's figures for a class are those at a station.
type mirror struct {
	label   int32
	station *station
}

// findOneVisitClasses marks the classes whose jobs are entered once and not
// twice. If a job's only step is a visit, its wait, service and response are the
// same at the station as in the system, so the system's totals can be copied
// from the station's when they are collected.
func (c *compiler) findOneVisitClasses() {
	r := c.run
	labels, producers := make([][]int32, len(r.classes)), make([]int, len(r.labels))
	produce := func(class, label int32) {
		labels[class] = append(labels[class], label)
		producers[label]++
	}
	for _, route := range r.feed.routes {
		produce(route.class.index, route.label)
	}
	for _, class := range r.classes {
		if !class.traced && !class.stepless {
			produce(class.index, class.index)
		}
	}
	for _, in := range c.program {
		if in.op == opBecome {
			producers[in.class.index]++
		}
	}
	for i, class := range r.classes {
		in := class.first
		class.oneVisit = in.op == opUse && in.next.op == opFinish && !in.station.hasDevice
		for _, label := range labels[i] {
			class.oneVisit = class.oneVisit && producers[label] == 1
		}
		for _, label := range labels[i] {
			if class.oneVisit {
				r.mirrors = append(r.mirrors, mirror{label, in.station})
			}
		}
	}
}

// reflect copies to the system what those jobs have entered at their stations.
func (r *Run) reflect() {
	for _, m := range r.mirrors {
		if visits := m.station.cells[m.label]; visits != nil {
			visits.flush()
			r.system.cell(m.label).mergeCompleted(&visits.Totals)
		}
	}
}

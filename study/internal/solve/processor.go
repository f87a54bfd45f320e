package solve

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// parts returns the stations of a file processor, under the names that a run
// gives them. A station that stands for the whole is not among them.
func (w *rewriter) parts(st network.Station, f device.FileProcessor) []network.Station {
	var parts []network.Station
	speed := func(requests []float64) float64 { return st.Speed.Or(1) / f.Seek(max(1, requests[0])) }
	for i := range f.Arms {
		name := st.Name + ".arm" + strconv.Itoa(i+1)
		parts = append(parts, w.station(network.Station{
			Name: name, Service: network.Draw{Dist: dist.Exponential{Mean: 1}},
			Speed: network.Computed(network.Formula{
				Inputs: []network.Input{{Kind: network.JobsInput, Name: name}}, Eval: speed,
				Bounds: func(low, high []float64) (float64, float64) { return speed(low), speed(high) },
			}),
		})...)
	}
	for i, time := range []dist.Distribution{f.Channel, f.CPU} {
		if time == nil {
			time = dist.Constant{}
		}
		parts = append(parts, network.Station{Name: st.Name + [...]string{".channel", ".cpu"}[i], Speed: st.Speed, Service: network.Draw{Dist: time}})
	}
	return parts
}

// request returns the steps of one request to a file processor.
func request(name string, f device.FileProcessor) network.Step {
	var arms []network.Branch
	for i := range f.Arms {
		arms = append(arms, network.Branch{P: network.Const(1 / float64(f.Arms)), Steps: []network.Step{network.Use{Station: name + ".arm" + strconv.Itoa(i+1)}}})
	}
	accesses := func(steps ...network.Step) network.Step {
		return network.Repeat{Count: network.Draw{Dist: dist.Geometric{Mean: max(1, f.Accesses)}}, Steps: steps}
	}
	channel, cpu := network.Use{Station: name + ".channel"}, network.Use{Station: name + ".cpu"}
	return network.Choose{Branches: []network.Branch{
		{P: network.Const(1 - f.Cache), Steps: []network.Step{network.Choose{Branches: arms}, accesses(channel, cpu)}},
		{P: network.Const(f.Cache), Steps: []network.Step{accesses(cpu)}},
	}}
}

// addProcessors adds the means of each file processor as a whole, if the sheet
// has those of all its parts.
func (s *system) addProcessors(out *sheet) {
	for _, st := range s.stated.Stations {
		f, ok := st.Device.(device.FileProcessor)
		if !ok {
			continue
		}
		isPart := func(name string) bool {
			rest, ok := strings.CutPrefix(name, st.Name+".")
			return ok && (rest == "cpu" || rest == "channel" || strings.HasPrefix(rest, "arm"))
		}
		parts := len(slices.DeleteFunc(slices.Clone(s.centres), func(k *centre) bool { return !isPart(k.name) }))
		for _, kind := range []result.Kind{result.Exact, result.Approximation} {
			var u usage
			found, present := 0, 0.0
			for _, row := range out.rows {
				switch value := row.Value.Float(); {
				case row.Kind != kind || row.Class != result.All || !isPart(row.Resource):
				case row.Metric == "throughput" && row.Resource == st.Name+".cpu":
					u.flow = value / max(1, f.Accesses)
				case row.Metric == "queue_mean":
					u.waiting += value
				case row.Metric == "jobs_mean":
					found, present = found+1, present+value
				}
			}
			if found == parts && u.flow > 0 {
				u.place, u.size, u.serving = place{result.All, st.Name}, inf, present-u.waiting
				u.addFlow(out, kind)
				u.addTimes(out, kind)
			}
		}
	}
}

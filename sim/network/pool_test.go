package network_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/lindley-sim/lindley/sim/network"
)

func cluster(admission string, size float64) *Model {
	return &Model{
		Stations: []Station{{Name: "run", Servers: Const(inf)}},
		Pools:    []Pool{{Name: "nodes", Size: Const(size), Admission: admission}},
		Classes:  []Class{{Name: "jobs", Steps: []Step{Hold{Pool: "nodes", Units: Draw{Scale: Field("size")}, Steps: use("run")}}}},
	}
}

type batchJob struct{ arrival, service, size, estimate, priority, start float64 }

// pass returns the jobs that one plain scan of the queue starts.
func pass(admission string, now, size float64, queue, running []*batchJob) (started []*batchJob) {
	free := size
	for _, j := range running {
		free -= j.size
	}
	if admission == "priority" {
		queue = slices.SortedStableFunc(slices.Values(queue), func(a, b *batchJob) int { return cmp.Compare(a.priority, b.priority) })
	}
	blocked, shadow, extra := false, inf, 0.0
	for _, j := range queue {
		switch {
		case j.size <= free && (!blocked || admission == "first_fit" || admission == "easy" && now+j.estimate <= shadow):
		case j.size <= free && admission == "easy" && j.size <= extra:
			extra -= j.size
		case !blocked:
			blocked = true
			all := slices.Concat(running, started)
			for _, k := range all {
				then := free
				for _, l := range all {
					if l.start+l.estimate <= k.start+k.estimate {
						then += l.size
					}
				}
				if then >= j.size && k.start+k.estimate < shadow {
					shadow, extra = k.start+k.estimate, then-j.size
				}
			}
			continue
		default:
			continue
		}
		j.start, free, started = now, free-j.size, append(started, j)
	}
	return started
}

func TestAdmissionAgreesWithAPlainScan(t *testing.T) {
	const size = 16
	for _, admission := range []string{"fcfs", "first_fit", "easy", "priority"} {
		for seed := range uint64(40) {
			r := rand.New(rand.NewPCG(seed, 0))
			trace := list{fields: []string{"size", "estimate", "priority"}}
			var twins, queue, running []*batchJob
			for now := 0.0; len(twins) < 150; now += float64(r.IntN(5)) {
				j := &batchJob{arrival: now, service: float64(r.IntN(14)), size: float64(1 + r.IntN(1+r.IntN(size))), priority: float64(r.IntN(3))}
				stated := float64(r.IntN(25))
				j.estimate = max(stated, j.service)
				twins = append(twins, j)
				trace.records = append(trace.records, Record{j.arrival, j.service, 0, []float64{j.size, stated, j.priority}})
			}
			for now, next := 0.0, 0; next < len(twins) || len(queue) > 0; now++ {
				for ; next < len(twins) && twins[next].arrival == now; next++ {
					queue = append(queue, twins[next])
				}
				for again := true; again; {
					running = slices.DeleteFunc(running, func(j *batchJob) bool { return j.start+j.service <= now })
					started := pass(admission, now, size, queue, running)
					queue = slices.DeleteFunc(queue, func(j *batchJob) bool { return slices.Contains(started, j) })
					running = append(running, started...)
					again = slices.ContainsFunc(started, func(j *batchJob) bool { return j.service == 0 })
				}
			}
			jobs, tally := replay(t, cluster(admission, size), trace)
			area := 0.0
			for i, j := range twins {
				require.Equal(t, j.start-j.arrival, jobs[i].Wait, "%s, seed %d, job %d", admission, seed, i)
				area += j.size * j.service
			}
			require.Equal(t, area, tally.Pools[0].All.Busy)
		}
	}
}

func TestTenTenthsFitInOne(t *testing.T) {
	trace := list{fields: []string{"size"}, records: slices.Repeat([]Record{{0, 1, 0, []float64{0.1}}}, 31)}
	jobs, _ := replay(t, cluster("fcfs", 3), trace)
	require.Equal(t, []float64{0, 1}, waits(jobs[29:]))
}

func TestALostJobFreesWhatItHolds(t *testing.T) {
	inMemory := func(time float64) Step { return Hold{Pool: "memory", Steps: []Step{work("a", 1), work("b", time)}} }
	jobs, tally := play(t, &Model{
		Stations: []Station{{Name: "a"}, {Name: "b", Capacity: Const(1)}},
		Pools:    []Pool{{Name: "memory", Size: Const(2)}},
		Classes:  []Class{once("first", 0, inMemory(1.5)), once("lost", 0, inMemory(1)), once("last", 0, inMemory(1))},
	}, 10)
	require.True(t, jobs["lost"].Lost)
	require.Equal(t, 4.0, jobs["last"].End)
	require.EqualValues(t, 2, tally.System.All.Completions)
	require.EqualValues(t, 1, tally.Stations[1].All.Lost)
}

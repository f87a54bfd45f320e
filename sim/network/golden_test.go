package network_test

import (
	"fmt"
	"hash/fnv"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/discipline"
	. "github.com/lindley-sim/lindley/sim/network"
)

// everything uses most of what the engine can do, in one model.
func everything() *Model {
	disk := device.Disk{Cylinders: 500, Bytes: 1e9, SeekMin: 0.01, SeekMax: 0.2, Rotation: 0.08, Rate: 1e6, Order: "look", Bus: "bus", Reconnect: true}
	return &Model{
		Stations: []Station{
			{Name: "cpu", Speed: expr("3 + sin(time / 50)"), Device: device.CPU{Slice: 0.1, Switch: 0.003}, Service: Draw{Dist: dist.LogNormal{Mean: 0.5, SCV: 2}}},
			{Name: "shared", Servers: Const(2), Failures: &Failures{exp(9), exp(1)}, Discipline: discipline.Rule{Name: "ps"}, Service: Draw{Dist: dist.Gamma{Mean: 0.4, SCV: 1.7}}},
			{Name: "a", Device: disk, Service: exp(3e4)}, {Name: "b", Device: disk, Service: exp(3e4)},
			{Name: "bus", Device: device.Bus{Bandwidth: 2e6, Overhead: 0.001}},
			{Name: "files", Speed: Const(100), Device: m2FileProcessor()},
		},
		Pools: []Pool{{Name: "memory", Size: Const(5.5), Admission: "easy"}},
		Classes: []Class{
			{Name: "open", Arrivals: &Arrivals{Rate: expr("0.7 + 0.3 * cos(time / 7)")}, Weight: Const(2.3), Steps: []Step{
				Hold{Pool: "memory", Units: Draw{Dist: dist.Uniform{Min: 0.3, Max: 3}}, Patience: exp(5), Steps: []Step{
					Use{Station: "cpu"}, Fork{Branches: [][]Step{use("shared"), {Pick{[]Use{{Station: "a"}, {Station: "b"}}, "shortest_queue"}}}},
				}},
			}},
			{Name: "closed", Terminals: &Terminals{Count: 4, Think: Draw{Dist: dist.Weibull{Mean: 3, SCV: 0.6}}}, Steps: []Step{
				Use{Station: "shared"}, Use{Station: "files"}, Use{Station: "a"},
			}},
		},
	}
}

// The digest pins the bits of every time, so that a seed is known to give the
// same run on every processor. It says nothing of whether the run is right.
func TestGoldenRunIsTheSameEverywhere(t *testing.T) {
	models := []*Model{everything()}
	for _, rule := range discipline.Names() {
		models = append(models, centralServer(rule))
	}
	digest := fnv.New64a()
	for _, m := range models {
		run, err := Start(m, Options{Seed: 7, Observe: func(o Outcome) {
			fmt.Fprintln(digest, o.ID, math.Float64bits(o.End), math.Float64bits(o.Wait), math.Float64bits(o.Service))
		}})
		require.NoError(t, err)
		require.NoError(t, run.Advance(Limit{Jobs: 600}))
		audited(t, run.Collect())
	}
	require.Equal(t, "6189b23dc9109e6c", fmt.Sprintf("%x", digest.Sum64()))
}

package calibrate

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/sim/stats"
	"github.com/lindley-sim/lindley/study/internal/parallel"
	"github.com/lindley-sim/lindley/study/internal/tabulate"
)

const (
	// One more of 39 like values lies between their least and their greatest with a chance of 95%.
	predictions  = 39
	maxPredicted = 100_000 // jobs in each
)

// An outlook says what recordings to simulate.
type outlook struct {
	rounds, jobs int
	start        float64 // the time from the model's first job to theirs
	shift        float64 // the logarithm of a factor on the model's load
	doubt        float64 // the relative standard error of the model's load
}

// recordings are simulated ones, each as long as the real one.
type recordings []*tabulate.Sample

// values returns a figure of each recording, in rising order.
func (r recordings) values(key tabulate.Key) []float64 {
	values := make([]float64, len(r))
	for i, sample := range r {
		estimate, _ := sample.Estimate(key)
		values[i] = estimate.Value
	}
	slices.Sort(values)
	return values
}

// forecast returns the figure of a typical recording, and how far any one may be from it.
func (r recordings) forecast(key tabulate.Key) Forecast {
	values := r.values(key)
	f := Forecast{Key: key, Value: values[len(values)/2], Low: values[0], High: values[len(values)-1]}
	if f.Low > 0 && key.Metric != "wait_cdf" {
		for i, x := range values {
			values[i] = math.Log(x)
		}
		f = Around(key, stats.Mean(values), math.Sqrt(float64(len(values)+1)))
	}
	return f
}

// simulate runs the model. Each round has another of the loads that the fit leaves possible.
func (c *calibration) simulate(ctx context.Context, m *model, o outlook) (runs recordings, err error) {
	err = parallel.InOrder(ctx, o.rounds, parallel.Workers(c.Workers), 1,
		func(ctx context.Context, i int) (*network.Tally, error) {
			load := math.Exp(o.shift + o.doubt*distuv.UnitNormal.Quantile((float64(i)+0.5)/float64(o.rounds)))
			s, err := m.scenario.With(map[string]string{"load": Number(load)})
			if err != nil {
				return nil, err
			}
			run, err := network.Start(s.Model, network.Options{Seed: c.table.Seed, Replication: i, Watch: ctx.Err})
			if err != nil {
				return nil, err
			}
			warmUp := network.Limit{Jobs: int64(o.jobs / 10)}
			if m.timed() {
				// A hair is added, since a limit of 0 is none.
				warmUp = network.Limit{Time: math.Mod(o.start, m.period()) + 1e-9*m.period()}
			}
			if err = run.Advance(warmUp); err == nil {
				run.Collect()
				err = run.Advance(network.Limit{Jobs: run.Completed() + int64(o.jobs)})
			}
			if overload := new(network.OverloadError); errors.As(err, &overload) {
				err = nil // its waits so far are long enough to tell
			}
			return run.Collect(), err
		},
		func(_ int, t *network.Tally) error {
			t.Stations, t.Pools, t.System.ByClass = nil, nil, []*network.Totals{&t.System.All}
			t.Classes = t.Classes[:1]
			runs = append(runs, tabulate.Of(t, Predicted, result.Estimate))
			return nil
		})
	return runs, err
}

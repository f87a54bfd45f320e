package cli

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// FuzzExperiment takes any text for an experiment, and so for the value of each flag of a sweep.
func FuzzExperiment(f *testing.F) {
	f.Add("scenario: m.yaml\nvary: {users: '1:9', slots: [2, 4]}\nbaseline: a=1,b=2\nmetric: [a.b, 'c[d, e]']\nshard: 0/3\n")
	f.Add("sbatch: -p 'a b'\nduration: 2h\nprecision: 1%\nset: {a: &x 1, b: *x}\ntime_unit: ms\n")
	f.Add("vary: " + strings.Repeat("[", 1000))
	f.Fuzz(func(t *testing.T, text string) {
		e := experiment{flags: newApp(nil).sweepCommand().Flags()}
		if problem := e.read([]byte(text)); problem != nil {
			require.Positive(t, problem.Line, problem.Problem)
		}
	})
}

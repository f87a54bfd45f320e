package cli

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// BenchmarkTypicalWork is the work whose profile, in default.pgo, guides the compiler:
//
//	go test ./cmd/lindley/internal/cli -run '^$' -bench TypicalWork -benchtime 4x -cpuprofile cmd/lindley/default.pgo
func BenchmarkTypicalWork(b *testing.B) {
	models, err := filepath.Abs(repository + "internal/tools/speed/models")
	require.NoError(b, err)
	b.Chdir(b.TempDir())
	require.NoError(b, os.CopyFS(".", os.DirFS(models)))
	log, r, now := []byte("arrival,service\n"), rand.New(rand.NewPCG(1, 2)), 0.0
	for range 1_000_000 {
		now += r.ExpFloat64()
		log = fmt.Appendf(log, "%.6f,%.6f\n", now, 0.8*r.ExpFloat64())
	}
	require.NoError(b, os.WriteFile("log.csv", log, 0o600))
	defer func(stdout *os.File) { os.Stdout = stdout }(os.Stdout)
	os.Stdout, err = os.Create("results.json")
	require.NoError(b, err)

	for b.Loop() {
		for _, command := range []string{
			"run w1.yaml --jobs 1e6",
			"run w2.yaml --jobs 4e4",
			"run w2.yaml --jobs 2e4 --set rule=ps",
			"run w2.yaml --jobs 2e4 --set users=1000 --set think=300 --set servers=4 --set slots=12",
			"run classes.yaml --jobs 2e4 --set rule=priority_preemptive",
			"run classes.yaml --jobs 2e4 --set rule=urgency",
			"run classes.yaml --jobs 2e4 --set rule=urgency_preemptive",
			"replay log.csv", "replay log.csv --load 1.1", "replay log.csv --speed 2", "replay log.csv --servers 2",
		} {
			require.Zero(b, execute(strings.Fields(command+" --workers 1 --format json")), command)
		}
	}
}

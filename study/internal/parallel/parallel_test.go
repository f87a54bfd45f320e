package parallel_test

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lindley-sim/lindley/study/internal/parallel"
)

func TestResultsComeInOrderUpToTheFirstError(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, workers, ahead := rapid.IntRange(0, 60).Draw(t, "n"), rapid.IntRange(1, 6).Draw(t, "workers"), rapid.IntRange(0, 4).Draw(t, "ahead")
		bad := rapid.IntRange(0, 90).Draw(t, "first to fail")
		var used atomic.Int64
		var overran atomic.Bool
		err := parallel.InOrder(context.Background(), n, workers, ahead, func(_ context.Context, i int) (int, error) {
			for range i * 7 % 5 {
				runtime.Gosched()
			}
			if int64(i) >= used.Load()+int64(workers+ahead) {
				overran.Store(true)
			}
			if i >= bad {
				return 0, fmt.Errorf("task %d", i)
			}
			return i * i, nil
		}, func(i, square int) error {
			if int64(i) != used.Add(1)-1 || square != i*i {
				return fmt.Errorf("%d out of turn", i)
			}
			return nil
		})
		require.False(t, overran.Load())
		require.EqualValues(t, min(n, bad), used.Load())
		if bad < n {
			require.EqualError(t, err, fmt.Sprint("task ", bad))
		} else {
			require.NoError(t, err)
		}
	})
}

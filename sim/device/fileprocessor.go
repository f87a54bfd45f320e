package device

import (
	"errors"
	"fmt"

	"github.com/lindley-sim/lindley/dist"
)

// A FileProcessor is a back-end machine with a CPU, a channel and several arms,
// as in Guillemaud's M2 (1979). A request seeks on any one arm, and then makes
// its accesses, each a transfer on the channel and some work on the CPU. Every
// part serves in order of arrival. A visit takes no work of its own.
//
// The station stands for the whole, and reports seek_mean, transfer_mean and
// overhead_mean (the CPU) for a request. Its parts appear as further stations:
// NAME.arm1, NAME.arm2, …, NAME.channel and NAME.cpu.
type FileProcessor struct {
	Arms             int
	SeekMin, SeekMax float64 // see [FileProcessor.Seek]
	Accesses         float64 // the mean of a geometric number; 1 unless given

	Channel, CPU dist.Distribution // the time of one access; none unless given

	// Cache is the share of requests that find their data in memory, and so need
	// neither an arm nor the channel.
	Cache float64
}

const maxArms = 1000

// Check implements [Device].
func (f FileProcessor) Check() error {
	switch {
	case f.Arms < 1 || f.Arms > maxArms:
		return fmt.Errorf("the arms must number from 1 to %d, not %d", maxArms, f.Arms)
	case !(f.SeekMax > 0) || f.SeekMax < f.SeekMin:
		return errors.New("the longest seek must take some time, and no less than the shortest")
	case f.Accesses != 0 && f.Accesses < 1:
		return fmt.Errorf("accesses must be 1 or more, not %v", f.Accesses)
	case f.Cache > 1:
		return fmt.Errorf("cache is a share of the requests, from 0 to 1, not %v", f.Cache)
	}
	for _, d := range []dist.Distribution{f.Channel, f.CPU} {
		if d != nil {
			if err := d.Check(); err != nil {
				return err
			}
		}
	}
	return nonNegative(figure{"the shortest seek", f.SeekMin}, figure{"the longest seek", f.SeekMax},
		figure{"accesses", f.Accesses}, figure{"cache", f.Cache})
}

// Seek returns the mean of the exponential seek time while an arm has so many
// requests. It shortens as they grow, because the arm takes them in the order of
// their places: Guillemaud's upper bound for LOOK, exact for one request.
func (f FileProcessor) Seek(requests float64) float64 {
	return f.SeekMin + (f.SeekMax-f.SeekMin)/(1.5*(requests+1))
}

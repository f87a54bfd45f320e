package device

import "errors"

// A CPU is a processor. The station's servers are its cores, the station's
// speed is in instructions for each time unit, and a visit's work is in
// instructions. It reports overhead_mean and switches_mean for a visit.
type CPU struct {
	// Slice is the longest that a job keeps a core; 0 means no limit. It then
	// queues again, behind those that its discipline ranks equal with it.
	Slice float64
	// Switch is the time that a core takes to start or resume a job, unless that
	// job has just ended a slice and goes straight on. It counts as service.
	Switch float64
}

// Check implements [Device].
func (c CPU) Check() error {
	if !(c.Slice >= 0) {
		return errors.New("slice must be above 0")
	}
	return nonNegative(figure{"switch", c.Switch})
}

package device

import "errors"

// A Bus carries one transfer at a time, for jobs and for the disks on it. A
// visit's work is in bytes. The station's discipline is the arbitration: "fcfs",
// "priority", or "turns" among the disks and the classes. It reports
// overhead_mean and transfer_mean for a visit.
type Bus struct {
	Bandwidth float64 // bytes in a time unit
	Overhead  float64 // for each transfer
}

// Check implements [Device].
func (b Bus) Check() error {
	if b.Bandwidth == 0 {
		return errors.New("a bus needs a bandwidth above 0")
	}
	return nonNegative(figure{"bandwidth", b.Bandwidth}, figure{"overhead", b.Overhead})
}

// Time returns how long a transfer of size bytes holds the bus, if the device
// at its other end delivers them at a rate, of which 0 means unlimited.
func (b Bus) Time(size, rate float64) float64 {
	return b.Overhead + max(transfer(size, rate), transfer(size, b.Bandwidth))
}

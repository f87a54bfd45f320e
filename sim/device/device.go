// Package device describes hardware as its data sheet does, and says how long
// it takes. A device is plain data, set on a station of package network.
//
// Times are in the model's unit, and rates are for that unit.
package device

import (
	"fmt"
	"math"
)

// A Device is a [CPU], a [Disk], a [Bus] or a [FileProcessor], as a value.
type Device interface {
	// Check says what is wrong with the device, if anything.
	Check() error
	device()
}

func (CPU) device()           {}
func (Disk) device()          {}
func (Bus) device()           {}
func (FileProcessor) device() {}

type figure struct {
	name  string
	value float64
}

// nonNegative names the first figure that is not a finite number, 0 or more.
func nonNegative(figures ...figure) error {
	for _, f := range figures {
		if !(f.value >= 0) || math.IsInf(f.value, 1) {
			return fmt.Errorf("%s must be a finite number, 0 or more, not %v", f.name, f.value)
		}
	}
	return nil
}

// transfer returns the time to move size bytes at a rate, of which 0 means unlimited.
func transfer(size, rate float64) float64 {
	if rate == 0 {
		return 0
	}
	return size / rate
}

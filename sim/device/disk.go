package device

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Disk has one arm, which starts at cylinder 0. A visit's work is in bytes. It
// takes the overhead, a seek, the rotation to its place, and the transfer, and
// reports each as a mean: overhead_mean, seek_mean, rotation_mean and
// transfer_mean. On a bus it also reports bus_wait_mean, the time that it was
// held up by the bus.
type Disk struct {
	Cylinders int
	// A seek over one cylinder takes SeekMin, and over them all SeekMax. Between
	// them the time grows with the distance to the power SeekPower, 0.5 unless given.
	SeekMin, SeekMax, SeekPower float64

	Rotation float64 // the time of one revolution
	Rate     float64 // bytes transferred in a time unit; 0 if the transfer takes no time
	Overhead float64 // for each request

	// Bytes is the size of the disk. With it, an address is an offset in bytes,
	// which also fixes the angle on a track of Rate × Rotation bytes. Without it,
	// an address is a cylinder and the angle is random. A request without an
	// address goes anywhere with equal chance.
	Bytes float64

	// Order is "sstf", "scan", "look" or "clook". If it is empty or "fcfs", the
	// station's discipline decides.
	Order string

	// Bus names the bus that the disk holds during a transfer. If that is busy
	// the disk queues for it or, with Reconnect, tries again a revolution later.
	Bus       string
	Reconnect bool

	// Channels above 0 make a flash disk: so many requests at once, each taking
	// the overhead and the transfer, with no seek and no rotation.
	Channels int
}

var orders = []string{"fcfs", "sstf", "scan", "look", "clook"}

// Check implements [Device].
func (d Disk) Check() error {
	switch {
	case d.Order != "" && !slices.Contains(orders, d.Order):
		return fmt.Errorf("there is no order %q; use one of %s", d.Order, strings.Join(orders, ", "))
	case d.Channels < 0 || d.Cylinders < 0:
		return errors.New("channels and cylinders cannot be negative")
	case d.Channels > 0 && (d.Cylinders > 0 || d.SeekMax > 0 || d.Rotation > 0 || d.Sorted()):
		return errors.New("a disk with channels is flash, and has no cylinders, seek, rotation or order")
	case d.Channels == 0 && d.Cylinders == 0:
		return errors.New("a disk needs cylinders, or channels if it is flash")
	case d.SeekMax < d.SeekMin:
		return errors.New("the longest seek must take no less than the shortest")
	case d.Reconnect && (d.Bus == "" || d.Rotation == 0):
		return errors.New("a disk can lose a revolution only if it rotates and is on a bus")
	}
	return nonNegative(figure{"the shortest seek", d.SeekMin}, figure{"the longest seek", d.SeekMax}, figure{"the power of the seek curve", d.SeekPower},
		figure{"rotation", d.Rotation}, figure{"the transfer rate", d.Rate}, figure{"overhead", d.Overhead}, figure{"the size of the disk", d.Bytes})
}

// Sorted reports whether the disk orders its requests by their addresses.
func (d Disk) Sorted() bool { return d.Order != "" && d.Order != "fcfs" }

// Seek returns the time to move the arm over a number of cylinders.
func (d Disk) Seek(distance int) float64 {
	if distance <= 0 {
		return 0
	}
	share := float64(distance-1) / float64(max(1, d.Cylinders-2))
	switch power := cmp.Or(d.SeekPower, 0.5); power {
	case 0.5:
		share = math.Sqrt(share)
	case 1:
	default:
		// Rounding keeps the last bits of Pow, which differ among processors, out of the result.
		share = float64(float32(math.Pow(share, power)))
	}
	return d.SeekMin + float64((d.SeekMax-d.SeekMin)*share)
}

// Transfer returns the time to read or write size bytes.
func (d Disk) Transfer(size float64) float64 { return transfer(size, d.Rate) }

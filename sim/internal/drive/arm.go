// Package drive moves the arm of a disk, and orders the requests for it.
package drive

import (
	"math"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/device"
	"github.com/lindley-sim/lindley/sim/internal/serve"
)

// An Arm is the state of a rotating disk.
type Arm struct {
	disk   device.Disk
	angles *dist.Stream
	head   int
	edge   int // the arm goes here before its next request; -1 if it goes straight there
}

// NewArm returns an arm at cylinder 0.
func NewArm(disk device.Disk, angles *dist.Stream) *Arm {
	return &Arm{disk: disk, angles: angles, edge: -1}
}

// Span returns the address just past the end of a disk.
func Span(disk device.Disk) float64 {
	if disk.Bytes > 0 {
		return disk.Bytes
	}
	return float64(disk.Cylinders)
}

func (a *Arm) cylinder(j *serve.Job) int {
	if a.disk.Bytes == 0 {
		return int(j.Place)
	}
	return min(int(j.Place*float64(a.disk.Cylinders)/a.disk.Bytes), a.disk.Cylinders-1)
}

// Position moves the arm to a request, starting at now, and returns the time of
// the seek and of the rotation after it.
func (a *Arm) Position(j *serve.Job, now float64) (seek, rotation float64) {
	if a.edge >= 0 {
		seek, a.edge = a.move(a.edge), -1
	}
	seek += a.move(a.cylinder(j))

	d := &a.disk
	track := d.Rate * d.Rotation
	if d.Bytes == 0 || track == 0 {
		if d.Rotation == 0 {
			return seek, 0
		}
		return seek, float64(a.angles.Float64() * d.Rotation)
	}
	turns := (now + seek) / d.Rotation
	gap := j.Place/track - turns
	// A sector that is under the head but for rounding has not been missed.
	if gap -= math.Floor(gap); gap > 1-1e-9-float64(turns*0x1p-48) {
		gap = 0
	}
	return seek, float64(gap * d.Rotation)
}

func (a *Arm) move(to int) float64 {
	distance := max(to-a.head, a.head-to)
	a.head = to
	return a.disk.Seek(distance)
}

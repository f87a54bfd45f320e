package jobsout

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
)

const (
	window   = 1 << 18 // jobs held in memory: 16 MiB
	jobSize  = 64      // bytes in the temporary file
	instants = 3
)

type job struct {
	left   bool
	class  int32
	record int64
	times  [6]float64 // the instants, then the durations
}

// A reorder puts jobs back in the order of their numbers. It holds them in a
// ring until one job is overtaken by more than the window. From then on each job
// has its place in a temporary file, which is read at the end.
type reorder struct {
	window int // a power of two
	emit   func(number int64, j *job) error

	ring  []job
	first int64 // the number of the earliest job in the ring

	file    *os.File
	spilled int64 // the number of the job at the start of the file
	bytes   []byte
}

func (r *reorder) slot(number int64) *job { return &r.ring[number&int64(len(r.ring)-1)] }

func (r *reorder) add(number int64, j job) error {
	j.left = true
	if number < r.first {
		r.bytes = j.encode(r.bytes[:0])
		_, err := r.file.WriteAt(r.bytes, (number-r.spilled)*jobSize)
		return err
	}
	for number >= r.first+int64(len(r.ring)) {
		if len(r.ring) < r.window {
			r.grow()
		} else if err := r.spill(max(1, r.window/16)); err != nil {
			return err
		}
	}
	*r.slot(number) = j
	for r.file == nil && r.slot(r.first).left {
		if err := r.pop(); err != nil {
			return err
		}
	}
	return nil
}

func (r *reorder) pop() (err error) {
	if j := r.slot(r.first); j.left {
		j.left = false
		err = r.emit(r.first, j)
	}
	r.first++
	return err
}

func (r *reorder) grow() {
	old := *r
	r.ring = make([]job, max(1, 2*len(old.ring)))
	for i := range int64(len(old.ring)) {
		*r.slot(r.first + i) = *old.slot(r.first + i)
	}
}

// spill moves the first n places of the ring to the file.
func (r *reorder) spill(n int) (err error) {
	if r.file == nil {
		if r.file, err = os.CreateTemp("", "lindley-jobs"); err != nil {
			return err
		}
		// Where an open file can lose its name, not even a kill leaves it behind.
		_ = os.Remove(r.file.Name())
		r.spilled = r.first
	}
	at := (r.first - r.spilled) * jobSize
	r.bytes = r.bytes[:0]
	for range n {
		j := r.slot(r.first)
		r.bytes = j.encode(r.bytes)
		j.left = false
		r.first++
	}
	_, err = r.file.WriteAt(r.bytes, at)
	return err
}

// drain emits every job that has left, passing over those that have not.
func (r *reorder) drain() error {
	if r.file != nil {
		in := bufio.NewReaderSize(io.NewSectionReader(r.file, 0, (r.first-r.spilled)*jobSize), 1<<16)
		var j job
		for number := r.spilled; number < r.first; number++ {
			if _, err := io.ReadFull(in, r.bytes[:jobSize]); err != nil {
				return err
			}
			if j.decode(r.bytes); j.left {
				if err := r.emit(number, &j); err != nil {
					return err
				}
			}
		}
	}
	for range r.ring {
		if err := r.pop(); err != nil {
			return err
		}
	}
	return nil
}

func (r *reorder) release() error {
	if r.file == nil {
		return nil
	}
	err := r.file.Close()
	if removal := os.Remove(r.file.Name()); !errors.Is(removal, os.ErrNotExist) {
		err = errors.Join(err, removal)
	}
	r.file = nil
	return err
}

func (j *job) encode(b []byte) []byte {
	var class uint64 // 0 for a job that has not left
	if j.left {
		class = uint64(j.class) + 1
	}
	b = binary.LittleEndian.AppendUint64(b, class)
	b = binary.LittleEndian.AppendUint64(b, uint64(j.record))
	for _, t := range j.times {
		b = binary.LittleEndian.AppendUint64(b, math.Float64bits(t))
	}
	return b
}

func (j *job) decode(b []byte) {
	class := binary.LittleEndian.Uint64(b)
	j.left, j.class, j.record = class > 0, int32(class)-1, int64(binary.LittleEndian.Uint64(b[8:]))
	for i := range j.times {
		j.times[i] = math.Float64frombits(binary.LittleEndian.Uint64(b[16+8*i:]))
	}
}

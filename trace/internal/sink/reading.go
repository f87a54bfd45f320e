package sink

import (
	"fmt"
	"math"
)

const maxReadings = 1_000_000

// A Reading is what counters say of one device. Package trace describes the parts.
type Reading struct {
	Device, Class                                     string
	Interval, Throughput, Utilization, Response, Jobs float64
	Values                                            map[string]float64
}

// NewReading returns a reading that says nothing.
func NewReading() Reading {
	nan := math.NaN()
	return Reading{Interval: nan, Throughput: nan, Utilization: nan, Response: nan, Jobs: nan, Values: map[string]float64{}}
}

// AddReading keeps a reading.
func (l *Log) AddReading(r Reading) error {
	if len(l.Readings) == maxReadings {
		return fmt.Errorf("there are more than %d readings, which is the limit; take a shorter period or a longer interval", maxReadings)
	}
	l.Readings = append(l.Readings, r)
	return nil
}

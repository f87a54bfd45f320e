package stats

import "math"

// A Level averages over time a quantity that changes in steps. The zero Level
// stands at 0 from time 0.
type Level struct {
	value, from, last, area float64
}

// Set changes the level at time now, which must not precede an earlier call's.
func (l *Level) Set(now, value float64) {
	l.area = l.Area(now)
	l.value, l.last = value, now
}

// Area returns the integral of the level up to now.
func (l *Level) Area(now float64) float64 {
	if now == l.last {
		return l.area
	}
	return l.area + float64(l.value*(now-l.last))
}

// Mean returns the average of the level up to now, or NaN if no time has passed.
func (l *Level) Mean(now float64) float64 {
	if now == l.from {
		return math.NaN()
	}
	return l.Area(now) / (now - l.from)
}

// Reset starts the average afresh at now. The level itself stays.
func (l *Level) Reset(now float64) { l.from, l.last, l.area = now, now, 0 }

// Rewind follows a clock that has been set back by a time.
func (l *Level) Rewind(time float64) { l.from, l.last = l.from-time, l.last-time }

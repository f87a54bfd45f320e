package analytic

import (
	"math"
	"math/cmplx"
	"reflect"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/lindley-sim/lindley/dist"
)

// MG1Wait returns the probability of waiting longer than t in M/G/1, in order
// of arrival, by inverting the Pollaczek-Khinchine transform. The error is about
// 1e-8, but up to 1e-4 just beside a value that the service takes with some probability.
func MG1Wait(rate float64, service dist.Distribution, t float64) float64 {
	load := rate * dist.Mean(service)
	if t <= 0 || load >= 1 {
		return Tail{Weight: min(load, 1)}.Exceeds(t)
	}
	return min(load, invert(t, func(s complex128) complex128 {
		return (complex(load, 0) - waiters(rate, load, s, service.Transform(s))) / s
	}))
}

// MG1Response is like [MG1Wait] for the response of a job whose own service has
// a given distribution, which for a job like any other is that of all.
func MG1Response(rate float64, service, own dist.Distribution, t float64) float64 {
	load := rate * dist.Mean(service)
	if fixed, ok := own.(dist.Constant); ok {
		return MG1Wait(rate, service, t-fixed.Value)
	}
	if t < 0 || load >= 1 {
		return 1
	}
	// Those who do not wait are taken apart, since their response may have jumps.
	direct := (1 - load) * (1 - own.CDF(t))
	if t == 0 {
		return direct + load
	}
	alike := reflect.DeepEqual(own, service) // a transform by quadrature is too slow to take twice
	return direct + min(load, invert(t, func(s complex128) complex128 {
		theirs := service.Transform(s)
		mine := theirs
		if !alike {
			mine = own.Transform(s)
		}
		return (complex(load, 0) - waiters(rate, load, s, theirs)*mine) / s
	}))
}

// waiters returns the transform of the wait without its atom at 0, from that of the service.
func waiters(rate, load float64, s, service complex128) complex128 {
	residual := complex(rate, 0) * (1 - service) / s
	return complex(1-load, 0) * residual / (1 - residual)
}

// MG1K solves Poisson arrivals at one server with any service and room for so
// many jobs, at any load. The last entry of Jobs is the share of arrivals lost.
//
// It is also a link with a window of that size, an exponential transmitter of
// that rate, and a receiver with that service (Arthurs and Stuck, 1983).
func MG1K(rate float64, service dist.Distribution, capacity int) Occupancy {
	more := arrivalTails(rate, service, capacity)
	none := max(real(service.Transform(complex(rate, 0))), 1e-100)
	// The jobs that a departure leaves behind. As many cross each level going
	// down as going up, which needs no subtraction.
	left := make([]float64, capacity, capacity+1)
	left[0] = 1
	for n := 1; n < capacity; n++ {
		up := left[0] * more[n-1]
		for j := 1; j < n; j++ {
			up += left[j] * more[n-j]
		}
		if left[n] = up / none; left[n] > 1e100 {
			divide(left[:n+1], left[n])
		}
	}
	divide(left, sum(left))
	offered := max(1, left[0]+rate*dist.Mean(service)) // arrivals for each one let in
	o := Occupancy{Throughput: rate / offered, Jobs: append(divide(left, offered), 1-1/offered)}
	o.Response = meanOf(o.Jobs) / o.Throughput
	return o
}

// arrivalTails returns the chances of more than 0, 1, … arrivals during one
// service, from their generating function on a circle within the unit one.
func arrivalTails(rate float64, service dist.Distribution, count int) []float64 {
	points := 64
	for points < 8*count {
		points *= 2
	}
	radius := math.Pow(1e-15, 1/float64(points))
	values := make([]complex128, points/2+1)
	for i := range values {
		z := cmplx.Rect(radius, -2*math.Pi*float64(i)/float64(points))
		values[i] = (1 - service.Transform(complex(rate, 0)*(1-z))) / (1 - z)
	}
	tails := fourier.NewFFT(points).Sequence(nil, values)[:count]
	for n := range tails {
		tails[n] = max(0, tails[n]/float64(points)/math.Pow(radius, float64(n)))
	}
	return tails
}

// FiniteSourceMG1 returns the exact throughput and response of terminals that
// think for an exponential time, and then queue in order for one server with any
// service (Takács, 1957).
func FiniteSourceMG1(terminals int, think float64, service dist.Distribution) (throughput, response float64) {
	mean, term, total := dist.Mean(service), widen(1), wide{}
	for k := 1; k < terminals; k++ {
		quiet := max(real(service.Transform(complex(float64(k)/think, 0))), 1e-300)
		term = term.times(widen(float64(terminals-k) / float64(k))).times(widen((1 - quiet) / quiet))
		total = total.plus(term)
	}
	// A busy period serves 1 + total jobs, and an idle one lasts think/terminals.
	joined := total.over(total.plus(widen(1)))
	response = max(mean, float64(terminals)*mean-think*joined)
	return float64(terminals) / (think + response), response
}

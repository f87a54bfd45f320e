package analytic

import (
	"math"

	"github.com/lindley-sim/lindley/dist"
)

// Fredericks approximates the wait at one server, in order of arrival with
// independent gaps and services, by an exponential tail (Fredericks, 1979). The
// first form has the true decay, and a Weight of NaN if service has a heavy tail.
// The second takes its decay from two moments. The third is a mean wait that
// also takes service less gap to be normal, and is meant for heavy traffic.
// The load must be below 1.
func Fredericks(gap, service dist.Distribution) (byRoot, byMoments Tail, normal float64) {
	u := excess{add: service, less: gap, mean: dist.Mean(service) - dist.Mean(gap), variance: variance(service) + variance(gap)}
	byRoot = Tail{Weight: math.NaN()}
	if bound, ok := KingmanTail(gap, service); ok {
		byRoot = u.tail(bound.Decay)
	}
	deviation := math.Sqrt(u.variance)
	z := -u.mean / deviation
	density := math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
	return byRoot, u.tail(-2 * u.mean / u.variance), (deviation*density + u.mean*math.Erfc(z/math.Sqrt2)/2) / math.Erf(z/math.Sqrt2)
}

func variance(d dist.Distribution) float64 { return dist.SCV(d) * dist.Mean(d) * dist.Mean(d) }

// An excess is what one arrival adds to the wait of the next: add - less + other.
type excess struct {
	add, less, other dist.Distribution // other may be nil
	mean, variance   float64
}

// cdf returns the distribution function. Either add or less must be constant if
// there is an other.
func (u excess) cdf() func(x float64) float64 {
	const points = 400
	offsets := quantiles(u.less, points)
	if u.other != nil {
		for i, x := range quantiles(u.other, points) {
			offsets[i] = dist.Mean(u.less) - x
		}
	} else if variance(u.add) == 0 {
		return func(x float64) float64 { return 1 - u.less.CDF(dist.Mean(u.add)-x) }
	}
	return func(x float64) float64 {
		total := 0.0
		for _, offset := range offsets {
			total += u.add.CDF(x + offset)
		}
		return total / points
	}
}

// tail returns the exponential wait of that decay whose mean one step of
// Lindley's recursion leaves unchanged.
func (u excess) tail(decay float64) Tail {
	if u.variance == 0 {
		return Tail{Decay: inf}
	}
	cdf, scale := u.cdf(), math.Sqrt(u.variance)
	above := halfLine(dist.Mean(u.add), func(x float64) float64 { return 1 - cdf(x) })
	below := halfLine(min(scale, 1/decay), func(x float64) float64 { return math.Exp(-decay*x) * cdf(-x) })
	return Tail{Weight: above / below, Decay: decay}
}

// halfLine integrates from 0 to +Inf a function that fades over about scale.
func halfLine(scale float64, f func(float64) float64) float64 {
	const points = 1000
	total := 0.0
	for i := range points {
		rest := 1 - (float64(i)+0.5)/points
		total += f(scale*(1-rest)/rest) / (rest * rest)
	}
	return total * scale / points
}

// quantiles returns the middles of so many equally likely ranges of d.
func quantiles(d dist.Distribution, count int) []float64 {
	list := make([]float64, count)
	for i := range list {
		list[i] = quantile(d, (float64(i)+0.5)/float64(count))
	}
	return list
}

// quantile returns the least x with P(X ≤ x) ≥ p, by Markov's bound and bisection.
func quantile(d dist.Distribution, p float64) float64 {
	if d.CDF(0) >= p {
		return 0
	}
	return math.Nextafter(edge(0, 2*dist.Mean(d)/(1-p), func(x float64) bool { return d.CDF(x) < p }), inf)
}

// Slots are the periods of a clocked schedule as one task sees them. At the start
// of each, more urgent work is released, which must end within the period.
type Slots struct {
	Period float64
	Urgent dist.Distribution
}

// Backlog approximates the work left over, at the end of a period, of a task that
// is released in each. It is exact if the task's work is exponential. There is no
// answer if the task does not fit on average, or has a heavy tail.
func (s Slots) Backlog(task dist.Distribution) (backlog Tail, ok bool) {
	period := dist.Constant{Value: s.Period}
	bound, ok := KingmanTail(period, together{task, s.Urgent})
	if !ok {
		return Tail{}, false
	}
	u := excess{add: task, less: period, other: s.Urgent, variance: variance(task) + variance(s.Urgent)}
	return u.tail(bound.Decay), true
}

// together is the sum of two independent times, as far as its mean and transform go.
type together struct {
	dist.Distribution
	other dist.Distribution
}

func (t together) Moment(int) float64 { return dist.Mean(t.Distribution) + dist.Mean(t.other) }

func (t together) Transform(s complex128) complex128 {
	return t.Distribution.Transform(s) * t.other.Transform(s)
}

// coefficients returns the paper's c1 and c2.
func (s Slots) coefficients() (c1, c2 float64) {
	left := s.Period - dist.Mean(s.Urgent)
	c2 = math.Sqrt(left / (2 * variance(s.Urgent)))
	return left * c2, c2
}

// Overrun approximates the probability that so much work takes more than a number
// of periods, when the urgent work varies (Fredericks, 1979).
func (s Slots) Overrun(work, periods float64) float64 {
	c1, c2 := s.coefficients()
	return math.Erfc(c1*periods/math.Sqrt(work)-c2*math.Sqrt(work)) / 2
}

// LateStart approximates the probability that a task with that backlog starts a
// number of periods late, or more (Fredericks, 1979).
func (s Slots) LateStart(backlog Tail, periods float64) float64 {
	c1, c2 := s.coefficients()
	if math.IsInf(c2, 1) {
		return backlog.Exceeds(periods * (s.Period - dist.Mean(s.Urgent)))
	}
	r := math.Sqrt(c2*c2 + backlog.Decay)
	return backlog.Weight * (r + c2) / (2 * r) * math.Exp(-2*c1*periods*(r-c2))
}

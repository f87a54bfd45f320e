package analytic

import "math"

// A Pass is a job's stay at one level of a feedback scheduler.
type Pass struct {
	Mean, Square float64 // the first two moments of the service that it gets
	Demoted      float64 // the probability that it leaves for the next level
}

// SliceRenewal describes a pass exactly, when a job that is preempted gets a whole
// new slice (Kritzinger, Krzesinski and Teunissen, 1979). Its service is
// exponential with that mean, and preemptions are Poisson at that rate.
func SliceRenewal(slice, service, preemptions float64) Pass {
	if math.IsInf(slice, 1) {
		return Pass{Mean: service, Square: 2 * service * service}
	}
	either := preemptions + 1/service
	unbroken := math.Exp(-either * slice)
	d := 1/service + preemptions*unbroken
	k := either * unbroken / d
	return Pass{
		Mean:    (1 - k) * service,
		Square:  2*(1-k)*service*service - 2*k*service*(slice-1/either+(1-preemptions*slice*unbroken)/d),
		Demoted: k,
	}
}

// ServiceRatio approximates the mean response of a job of that service, when one
// server at that load goes to the jobs with the highest ratio of time present to
// service had (Ruschitzka, 1979). The paper gives it as exact, but it is so only
// for the overall mean under exponential service: short jobs fare better, and
// constant service worse.
func ServiceRatio(load, service float64) float64 {
	if load >= 1 {
		return inf
	}
	return service / (1 - load)
}

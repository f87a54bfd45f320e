package analytic

import "math"

// A Queue is one stream of jobs before like servers, known by two moments.
type Queue struct {
	Rate    float64 // arrivals in unit time
	Service float64 // the mean service time
	Servers int     // 1 unless given

	// The squared coefficients of variation of the gaps between arrivals and of
	// the service times: 0 if they are constant, 1 if exponential.
	ArrivalSCV, ServiceSCV float64
}

func (q Queue) servers() float64 { return float64(max(q.Servers, 1)) }

// Load returns the share of the servers' capacity that is asked for.
func (q Queue) Load() float64 { return q.Rate * q.Service / q.servers() }

// ErlangB returns the share of Poisson arrivals that are lost for finding all
// servers busy. The load is the arrival rate times the mean service time. It is
// exact for any distribution of service.
func ErlangB(servers int, load float64) float64 {
	// 1/B is the sum over k of servers!/((servers-k)! load^k). Once its terms
	// fall they fall fast, so even a million servers take few of them.
	total, term := 1.0, 1.0
	for n := servers; n > 0 && term > total*0x1p-60; n-- {
		term *= float64(n) / load
		total += term
	}
	return 1 / total
}

// ErlangC returns the share of jobs that must wait in M/M/c, at a load as for [ErlangB].
func ErlangC(servers int, load float64) float64 {
	rho := load / float64(servers)
	if rho >= 1 {
		return 1
	}
	b := ErlangB(servers, load)
	return b / (1 - rho*(1-b))
}

// MMc returns the exact distribution of the wait for Poisson arrivals and
// exponential service in order of arrival. It does not read the SCVs.
func MMc(q Queue) Tail {
	return Tail{
		Weight: ErlangC(int(q.servers()), q.Rate*q.Service),
		Decay:  max(0, q.servers()/q.Service-q.Rate),
	}
}

// MG1 returns the exact mean wait for Poisson arrivals at one server, by the
// Pollaczek-Khinchine formula. It holds for any order of service that neither
// interrupts a job nor looks at its length. It reads neither Servers nor ArrivalSCV.
func MG1(q Queue) float64 {
	rho := q.Rate * q.Service
	if rho >= 1 {
		return inf
	}
	return rho * q.Service * (1 + q.ServiceSCV) / (2 * (1 - rho))
}

// ProcessorSharing returns the exact mean time that jobs lose to one another
// when Poisson arrivals share the servers equally. It holds for any distribution
// of service, and each job loses in proportion to its length.
func ProcessorSharing(q Queue) float64 { return MMc(q).Mean() }

// AllenCunneen approximates the mean wait for independent gaps and services
// (Allen, Queueing models of computer systems, 1980). It is exact for M/M/c and
// M/G/1.
func AllenCunneen(q Queue) float64 {
	if q.Load() >= 1 {
		return inf
	}
	return MMc(q).Mean() * (q.ArrivalSCV + q.ServiceSCV) / 2
}

// Kingman returns an upper bound on the mean wait for independent gaps and
// services, in order of arrival (Kleinrock, 1974, eq. 31).
func Kingman(q Queue) float64 {
	m := q.servers()
	return q.heavyTraffic(m*q.ServiceSCV + m - 1)
}

// HeavyTraffic approximates the mean wait as the load nears 1 (Kleinrock, 1974,
// eq. 35). With one server it is [Kingman]'s bound; with several it is a bound,
// and a tighter one, if service is exponential.
func HeavyTraffic(q Queue) float64 { return q.heavyTraffic(q.ServiceSCV) }

func (q Queue) heavyTraffic(variability float64) float64 {
	rho := q.Load()
	if rho >= 1 {
		return math.Inf(1)
	}
	return (q.ArrivalSCV + rho*rho*variability) / (2 * q.Rate * (1 - rho))
}

package main

import (
	"math"
	"math/rand/v2"
	"time"
)

// shortest is the least time that a request takes. It keeps the proxy's own
// work, and the log's rounding to milliseconds, small beside every request.
const shortest = 50 * time.Millisecond

// A kind of request takes the shortest time plus a lognormal part.
type kind struct {
	path  string
	share float64
	mean  time.Duration
	scv   float64 // of the lognormal part
}

func kinds() []kind {
	return []kind{
		{path: "item", share: 0.6, mean: 90 * time.Millisecond, scv: 0.5},
		{path: "search", share: 0.3, mean: 230 * time.Millisecond, scv: 0.5},
		{path: "report", share: 0.1, mean: 770 * time.Millisecond, scv: 0.25},
	}
}

// A request is sent at a fixed time, whatever became of those before it.
type request struct {
	at    time.Duration
	path  string
	takes time.Duration
}

// plan draws n requests with Poisson arrivals that offer the given number of
// busy slots on average. The seed alone decides the outcome.
func plan(n int, offered float64, seed uint64) []request {
	random := rand.New(rand.NewPCG(seed, 0))
	mix := kinds()
	var meanService float64
	for _, k := range mix {
		meanService += k.share * float64(k.mean)
	}
	requests := make([]request, n)
	var at time.Duration
	for i := range requests {
		at += time.Duration(random.ExpFloat64() * meanService / offered)
		k := pick(mix, random.Float64())
		variance := math.Log1p(k.scv)
		extra := float64(k.mean-shortest) * math.Exp(math.Sqrt(variance)*random.NormFloat64()-variance/2)
		requests[i] = request{at: at, path: k.path, takes: (shortest + time.Duration(extra)).Round(time.Millisecond)}
	}
	return requests
}

func pick(mix []kind, u float64) kind {
	for _, k := range mix {
		if u -= k.share; u < 0 {
			return k
		}
	}
	return mix[len(mix)-1]
}

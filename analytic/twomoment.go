package analytic

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"
)

// A Node is a station, in order of arrival, of a network that is known by its
// routing and by two moments of each service time.
type Node struct {
	Servers      float64 // 1 unless given; +Inf for a pure delay
	Service, SCV float64 // of one visit
	Entry        float64 // the chance that a job starts here
	// Routes has the chance of going on to each node. With the rest, the job ends.
	Routes []float64
}

func (n Node) servers() float64 { return max(n.Servers, 1) }

func (n Node) route(to int) float64 {
	if to < len(n.Routes) {
		return n.Routes[to]
	}
	return 0
}

// visitsOf solves the traffic equations for one job.
func visitsOf(nodes []Node) ([]float64, error) {
	balance, entry := mat.NewDense(len(nodes), len(nodes), nil), mat.NewVecDense(len(nodes), nil)
	for j, n := range nodes {
		entry.SetVec(j, n.Entry)
		for k, p := range n.Routes {
			balance.Set(k, j, -p)
		}
		balance.Set(j, j, 1-n.route(j))
	}
	var visits mat.VecDense
	if visits.SolveVec(balance, entry) != nil {
		return nil, errors.New("some jobs never end")
	}
	return visits.RawVector().Data, nil
}

// AllenNetwork approximates a closed network in which each job that ends is
// replaced at once (Allen, 1980). It takes every node for an open queue by
// [AllenCunneen], at the throughput at which they hold the jobs between them,
// and passes the variability of the flows along the routes. It is rough for few jobs.
func AllenNetwork(nodes []Node, jobs int) (Steady, error) {
	visits, err := visitsOf(nodes)
	if err != nil {
		return Steady{}, err
	}
	s, arriving := newSteady(1, len(nodes)), make([]float64, len(nodes))
	most, bare := inf, 0.0
	for k, n := range nodes {
		arriving[k], bare, most = 1, bare+visits[k]*n.Service, min(most, n.servers()/(visits[k]*n.Service))
	}
	fits := func(throughput float64) bool {
		for k, n := range nodes {
			q := Queue{throughput * visits[k], n.Service, int(min(n.servers(), math.MaxInt32)), arriving[k], n.SCV}
			if s.Residence[0][k] = visits[k] * n.Service; n.Servers < inf && n.Service > 0 {
				s.Residence[0][k] += visits[k] * AllenCunneen(q)
			}
		}
		return throughput*sum(s.Residence[0]) <= float64(jobs)
	}
	for range 1000 {
		s.Throughput[0] = edge(0, min(most, float64(jobs)/bare), fits)
		fits(s.Throughput[0])
		next := merged(nodes, visits, arriving, s.Throughput[0])
		if change(arriving, next) < 1e-10 {
			s.Response[0] = float64(jobs) / s.Throughput[0]
			return s, nil
		}
		arriving = next
	}
	return Steady{}, errUnsettled
}

// merged returns the SCV of the arrivals at each node, from that of the departures of all.
func merged(nodes []Node, visits, arriving []float64, throughput float64) []float64 {
	next := make([]float64, len(nodes))
	for j, from := range nodes {
		load := throughput * visits[j] * from.Service / from.servers()
		excess := load*load*(from.SCV-1)/math.Sqrt(from.servers()) + (1-load*load)*(arriving[j]-1)
		ends := max(0, 1-sum(from.Routes))
		for k, to := range nodes {
			if p := from.route(k) + ends*to.Entry; visits[k] > 0 {
				share := visits[j] * p / visits[k]
				next[k] += share * share * p * excess
			}
		}
	}
	for k := range next {
		next[k] = max(0, 1+next[k])
	}
	return next
}

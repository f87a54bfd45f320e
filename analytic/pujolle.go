package analytic

import (
	"math"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

// PujolleSoula approximates an open network whose jobs arrive at a rate, with
// gaps of a given SCV (Pujolle and Soula, 1979). It folds a job's repeated visits
// to a node into one long service, and takes each node for a queue by two moments.
// It is exact for Poisson arrivals and exponential single servers. With several
// servers it is meant for SCVs up to 1.2.
func PujolleSoula(nodes []Node, rate, scv float64) (Steady, error) {
	visits, err := visitsOf(nodes)
	if err != nil {
		return Steady{}, err
	}
	loads, leaving := make([]float64, len(nodes)), make([]float64, len(nodes))
	for j, n := range nodes {
		if loads[j] = rate * visits[j] * n.Service / n.servers(); loads[j] >= 1 {
			return Steady{}, errOverloaded
		}
		leaving[j] = 1 + loads[j]*loads[j]*(n.SCV-1)/(1-(1-loads[j])*n.route(j)*n.route(j))
	}
	s, entering := newSteady(1, len(nodes)), entries(nodes, visits)
	for k, n := range nodes {
		if visits[k] == 0 {
			continue
		}
		arriving := ((scv-1)*n.Entry + 1) * n.Entry / visits[k]
		for j, from := range nodes {
			arriving += ((leaving[j]-1)*from.route(k) + 1) * visits[j] * from.route(k) / visits[k]
		}
		again := max(0, 1-entering[k]/visits[k])
		waiting := queueLength(loads[k], n.servers(), again+(1-again)*arriving, again+(1-again)*n.SCV)
		s.Residence[0][k] = visits[k]*n.Service + waiting/rate
	}
	return s.settle([]Chain{{Rate: rate}}), nil
}

// entries returns for each node the chance that a job enters the part of the
// network from which it can come back to that node.
func entries(nodes []Node, visits []float64) []float64 {
	routes := simple.NewDirectedGraph()
	for j := range nodes {
		routes.AddNode(simple.Node(j))
	}
	for j, n := range nodes {
		for k, p := range n.Routes {
			if p > 0 && k != j {
				routes.SetEdge(simple.Edge{F: simple.Node(j), T: simple.Node(k)})
			}
		}
	}
	part := make([]int, len(nodes))
	for i, members := range topo.TarjanSCC(routes) {
		for _, m := range members {
			part[m.ID()] = i
		}
	}
	into, chances := make([]float64, len(nodes)), make([]float64, len(nodes))
	for j, n := range nodes {
		into[part[j]] += n.Entry
		for k, p := range n.Routes {
			if part[k] != part[j] {
				into[part[k]] += visits[j] * p
			}
		}
	}
	for k := range chances {
		chances[k] = into[part[k]]
	}
	return chances
}

// queueLength approximates the mean number waiting from the SCVs of gaps and services.
func queueLength(load, servers, gaps, services float64) float64 {
	both := gaps + services
	if load == 0 || both <= 0 {
		return 0
	}
	if servers > 1 {
		return both * math.Pow(load, math.Sqrt(2*(servers+1))) / (2 * (1 - load))
	}
	exponent := -(1 - load) * (gaps - 1) / (gaps + 4*services)
	if gaps < 1 {
		exponent = -2 * (1 - load) * (1 - gaps) * (1 - gaps) / (3 * load * both)
	}
	return math.Exp(exponent) * load * load * both / (2 * (1 - load))
}

// FeedbackGaps returns the Laplace-Stieltjes transforms, at s, of two gaps in an
// M/M/1 queue to which a job returns with chance p: between completions, and
// between returns (Pujolle and Soula, 1979). Neither flow is Poisson, although
// the jobs that leave are. The gaps between all arrivals, new or not, have the
// same distribution as those between completions.
func FeedbackGaps(q Queue, p, s float64) (completions, returns float64) {
	lambda, mu := q.Rate, 1/q.Service
	fast := p * mu / (mu - lambda)
	completions = fast*mu/(mu+s) + (1-fast)*lambda/(lambda+s)

	back, out, all := mu*p, mu*(1-p), lambda+mu+s
	x := 2 * out / (all + math.Sqrt(all*all-4*lambda*out))
	returns = back / (back + s) * (1 - (out-lambda)*s*(1-x)/((back+s)*(lambda*(1-x)+s)))
	return completions, returns
}

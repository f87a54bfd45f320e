package network

// A Step is one thing that a job does. It is one of the types of this package
// that implement it, as a value.
type Step interface {
	// bodies returns the lists of steps nested in this one.
	bodies() [][]Step
	check(c *checker)
	// compile returns the step's first instruction, given the one that follows it.
	compile(c *compiler, next *instruction) *instruction
}

// Use visits a station.
type Use struct {
	Station string
	Service Draw // if not given, the station's, or else the job's field "service"
}

// Delay lets time pass, which counts as neither wait nor service.
type Delay struct{ Time Draw }

// Hold takes units of a pool, does the steps, and gives the units back.
//
// Where admission needs to know for how long, the estimate is the greater of
// the job's fields "estimate" and "service" or, if it has neither, the mean time
// that the steps take without waiting.
type Hold struct {
	Pool  string
	Units Draw // 1 unless given
	Steps []Step
}

// Repeat does its steps a number of times. A count that is not whole is rounded
// up or down at random, so as to keep its mean.
type Repeat struct {
	Count Draw
	Steps []Step
}

// Choose takes one branch at random.
type Choose struct{ Branches []Branch }

// A Branch is one outcome of a [Choose]. The probabilities add up to 1.
type Branch struct {
	P     Number
	Steps []Step
}

// Become makes stations and pools treat and count the job as one of another
// class. It goes on with its own steps, and at the level of the system it
// stays with the class that it arrived in.
type Become struct{ Class string }

// Walk moves from node to node at random, until a route leads to [Done].
type Walk struct {
	Start string
	Nodes []Node
}

// Done is where a route leads that ends a [Walk].
const Done = "done"

// A Node is a place in a [Walk].
type Node struct {
	Name   string
	Steps  []Step  // what a job does here: usually one Use
	Routes []Route // their probabilities add up to 1
}

// A Route leads from a [Node] to another, or to [Done].
type Route struct {
	To string
	P  Number
}

func (Use) bodies() [][]Step      { return nil }
func (Delay) bodies() [][]Step    { return nil }
func (Become) bodies() [][]Step   { return nil }
func (s Hold) bodies() [][]Step   { return [][]Step{s.Steps} }
func (s Repeat) bodies() [][]Step { return [][]Step{s.Steps} }

func (s Choose) bodies() [][]Step {
	lists := make([][]Step, len(s.Branches))
	for i, b := range s.Branches {
		lists[i] = b.Steps
	}
	return lists
}

func (s Walk) bodies() [][]Step {
	lists := make([][]Step, len(s.Nodes))
	for i, n := range s.Nodes {
		lists[i] = n.Steps
	}
	return lists
}

// EachStep calls visit for each of steps and for every step nested in them.
func EachStep(steps []Step, visit func(Step)) {
	for _, s := range steps {
		visit(s)
		for _, body := range s.bodies() {
			EachStep(body, visit)
		}
	}
}

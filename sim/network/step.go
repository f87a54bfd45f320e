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
	// Patience is how long the job waits for its service to begin before it gives
	// up, and is lost.
	Patience Draw
	Address  Draw // on a disk
	Bursts   Draw // that the work comes in, under "fluid_priority"; at least 1
}

// Pick visits one of several stations.
type Pick struct {
	Among []Use
	// Rule is one of:
	//   - "random", the default;
	//   - "in_turn";
	//   - "shortest_queue", counting jobs in service too, with ties at random;
	//   - "idle_first": any with a free server, at random;
	//   - "fastest_first": the fastest with a free server;
	//   - "in_order": the first listed with a free server.
	//
	// With no server free, the last three take the shortest queue. A full station
	// is taken, except at random or in turn, only if all are full.
	Rule string
}

// Fork does its branches side by side, and goes on when all have ended. The
// job's wait and service are those of the branch that ends last. If a branch is
// lost the job is too, when the others have ended.
type Fork struct {
	Branches [][]Step
	Copies   Draw // of each branch, rounded as in [Repeat]; 1 unless given
	// Shared names fields that the branches read and set in the job itself, so
	// that they see each other's changes and the changes outlast the join.
	Shared []string
}

// Set makes assignments, in order. In a branch of a [Fork], fields are the
// branch's own copies, unless the Fork shares them.
type Set struct{ Assignments []Assignment }

// Await waits until a formula of the job and the state is not 0. Jobs at one
// Await are let go one at a time, lowest priority number first and then in order
// of arrival, passing over those whose condition does not hold.
type Await struct{ Until Number }

// Delay lets time pass, which counts as neither wait nor service.
type Delay struct{ Time Draw }

// Hold takes units of a pool, does the steps, and gives the units back.
//
// Where admission needs to know for how long, the estimate is the greater of
// the job's fields "estimate" and "service" or, if it has neither, the mean time
// that the steps take without waiting.
type Hold struct {
	Pool     string
	Units    Draw // 1 unless given
	Patience Draw // as in [Use]
	Steps    []Step

	// Quantum limits each residence. When it runs out the job gives the units up
	// and queues for them again, and later resumes where it was.
	Quantum Number
	// Entry is done at the start of each residence, before the quantum begins.
	Entry []Step
	// Interrupt names the stations at which the quantum can put a job out, in
	// mid-service or as it arrives; elsewhere the job carries on. Unless given, it
	// is every station that is no disk, bus or file processor. Steps inside a
	// further Hold or a Fork are never interrupted.
	Interrupt []string
}

// Repeat does its steps a number of times. A count that is not whole is rounded
// up or down at random, so as to keep its mean. Give Count, While or both.
type Repeat struct {
	Count Draw
	While Number // a formula that must not be 0 before each round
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
func (Set) bodies() [][]Step      { return nil }
func (Await) bodies() [][]Step    { return nil }
func (s Fork) bodies() [][]Step   { return s.Branches }
func (s Hold) bodies() [][]Step   { return [][]Step{s.Entry, s.Steps} }
func (s Repeat) bodies() [][]Step { return [][]Step{s.Steps} }

func (s Pick) bodies() [][]Step {
	lists := make([][]Step, len(s.Among))
	for i, use := range s.Among {
		lists[i] = []Step{use}
	}
	return lists
}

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

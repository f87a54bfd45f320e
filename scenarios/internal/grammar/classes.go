package grammar

func classForms() map[string]*form {
	return map[string]*form{
		"classes": {what: "a mapping of names to classes", example: "{web: {arrivals: {rate: 5}, steps: [{use: cpu}]}}", values: "class"},
		"class": {what: "a class", example: "{arrivals: {rate: 5}, steps: [{use: cpu}]}", optional: true, keys: []key{
			{"terminals", "terminals", "a fixed number of users, who think, submit a job and wait for it"},
			{"arrivals", "arrivals", "an open stream of jobs; with neither this nor terminals, jobs come from the trace"},
			{"priority", "varying", "lower goes first; 0 unless given"},
			{"urgency", "number", "the wait tolerated; a longer one is a miss"},
			{"deadline", "number", "the response tolerated; a longer one is a miss"},
			{"weight", "number", "its share under processor sharing; 1 unless given"},
			{"fields", "assignments", "numbers drawn for each job as it arrives, which expressions read as job.NAME"},
			{"patience", "distribution", "how long a job waits at a station or pool before it gives up and is lost"},
			countKey(),
			{"steps", "steps", "what each job does, in order"},
		}},
		"terminals": {what: "a set of terminals", example: "{count: 20, think: 5s}", keys: []key{
			{"count", "number!", "how many there are"},
			{"think", "distribution", "the time from one job's end to the next one's arrival; none unless given"},
			{"jobs", "terminal_jobs", "trace, to submit the measured jobs in order"},
			{"keep", "names", "fields that pass from each job of a terminal to its next"},
		}},
		"terminal_jobs": {what: "the word trace", scalar: true, words: []string{"trace"}},
		"arrivals": {what: "a stream of arrivals", example: "{rate: 5}", keys: []key{
			{"rate", "varying", "jobs in unit time, as a Poisson process"},
			{"every", "distribution", "the gap between arrivals, in place of rate"},
			{"first", "number", "the time of the first arrival; one gap unless given"},
			{"phases", "phases", "spells of Poisson arrivals that follow each other in a cycle, in place of rate"},
			{"batch", "distribution", "jobs that come at once; 1 unless given"},
		}},
		"phases": {what: "a list of phases", example: "[{rate: 1, stay: 60s}, {rate: 20, stay: 5s}]", items: "phase"},
		"phase": {what: "a phase", example: "{rate: 1, stay: 60s}", keys: []key{
			{"rate", "number!", "jobs in unit time"},
			{"stay", "number!", "the mean of the exponential time that it lasts"},
		}},
	}
}

func stepForms() map[string]*form {
	patience := key{"patience", "distribution", "how long the job waits here before it gives up and is lost"}
	return map[string]*form{
		"steps": {what: "a list of steps", example: "[{use: cpu}]", items: "step", optional: true},
		"step": {what: "a step", example: "{use: cpu}", variants: []variant{
			{"use", "visit a station", []key{
				{"use", "names!", "the station to visit, or a list or a group to pick from"},
				{"pick", "pick", "how to pick among several stations; random unless given"},
				{"service", "distribution", "the work; else the station's, else the measured job's"},
				{"size", "distribution", "the bytes to transfer, at a disk or a bus"},
				{"address", "distribution", "the place on a disk"},
				{"bursts", "distribution", "how many the work comes in, under fluid_priority"},
				patience,
			}},
			{"delay", "let time pass", []key{
				{"delay", "distribution!", "a time that counts as neither wait nor service"},
			}},
			{"hold", "hold units of a pool across steps", []key{
				{"hold", "name!", "the pool to take units of"},
				{"units", "distribution", "how many; 1 unless given"},
				{"steps", "steps!", "what the job does while it holds them"},
				{"quantum", "number", "the longest residence, after which the job gives the units up and queues again"},
				{"entry", "steps", "what the job does at the start of each residence, before the quantum begins"},
				{"interrupt", "names", "the stations at which the quantum can put a job out; all but disks, buses and file processors unless given"},
				patience,
			}},
			{"repeat", "do steps several times", []key{
				{"repeat", "distribution!", "how many times; a fraction is rounded at random, keeping its mean"},
				{"while", "number", "a condition that must also hold before each round"},
				{"steps", "steps!", "what to repeat"},
			}},
			{"while", "do steps for as long as a condition holds", []key{
				{"while", "number!", "the condition, tested before each round"},
				{"steps", "steps!", "what to repeat"},
			}},
			{"if", "do steps if a condition holds", []key{
				{"if", "number!", "the condition"},
				{"steps", "steps!", "what to do if it holds"},
				{"else", "steps", "what to do otherwise"},
			}},
			{"fork", "do branches side by side, and go on when all have ended", []key{
				{"fork", "forks!", "the steps of each branch"},
				{"copies", "distribution", "how many of each branch; 1 unless given"},
				{"shared", "names", "fields of the job that the branches have in common, where each would have a copy"},
			}},
			{"set", "change parameters or fields of the job", []key{
				{"set", "assignments!", "new values, in order, for parameters or for job.FIELD"},
			}},
			{"await", "wait until a condition holds", []key{
				{"await", "number!", "the condition, on the job and the state"},
			}},
			{"choose", "take one branch at random", []key{
				{"choose", "branches!", "the branches, whose probabilities add up to 1"},
			}},
			{"become", "change class", []key{
				{"become", "name!", "the class that stations treat and count the job as from here on"},
			}},
			{"walk", "move between stations at random", []key{
				{"walk", "walk!", "a routing matrix that ends at done"},
			}},
		}},
		"pick":     {what: "a way to pick", example: "shortest_queue", scalar: true, words: Picks()},
		"forks":    {what: "a list of lists of steps", example: "[[{use: a}], [{use: b}]]", items: "steps"},
		"branches": {what: "a list of branches", example: "[{p: 0.3, steps: [{use: disk}]}, {p: 0.7}]", items: "branch"},
		"branch": {what: "a branch", example: "{p: 0.3, steps: [{use: disk}]}", keys: []key{
			{"p", "number!", "its probability"},
			{"steps", "steps", "what a job does on it; nothing unless given"},
		}},
		"walk": {what: "a walk", example: "{start: cpu, routes: {cpu: {done: 1}}}", keys: []key{
			{"start", "name!", "the first node"},
			{"routes", "routes!", "for each node, the probability of each next one or of done"},
			{"nodes", "nodes", "the steps at each node that is not simply a visit to the station of its name"},
		}},
		"routes": {what: "a mapping of nodes to their routes", example: "{cpu: {disk: 0.9, done: 0.1}}", values: "route"},
		"route":  {what: "a mapping of next nodes to probabilities", example: "{disk: 0.9, done: 0.1}", values: "number", scalar: true},
		"nodes":  {what: "a mapping of nodes to steps", example: "{disk: [{use: disk, service: 5ms}]}", values: "steps"},
	}
}

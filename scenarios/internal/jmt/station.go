package jmt

import (
	"slices"
	"strings"
)

// station works out the keys of a node that serves.
func (s *simulation) station(n *node) {
	server := n.section("Server", "PSServer", "Delay", "PreemptiveServer")
	n.service = map[string]string{}
	var laws []string
	for _, class := range s.classes {
		name := class.attr("name")
		n.service[name] = s.service(server.named("ServiceStrategy").forClass(name), n.name)
		laws = append(laws, n.service[name])
	}
	if n.section("Delay") != nil {
		n.keys = []string{"servers: inf"}
	} else {
		s.servers(n, server)
		s.capacity(n)
		if rule := s.discipline(n, server); rule != "fcfs" {
			n.keys = append(n.keys, "discipline: "+rule)
		}
	}
	if n.shared = common(laws); n.shared != "" {
		n.keys = append(n.keys, "service: "+n.shared)
	}
}

// perClass returns what a parameter says for each class that a station serves.
func (s *simulation) perClass(n *node, p *element, read func(*element) string) (list []string) {
	for _, class := range s.classes {
		if name := class.attr("name"); n.service[name] != "" && p.forClass(name) != nil {
			list = append(list, read(p.forClass(name)))
		}
	}
	return list
}

func (s *simulation) servers(n *node, server *element) {
	switch count := s.number(server.named("maxJobs").value(), "the servers of "+n.name); {
	case count < 0:
		n.keys = append(n.keys, "servers: inf")
	case count != 1:
		n.keys = append(n.keys, "servers: "+figure(count))
	}
	if len(server.named("serverNames").all("subParameter")) > 1 {
		s.warn("the types of server at %q; all are like the first", n.name)
	}
	if limit := server.named("maxRunning"); limit != nil && matters(limit) {
		s.warn("the limit on running jobs at %q, which is left out", n.name)
	}
	for _, name := range []string{"classParallelism", "numberOfVisits"} {
		if slices.ContainsFunc(s.perClass(n, server.named(name), (*element).value), func(v string) bool { return v != "1" }) {
			s.warn("%s at %q, which is taken to be 1", name, n.name)
		}
	}
}

func (s *simulation) capacity(n *node) {
	queue := n.section("Queue")
	size := queue.named("size").value()
	if size == "" || size == "-1" {
		return
	}
	rules := s.perClass(n, queue.named("dropStrategies"), (*element).value)
	if i := slices.IndexFunc(rules, func(rule string) bool { return rule != "drop" }); i >= 0 {
		s.warn("the rule %q for a full queue at %q, which has unlimited room here", rules[i], n.name)
		return
	}
	for _, class := range s.classes {
		if class.attr("type") == "closed" && n.service[class.attr("name")] != "" {
			s.warn("dropping customers of a closed class at %q for good; here their terminals submit again", n.name)
		}
	}
	n.keys = append(n.keys, "capacity: "+figure(s.number(size, "the capacity of "+n.name)))
}

func (s *simulation) discipline(n *node, server *element) string {
	if n.section("PSServer") != nil {
		s.sharing(n, server)
		return "ps"
	}
	queue := n.section("Queue")
	if get := queue.named("FCFSstrategy"); get != nil && get.kind() != "FCFSstrategy" {
		s.warn("%s at %q, which is left out", get.kind(), n.name)
	}
	kinds := s.perClass(n, queue.named("QueuePutStrategy"), (*element).kind)
	kind := common(kinds)
	if !slices.ContainsFunc(s.classes, func(c *element) bool { return c.attr("priority") != s.classes[0].attr("priority") }) {
		kind = strings.TrimSuffix(kind, "Priority")
	}
	rule := map[string]string{
		"TailStrategy": "fcfs", "FCFSPRStrategy": "fcfs", "HeadStrategy": "lcfs", "LCFSPRStrategy": "lcfs_preemptive",
		"RandStrategy": "random", "SJFStrategy": "sjf", "SRPTStrategy": "srpt",
		"TailStrategyPriority": "priority", "FCFSPRStrategyPriority": "priority_preemptive",
	}[kind]
	if rule == "" && len(kinds) > 0 {
		s.warn("the queueing strategy %s at %q; fcfs stands for it", strings.Join(slices.Compact(kinds), " and "), n.name)
	}
	if rule == "" {
		return "fcfs"
	}
	s.ranked = s.ranked || strings.HasPrefix(rule, "priority")
	return rule
}

// sharing notes the weights of the classes at a station that shares its servers.
// A class has one weight here, so all such stations must agree on it.
func (s *simulation) sharing(n *node, server *element) {
	kinds := s.perClass(n, server.named("PSStrategy"), (*element).kind)
	kind := common(kinds)
	if len(kinds) > 0 && kind != "EPSStrategy" && kind != "DPSStrategy" {
		s.warn("the sharing strategy %s at %q; plain ps stands for it", strings.Join(slices.Compact(kinds), " and "), n.name)
	}
	for _, class := range s.classes {
		name, weight := class.attr("name"), ""
		if given := server.named("serviceWeights").forClass(name); kind == "DPSStrategy" && given != nil {
			if x := s.number(given.value(), "a weight at "+n.name); x != 1 {
				weight = figure(x)
			}
		}
		if earlier, seen := s.weights[name]; n.service[name] == "" {
			continue
		} else if seen && earlier != weight {
			s.warn("the weights at %q, which differ from those at another station", n.name)
			continue
		}
		s.weights[name] = weight
	}
}

// visit returns the step by which a class uses a station.
func (s *simulation) visit(at stop) []string {
	n := at.node
	n.used = true
	var keys []string
	switch law := n.service[at.class]; {
	case law == "":
		s.refuse("the route of %q to %q, which does not serve it", at.class, n.name)
	case n.shared == "":
		keys = append(keys, "service: "+law)
	}
	switch impatience := n.section("Queue").named("Impatience").forClass(at.class); {
	case impatience == nil || !matters(impatience):
	case impatience.kind() == "Reneging":
		keys = append(keys, "patience: "+s.distribution(impatience, n.name))
	default:
		s.warn("%s at %q, which is left out", impatience.kind(), n.name)
	}
	return visit(n.name, keys...)
}

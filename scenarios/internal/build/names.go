package build

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/internal/formula"
	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

const (
	// indexName is the number of a member within the definition of its group.
	indexName  = "index"
	maxMembers = 10_000
	// referenceCost is about how many values it takes to write out a visit to one member.
	referenceCost = 20
)

// names are the stations, the pools or the classes of a file.
type names struct {
	what, section string
	parts         []part
	byName        map[string]part
	groups        map[string][]string
}

// A part is one station, pool or class.
type part struct {
	name  string
	index int // in its group, from 1; 0 if it is in none
	tree.Pair
}

func (b *Builder) declare(what, section string) names {
	ns := names{what: what, section: section, byName: map[string]part{}, groups: map[string][]string{}}
	add := func(p part) { ns.parts, ns.byName[p.name] = append(ns.parts, p), p }
	for _, pair := range b.root.Get(section).Entries() {
		name, n := pair.Key.Text, pair.Value
		if n.Get("count") == nil {
			add(part{name: name, Pair: pair})
			continue
		}
		count := b.Whole(n, "count", 1, 1)
		if _, taken := b.Params[indexName]; taken {
			b.Fail(n, "in a group, %s is the number of the member; rename the parameter %[1]s", indexName)
		}
		if count > maxMembers {
			b.Fail(n.Get("count"), "a group of %d is over the limit of %d; lower the count", count, maxMembers)
		}
		if b.spend(n, int(min(count, maxMembers))*n.Size()); b.Err != nil {
			break
		}
		for i := 1; i <= int(count); i++ {
			member := name + strconv.Itoa(i)
			ns.groups[name] = append(ns.groups[name], member)
			add(part{member, i, pair})
		}
	}
	for _, p := range ns.parts {
		if ns.groups[p.name] != nil {
			b.Fail(p.Key, "%q is both a group and a member of the group %q; rename one", p.name, p.Key.Text)
		}
	}
	return ns
}

// each builds every part.
func each[T network.Station | network.Pool | network.Class](b *Builder, ns *names, build func(part) T) []T {
	var built []T
	for _, p := range ns.parts {
		if b.Err != nil {
			return nil
		}
		if p.index > 0 {
			b.constants[indexName] = float64(p.index)
		}
		built = append(built, build(p))
		if p.index > 0 {
			delete(b.constants, indexName)
		}
	}
	return built
}

func (ns *names) has(name string) bool {
	_, ok := ns.byName[name]
	return ok
}

func (ns *names) list() []string {
	list := make([]string, len(ns.parts))
	for i, p := range ns.parts {
		list[i] = p.name
	}
	return list
}

// find returns the parts that a name at n stands for: one, a group, or the
// member of a group that NAME[NUMBER] gives. It returns nil for an unknown name.
func (b *Builder) find(n *tree.Node, name string, ns *names) []string {
	if ns.has(name) {
		return []string{name}
	}
	group, index, indexed := strings.Cut(name, "[")
	members := ns.groups[group]
	if !indexed || members == nil || !strings.HasSuffix(index, "]") {
		b.spend(n, referenceCost*len(members))
		return ns.groups[name]
	}
	i := b.Value(n, "the member of "+group, strings.TrimSuffix(index, "]"))
	if !(i >= 1 && i <= float64(len(members)) && i == float64(int(i))) {
		b.Fail(n, "%s has the members 1 to %d, and %s asks for %v", group, len(members), name, i)
		return members[:1]
	}
	return members[int(i)-1 : int(i)]
}

// referToAll is [Builder.find] for the name at n, or the word of the parameter
// there, and fails if that is unknown.
func (b *Builder) referToAll(n *tree.Node, ns *names) []string {
	name := n.String()
	found := b.find(n, name, ns)
	if found == nil {
		name = b.Word(n)
		found = b.find(n, name, ns)
	}
	switch {
	case found != nil || b.Err != nil:
	case ns == &b.stations && b.find(n, name, &b.pools) != nil:
		b.Fail(n, "%q is a pool, not a station; take it with hold", name)
	case ns == &b.pools && b.find(n, name, &b.stations) != nil:
		b.Fail(n, "%q is a station, not a pool; visit it with use", name)
	case len(ns.parts) == 0:
		b.Fail(n, "there is no %s %q; add it under %s", ns.what, name, ns.section)
	default:
		b.Fail(n, "there is no %s %q; %s", ns.what, name, suggest.Hint(name, append(slices.Sorted(maps.Keys(ns.groups)), ns.list()...)))
	}
	return found
}

// refer is [Builder.referToAll] where just one part will do.
func (b *Builder) refer(n *tree.Node, ns *names) string {
	found := b.referToAll(n, ns)
	if len(found) == 1 {
		return found[0]
	}
	b.Fail(n, "%s is a group; name one member, as in %[1]s[1] or %[1]s[index]", n)
	return ""
}

// expandGroups returns the text of a formula with each member named in full, and
// each group replaced by the total of its members or, for a utilization, their mean.
func (b *Builder) expandGroups(n *tree.Node, f *formula.Formula) string {
	text := f.Text
	for _, in := range f.Inputs {
		if !slices.Contains(stateFunctions(), in.Kind) || b.stations.byName == nil || b.hasResource(in.Name) {
			continue
		}
		var terms []string
		for _, name := range append(slices.Clone(b.find(n, in.Name, &b.stations)), b.find(n, in.Name, &b.pools)...) {
			terms = append(terms, in.Kind+"("+strconv.Quote(name)+")")
		}
		if terms == nil {
			b.Fail(n, "%s(%q) names neither a station nor a pool; %s", in.Kind, in.Name, suggest.Hint(in.Name, b.Resources()))
		}
		total := "(" + strings.Join(terms, " + ") + ")"
		if in.Kind == string(network.UtilizationInput) {
			total = "(" + total + " / " + strconv.Itoa(len(terms)) + ")"
		}
		// A name that is not valid UTF-8 makes no pattern, and is refused later.
		if call, err := regexp.Compile(in.Kind + `\s*\(\s*["']` + regexp.QuoteMeta(in.Name) + `["']\s*\)`); err == nil {
			text = call.ReplaceAllLiteralString(text, total)
		}
	}
	return text
}

// hasResource reports whether name is that of a station, a pool, or a part of a
// file processor.
func (b *Builder) hasResource(name string) bool {
	whole := b.stations.byName[name[:max(0, strings.LastIndex(name, "."))]]
	return b.stations.has(name) || b.pools.has(name) || b.Keyword(whole.Value.Get("device")) == "file_processor"
}

// Resources lists the stations and pools.
func (b *Builder) Resources() []string { return slices.Concat(b.stations.list(), b.pools.list()) }

// Classes lists the classes.
func (b *Builder) Classes() []string { return b.classes.list() }

// HasResource reports whether results can have a resource of that name.
func (b *Builder) HasResource(name string) bool {
	return name == result.System || b.hasResource(name) || b.stations.mayHave(name) || b.pools.mayHave(name)
}

// HasClass reports whether results can have a class of that name.
func (b *Builder) HasClass(name string) bool {
	return name == result.All || b.classes.has(name) || b.classes.mayHave(name)
}

// mayHave reports whether a group would have that member, if its count were high enough.
func (ns *names) mayHave(name string) bool {
	group := strings.TrimRight(name, "0123456789")
	return group != name && ns.groups[group] != nil
}

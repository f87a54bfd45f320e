package build

import (
	"slices"

	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/scenarios/internal/tree"
	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// names are the stations, the pools or the classes of a file.
type names struct {
	what, section string
	parts         []part
	byName        map[string]part
}

// A part is one station, pool or class.
type part struct {
	name string
	tree.Pair
}

func (b *Builder) declare(what, section string) names {
	ns := names{what: what, section: section, byName: map[string]part{}}
	for _, pair := range b.root.Get(section).Entries() {
		p := part{name: pair.Key.Text, Pair: pair}
		ns.parts, ns.byName[p.name] = append(ns.parts, p), p
	}
	return ns
}

// each builds every part.
func each[T network.Station | network.Pool | network.Class](b *Builder, ns *names, build func(part) T) []T {
	var built []T
	for _, p := range ns.parts {
		if b.Err == nil {
			built = append(built, build(p))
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

// refer returns the name at n, which must be one of ns or a parameter that
// stands for one.
func (b *Builder) refer(n *tree.Node, ns *names) string {
	name := n.String()
	if !ns.has(name) {
		name = b.Word(n)
	}
	switch {
	case ns.has(name) || b.Err != nil:
	case ns == &b.stations && b.pools.has(name):
		b.Fail(n, "%q is a pool, not a station; take it with hold", name)
	case ns == &b.pools && b.stations.has(name):
		b.Fail(n, "%q is a station, not a pool; visit it with use", name)
	case len(ns.parts) == 0:
		b.Fail(n, "there is no %s %q; add it under %s", ns.what, name, ns.section)
	default:
		b.Fail(n, "there is no %s %q; %s", ns.what, name, suggest.Hint(name, ns.list()))
	}
	return name
}

// Resources lists the stations and pools.
func (b *Builder) Resources() []string { return slices.Concat(b.stations.list(), b.pools.list()) }

// Classes lists the classes.
func (b *Builder) Classes() []string { return b.classes.list() }

// HasResource reports whether results can have a resource of that name.
func (b *Builder) HasResource(name string) bool {
	return name == result.System || b.stations.has(name) || b.pools.has(name)
}

// HasClass reports whether results can have a class of that name.
func (b *Builder) HasClass(name string) bool { return name == result.All || b.classes.has(name) }

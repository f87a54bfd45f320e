// Package tree reads YAML into mappings, lists and scalars that know their line.
//
// A scalar keeps its source text, since YAML's own typing would read 010 as 8
// and 1e3 as a word.
package tree

import (
	"fmt"
	"strings"
)

// A Kind is the form of a [Node].
type Kind uint8

// The kinds of node.
const (
	Empty Kind = iota // a key without a value
	Scalar
	Mapping
	List
)

// A Node is a value in a file. The nil Node is one that is not there, and its
// methods may be called. Aliases share nodes, so none may be changed.
type Node struct {
	Kind  Kind
	Line  int
	Text  string
	Pairs []Pair
	Items []*Node

	size, depth int // with aliases expanded
}

// A Pair is an entry of a mapping.
type Pair struct {
	Key, Value *Node
}

// Is reports whether n is there and of that kind.
func (n *Node) Is(kind Kind) bool { return n != nil && n.Kind == kind }

// Size returns the number of nodes in n, with aliases expanded.
func (n *Node) Size() int { return n.size }

// Pair returns the entry of a mapping for key, or the zero Pair.
func (n *Node) Pair(key string) Pair {
	for _, p := range n.Entries() {
		if p.Key.Text == key {
			return p
		}
	}
	return Pair{}
}

// Get returns the value of key in a mapping, or nil.
func (n *Node) Get(key string) *Node { return n.Pair(key).Value }

// Entries returns the pairs of a mapping, in the order written.
func (n *Node) Entries() []Pair {
	if n == nil {
		return nil
	}
	return n.Pairs
}

// Elements returns the items of a list, or else the one value that stands for it.
func (n *Node) Elements() []*Node {
	switch {
	case n == nil || n.Kind == Empty:
		return nil
	case n.Kind == List:
		return n.Items
	}
	return []*Node{n}
}

// String returns the text of a scalar, without the space around it.
func (n *Node) String() string {
	if n == nil {
		return ""
	}
	return strings.TrimSpace(n.Text)
}

// An Error is a problem at a line.
type Error struct {
	Line    int
	Problem string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Problem) }

// Errorf returns an error at the line of n.
func (n *Node) Errorf(format string, args ...any) *Error {
	e := &Error{Problem: fmt.Sprintf(format, args...)}
	if n != nil {
		e.Line = n.Line
	}
	return e
}

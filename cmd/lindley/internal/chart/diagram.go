package chart

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Shape is the outline of a [Node].
type Shape int

// The shapes.
const (
	Box       Shape = iota
	DashedBox       // for what is held rather than visited
	Bare            // a faint outline
)

// A Node is a place in a diagram.
type Node struct {
	Shape  Shape
	Lines  []string // the first is its name
	Fill   float64  // the share of it that is shaded, from the left
	Alert  bool
	Source bool // it goes on the left
}

// An Edge is an arrow between the nodes at two indices.
type Edge struct {
	From, To int
	Label    string
}

// The measures of a diagram, in points.
const (
	nodeHeight = 44
	rowPitch   = 66
	columnGap  = 46
	margin     = 14
)

// Diagram lays a graph out from left to right. Edges that lead back, or past a
// column, go round below or above it.
func Diagram(nodes []Node, edges []Edge) SVG {
	if len(nodes) == 0 {
		return ""
	}
	l := layOut(nodes, edges)
	return render(l.size.X, l.size.Y, func(c draw.Canvas) {
		for i, e := range edges {
			l.drawEdge(c, e, l.lanes[i])
		}
		for i, n := range nodes {
			drawNode(c, n, l.areas[i])
		}
	})
}

type layout struct {
	column []int
	areas  []vg.Rectangle
	lanes  []vg.Length // the height at which an edge goes round; 0 if it goes straight
	size   vg.Point
}

// distances counts the edges from the nearest of some nodes to each, with -1 where there is no path.
func distances(n int, edges []Edge, from ...int) []int {
	distance := slices.Repeat([]int{-1}, n)
	for _, i := range from {
		distance[i] = 0
	}
	for open := slices.Clone(from); len(open) > 0; open = open[1:] {
		for _, e := range edges {
			if e.From == open[0] && distance[e.To] < 0 {
				distance[e.To], open = distance[e.From]+1, append(open, e.To)
			}
		}
	}
	return distance
}

// columns puts each node one further than the furthest that leads to it. It
// leaves aside the edges of a cycle that lead no further from the sources, and
// every cycle has one.
func columns(nodes []Node, edges []Edge) []int {
	var sources []int
	for i, n := range nodes {
		if n.Source {
			sources = append(sources, i)
		}
	}
	depth := distances(len(nodes), edges, sources...)
	forward := slices.DeleteFunc(slices.Clone(edges), func(e Edge) bool {
		return depth[e.To] <= depth[e.From] && distances(len(nodes), edges, e.To)[e.From] >= 0
	})
	column := make([]int, len(nodes))
	for range nodes {
		for _, e := range forward {
			column[e.To] = max(column[e.To], column[e.From]+1)
		}
	}
	return column
}

func layOut(nodes []Node, edges []Edge) *layout {
	l := &layout{column: columns(nodes, edges), areas: make([]vg.Rectangle, len(nodes)), lanes: make([]vg.Length, len(edges))}
	members, tallest := make([][]int, slices.Max(l.column)+1), 0
	for i, column := range l.column {
		members[column] = append(members[column], i)
		tallest = max(tallest, len(members[column]))
	}
	var above, below []int
	for i, e := range edges {
		switch span := l.column[e.To] - l.column[e.From]; {
		case span > 1:
			above = append(above, i)
		case span < 1 && !l.returns(e, edges):
			below = append(below, i)
		}
	}
	const lanePitch = 13
	floor := vg.Length(margin + lanePitch*len(below))
	ceiling := floor + vg.Length(rowPitch*tallest)
	x := vg.Length(margin + columnGap/3)
	for _, column := range members {
		w := vg.Length(40)
		for _, i := range column {
			for _, line := range nodes[i].Lines {
				w = max(w, centred(textSize, Black).Width(label(line))+12)
			}
		}
		for k, i := range column {
			y := (floor+ceiling)/2 + rowPitch*(vg.Length(len(column)-1)/2-vg.Length(k))
			l.areas[i] = vg.Rectangle{Min: vg.Point{X: x, Y: y - nodeHeight/2}, Max: vg.Point{X: x + w, Y: y + nodeHeight/2}}
		}
		x += w + columnGap
	}
	// The shortest detours lie innermost, so that fewer cross.
	reach := func(i int) float64 { return math.Abs(float64(l.column[edges[i].To] - l.column[edges[i].From])) }
	for side, list := range [][]int{below, above} {
		slices.SortStableFunc(list, func(a, b int) int { return cmp.Compare(reach(a), reach(b)) })
		for k, i := range list {
			l.lanes[i] = []vg.Length{floor - vg.Length(k*lanePitch), ceiling + vg.Length(k*lanePitch)}[side]
		}
	}
	l.size = vg.Point{X: x - columnGap + margin + columnGap/3, Y: ceiling + vg.Length(margin+lanePitch*len(above))}
	return l
}

// returns is true of an edge that can run straight back beside its opposite.
func (l *layout) returns(e Edge, edges []Edge) bool {
	return l.column[e.From] == l.column[e.To]+1 &&
		slices.ContainsFunc(edges, func(other Edge) bool { return other.From == e.To && other.To == e.From })
}

func (l *layout) drawEdge(c draw.Canvas, e Edge, lane vg.Length) {
	from, to := l.areas[e.From], l.areas[e.To]
	middle := func(r vg.Rectangle) vg.Length { return (r.Min.Y + r.Max.Y) / 2 }
	lean := (middle(to) - middle(from)) / 6
	lean = min(max(lean, -13), 13)
	path := []vg.Point{{X: from.Max.X, Y: middle(from) + lean}, {X: to.Min.X, Y: middle(to)}}
	switch {
	case lane != 0:
		side := vg.Length(math.Copysign(17, float64(lane-middle(from))))
		out, in := from.Max.X+8, to.Min.X-11
		path = []vg.Point{
			{X: from.Max.X, Y: middle(from) + side}, {X: out, Y: middle(from) + side}, {X: out, Y: lane},
			{X: in, Y: lane}, {X: in, Y: middle(to) + side}, {X: to.Min.X, Y: middle(to) + side},
		}
	case to.Min.X < from.Min.X:
		path = []vg.Point{{X: from.Min.X, Y: middle(from) - 9}, {X: to.Max.X, Y: middle(to) - lean - 7}}
	}
	ink := hex(0x666666)
	c.StrokeLines(draw.LineStyle{Color: ink, Width: 0.9}, path)
	tip, tail := path[len(path)-1], path[len(path)-2]
	along := tip.Sub(tail).Scale(1 / vg.Length(math.Hypot(float64(tip.X-tail.X), float64(tip.Y-tail.Y))))
	base, across := tip.Sub(along.Scale(6)), vg.Point{X: -along.Y, Y: along.X}.Scale(2.4)
	c.FillPolygon(ink, []vg.Point{tip, base.Add(across), base.Sub(across)})
	if e.Label != "" {
		style := centred(textSize-2, Black)
		at := path[len(path)/2-1].Add(path[len(path)/2]).Scale(0.5)
		half := vg.Point{X: style.Width(label(e.Label))/2 + 1, Y: 4}
		c.SetColor(color.White)
		c.Fill(vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)}.Path())
		c.FillText(style, at, label(e.Label))
	}
}

func drawNode(c draw.Canvas, n Node, area vg.Rectangle) {
	outline := draw.LineStyle{Color: Blue, Width: 1}
	if n.Alert {
		outline.Color, outline.Width = Vermilion, 2
	}
	if n.Shape == DashedBox {
		outline.Dashes = []vg.Length{4, 2}
	}
	if n.Fill > 0 {
		shaded := area
		shaded.Max.X = area.Min.X + area.Size().X*vg.Length(min(n.Fill, 1))
		c.SetColor(tint(outline.Color, 0.22))
		c.Fill(shaded.Path())
	}
	if n.Shape == Bare {
		outline.Color = hex(0xcccccc)
	}
	c.SetLineStyle(outline)
	c.Stroke(area.Path())
	at := area.Min.Add(area.Max).Scale(0.5)
	at.Y += 6 * vg.Length(len(n.Lines)-1)
	style := centred(textSize, Black)
	for _, line := range n.Lines {
		c.FillText(style, at, label(line))
		at.Y, style = at.Y-12, centred(textSize-1.5, hex(0x444444))
	}
}

package render

import (
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/digest"
	"github.com/lindley-sim/lindley/internal/safetext"
)

const (
	gutter = 2 // a space on either side of a cell
	// Where room is short, text is cut to the first width before any column is
	// left out, and never to less than the second.
	roomyText = 28
	leastText = 12
)

// Grid puts a small table on the screen, under its title.
func (s *Screen) Grid(g digest.Grid) {
	hidden := 0
	if g.Detail && len(g.Lines) > digest.DetailLines {
		hidden, g.Lines = len(g.Lines)-digest.DetailLines, g.Lines[:digest.DetailLines]
	}
	if g.Title != "" {
		s.Heading(g.Title)
	}
	needed := neededColumns(g)
	g, widths := fit(g)
	header, alignment := make([]string, len(widths)), make(tw.Alignment, len(widths))
	for i, column := range g.Columns {
		header[i], alignment[i] = s.paint(faint, clip(column.Name, widths[i])), tw.AlignLeft
		if column.Numeric {
			alignment[i] = tw.AlignRight
		}
	}
	var text strings.Builder
	table := newTable(&text, alignment)
	table.Header(header)
	for _, line := range g.Lines {
		cells := make([]string, len(line))
		for i, cell := range line {
			cells[i] = s.paint(verdictStyle(cell.Verdict), clip(cell.Text, widths[i]))
		}
		_ = table.Append(cells) // strings always convert
	}
	_ = table.Render() // a Builder takes all
	for line := range strings.Lines(text.String()) {
		s.line(" " + strings.TrimSuffix(line, "\n"))
	}
	if hidden > 0 {
		s.more(hidden)
	}
	if neededColumns(g) < needed {
		s.Aside("  ", "and more columns, which --format json lists")
	}
}

func neededColumns(g digest.Grid) (n int) {
	for _, column := range g.Columns {
		if column.Spare == 0 {
			n++
		}
	}
	return n
}

func newTable(text *strings.Builder, alignment tw.Alignment) *tablewriter.Table {
	return tablewriter.NewTable(text,
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders:  tw.BorderNone,
			Symbols:  tw.NewSymbols(tw.StyleNone),
			Settings: tw.Settings{Lines: tw.LinesNone, Separators: tw.SeparatorsNone},
		})),
		tablewriter.WithPadding(tw.PaddingDefault),
		tablewriter.WithAlignment(alignment),
		tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
	)
}

// fit returns what there is room for of a grid, and the width of each column.
func fit(g digest.Grid) (digest.Grid, []int) {
	widths := make([]int, len(g.Columns))
	for i, column := range g.Columns {
		widths[i] = twwidth.Width(safetext.Line(column.Name))
		for _, line := range g.Lines {
			widths[i] = max(widths[i], twwidth.Width(safetext.Line(line[i].Text)))
		}
	}
	for {
		total, widest, optional := 0, -1, -1
		for i, column := range g.Columns {
			total += gutter + widths[i]
			if column.Prose && (widest < 0 || widths[i] > widths[widest]) {
				widest = i
			}
			if column.Spare > 0 && (optional < 0 || column.Spare >= g.Columns[optional].Spare) {
				optional = i
			}
		}
		switch {
		case total <= Width:
			return g, widths
		case widest >= 0 && (widths[widest] > roomyText || optional < 0 && widths[widest] > leastText):
			widths[widest] = max(leastText, min(widths[widest]-1, Width))
		default:
			if optional < 0 {
				optional = len(widths) - 1
			}
			g, widths = g.Without(optional), slices.Delete(widths, optional, optional+1)
		}
	}
}

func clip(text string, width int) string {
	text = safetext.Line(text)
	if twwidth.Width(text) <= width {
		return text
	}
	return twwidth.Truncate(text, width, "…")
}

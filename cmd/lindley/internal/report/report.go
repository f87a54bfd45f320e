// Package report writes a result as one HTML page that needs no other file.
package report

import (
	"context"
	_ "embed" // for the page's template
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/chart"
	"github.com/lindley-sim/lindley/cmd/lindley/internal/digest"
	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study"
)

//go:embed page.html
var pageTemplate string

// Input is a result, and what it was made from.
type Input struct {
	Command     string // such as "replay"
	CommandLine string
	Table       *result.Table
	Page        *digest.Page
	Sweep       *digest.Sweep // the points, if it is one

	// The rest may be left out. It lets the report make further runs for its pictures.

	Scenario *scenarios.Scenario
	Replay   *study.ReplayInput
	Jobs     *Watch // that has seen the replay's jobs
	Options  study.Options
}

// A picture is a chart with its words.
type picture struct {
	Title, Caption string
	svg            chart.SVG
}

// Inline returns the chart as part of the page.
func (p picture) Inline() template.HTML { return template.HTML(p.svg) }

// Link returns the chart as a file to save, without a script.
func (p picture) Link() template.URL {
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString([]byte(p.svg)))
}

// FileName returns the name under which the chart is saved.
func (p picture) FileName() string {
	words := strings.FieldsFunc(strings.ToLower(p.Title), func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })
	return strings.Join(words, "-") + ".svg"
}

// A report is the page in the making.
type report struct {
	Input
	Lead, Rest []digest.Grid // before the pictures, and after
	Pictures   []picture
	Remarks    []string // on the pictures that could not be drawn
	index      *digest.Index
}

// Write draws what suits the result, and writes the page.
func Write(ctx context.Context, w io.Writer, in Input) error {
	r := &report{Input: in, index: digest.NewIndex(in.Table)}
	for i, g := range in.Page.Grids {
		switch {
		case g.Plot:
		case i == 0 && len(g.Lines) <= 2*digest.DetailLines:
			r.Lead = append(r.Lead, g)
		default:
			r.Rest = append(r.Rest, g)
		}
	}
	r.draw(ctx)
	if err := ctx.Err(); err != nil {
		return err
	}
	page, err := template.New("page").Funcs(template.FuncMap{
		"text":     safetext.Line,
		"listed":   listed[[]digest.Cell],
		"unlisted": func(n int) int { return max(0, n-maxListed) },
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return page.Execute(w, r)
}

func (r *report) draw(ctx context.Context) {
	switch {
	case r.Sweep != nil:
		r.drawSweep(r.Sweep)
	case r.Command == "search":
		r.drawSweep(digest.Tried(r.Table))
		r.drawWaits()
		r.drawUtilization()
	case r.Command == "calibrate":
		r.drawTest()
		r.drawWaits()
		r.drawFit()
		r.drawUtilization()
	case r.Command == "inspect":
		r.drawWaits()
		r.drawInspection()
	default:
		r.drawWaits()
		r.drawLoad(ctx)
		r.drawUtilization()
		r.drawNetwork()
		r.drawJobs(ctx)
		r.drawPresent()
		r.drawOwn()
	}
}

func (r *report) add(title, caption string, svg chart.SVG) {
	if svg != "" {
		r.Pictures = append(r.Pictures, picture{title, caption, svg})
	}
}

func (r *report) remark(format string, args ...any) {
	r.Remarks = append(r.Remarks, fmt.Sprintf(format, args...))
}

// A remarkable has warnings, and checks that did not pass.
type remarkable struct {
	Warnings []string
	Findings []digest.Finding
}

// maxLeading is how many of each stand before the pictures.
const maxLeading = 4

// First returns the first warnings and the gravest findings.
func (r *report) First() remarkable {
	w, f := r.Table.Warnings, r.Page.Findings
	return remarkable{w[:min(len(w), maxLeading)], f[:min(len(f), maxLeading)]}
}

// Further returns those that First leaves.
func (r *report) Further() remarkable {
	first := r.First()
	return remarkable{r.Table.Warnings[len(first.Warnings):], listed(r.Page.Findings)[len(first.Findings):]}
}

// maxListed keeps the page of a large sweep or network to a size that a browser opens.
const maxListed = 1000

func listed[T digest.Finding | []digest.Cell](items []T) []T {
	return items[:min(len(items), maxListed)]
}

func (r *report) axis(metric string) chart.Axis {
	return chart.Axis{Label: digest.Heading(metric, r.Table.TimeUnit), Percent: digest.IsShare(metric), Zero: true}
}

// A palette gives each method one look in all of a picture's series.
type palette struct{ methods []string }

func (p *palette) series(method string, kind result.Kind) chart.Series {
	s := chart.Series{Name: digest.Source(method)}
	if !slices.Contains(p.methods, method) && kind != result.Measured && kind != result.Estimate {
		p.methods = append(p.methods, method)
	}
	theory := []chart.Colour{chart.Green, chart.Purple, chart.Black, chart.Vermilion, chart.Sky}
	s.Colour = theory[max(0, slices.Index(p.methods, method))%len(theory)]
	switch kind {
	case result.Measured:
		s.Style, s.Colour = chart.Broad, chart.Orange
	case result.Estimate:
		s.Style, s.Colour = chart.Marked, chart.Blue
	case result.Exact:
		s.Name += " (exact)"
	case result.Approximation:
		s.Name, s.Style = s.Name+" (approx.)", chart.Dotted
	case result.LowerBound, result.UpperBound:
		s.Name, s.Style = s.Name+" (bound)", chart.Dashed
	}
	return s
}

func pointOf(x float64, row *result.Row) chart.Point {
	return chart.Point{X: x, Y: row.Value.Float(), Low: row.Low.Float(), High: row.High.Float()}
}

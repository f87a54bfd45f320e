// Package chart draws the pictures of a report as SVG. It knows nothing of queues.
package chart

import (
	"bytes"
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/lindley-sim/lindley/internal/safetext"
)

// An SVG is a whole document, in which all text is escaped. It is empty if
// there was nothing to draw.
type SVG string

// Sizes, in points.
const (
	width    = 620
	height   = 270
	textSize = 10
	// longestLabel is in characters.
	longestLabel = 34
)

// A Colour is a place in the palette, which begins again after its end.
type Colour int

// The palette of Okabe and Ito, "Color Universal Design" (2008), whose colours
// are distinct to colour-blind readers. Its yellow is too pale for a line.
const (
	Blue Colour = iota
	Orange
	Green
	Purple
	Vermilion
	Sky
	Black
	colours
)

// RGBA makes a Colour a [color.Color].
func (c Colour) RGBA() (r, g, b, a uint32) {
	return hex([colours]uint32{0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0xd55e00, 0x56b4e9, 0x222222}[c%colours]).RGBA()
}

func hex(rgb uint32) color.Color {
	return color.RGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 0xff}
}

// tint mixes a share of c with white.
func tint(c color.Color, share float64) color.Color {
	r, g, b, _ := c.RGBA()
	mix := func(x uint32) uint8 { return uint8(255 - share*float64(255-x>>8)) }
	return color.RGBA{R: mix(r), G: mix(g), B: mix(b), A: 0xff}
}

// An Axis says how to show one coordinate.
type Axis struct {
	Label   string // with its unit
	Log     bool
	Percent bool     // 1 is shown as 100%
	Zero    bool     // the range includes 0
	whole   bool     // no value lies between whole numbers
	Words   []string // if given, the names of the places 0, 1, 2, …
}

func (a Axis) shows(x float64) bool {
	return math.Abs(x) < 1e150 && (!a.Log || x > 1e-150) // so that no ratio overflows
}

// apply sets up an axis whose range is already that of the data.
func (a Axis) apply(axis *plot.Axis) {
	axis.Label.Text, axis.Label.TextStyle.Font, axis.Label.Padding = safetext.Line(a.Label), sans(textSize), 6
	axis.Tick.Label.Font, axis.Tick.Length, axis.Padding = sans(textSize-1), 4, 0
	axis.Color, axis.Tick.Color = hex(0x777777), hex(0x777777)
	if a.Zero && !a.Log {
		axis.Min, axis.Max = min(axis.Min, 0), max(axis.Max, 0)
	}
	if a.Log && a.Percent {
		axis.Max = max(axis.Max, 1)
	}
	switch flat := axis.Max-axis.Min <= 1e-9*math.Abs(axis.Max); {
	case a.Words != nil:
		axis.Min, axis.Max = -0.5, float64(len(a.Words))-0.5
	case a.Log:
		if axis.Scale = (plot.LogScale{}); flat {
			axis.Min, axis.Max = axis.Min/2, axis.Max*2
		}
	case flat && axis.Max == 0:
		axis.Max = 1
	case flat:
		axis.Min, axis.Max = axis.Min-math.Abs(axis.Min)/10, axis.Max+math.Abs(axis.Max)/10
	}
	axis.Tick.Marker = plot.TickerFunc(a.ticks)
}

func (a Axis) ticks(low, high float64) []plot.Tick {
	var ticks []plot.Tick
	if a.Words != nil {
		for i := 0; i < len(a.Words); i += 1 + len(a.Words)/40 {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: label(a.Words[i])})
		}
		return ticks
	}
	for _, x := range roundValues(low, high, a.Log) {
		if !a.whole || math.Abs(x-math.Round(x)) < 1e-9 {
			ticks = append(ticks, plot.Tick{Value: x, Label: a.format(x)})
		}
	}
	return ticks
}

// roundValues returns a few values that are 1, 2 or 5 times a power of ten, or
// multiples of one. The plot package would label a tick 0.37.
func roundValues(low, high float64, log bool) (values []float64) {
	if decades := math.Log10(high / low); log && decades >= 1 {
		factors := []float64{1}
		if decades < 2.5 {
			factors = []float64{1, 2, 5}
		}
		for power := math.Floor(math.Log10(low)); power <= math.Log10(high)+1e-9; power += math.Ceil(decades / 8) {
			for _, factor := range factors {
				if x := factor * math.Pow(10, power); x >= low*(1-1e-9) && x <= high*(1+1e-9) {
					values = append(values, min(max(x, low), high))
				}
			}
		}
		return values
	}
	step := math.Pow(10, math.Floor(math.Log10((high-low)/7)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if (high-low)/(step*factor) <= 7 {
			step *= factor
			break
		}
	}
	for i := math.Ceil(low/step - 1e-9); i <= high/step+1e-9 && len(values) < 10; i++ {
		values = append(values, min(max(i*step, low), high))
	}
	return values
}

func (a Axis) format(x float64) string {
	suffix := ""
	if a.Percent {
		x, suffix = 100*x, "%"
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 10, 64), 64)
	switch size := math.Abs(x); {
	case size == 0:
		return "0" + suffix
	case size < 1e-4 || size >= 1e9:
		return strconv.FormatFloat(x, 'g', -1, 64) + suffix
	}
	return strconv.FormatFloat(x, 'f', -1, 64) + suffix
}

// label makes a user's text fit for XML, which has no way to hold a control character.
func label(s string) string {
	if letters := []rune(safetext.Line(s)); len(letters) > longestLabel {
		return string(letters[:longestLabel-1]) + "…"
	}
	return safetext.Line(s)
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func centred(size vg.Length, c color.Color) text.Style {
	return text.Style{Color: c, Font: sans(size), XAlign: draw.XCenter, YAlign: draw.YCenter, Handler: plot.DefaultTextHandler}
}

// A frame is a plot with its legend beside it, where that hides no data.
type frame struct {
	*plot.Plot
	legend      plot.Legend
	legendWidth vg.Length
}

func newFrame() *frame {
	f := &frame{Plot: plot.New(), legend: plot.NewLegend()}
	f.BackgroundColor = nil
	f.legend.Top, f.legend.Left, f.legend.Padding = true, true, 4
	f.legend.TextStyle.Font, f.legend.ThumbnailWidth = sans(textSize), 24
	return f
}

func (f *frame) addGrid(vertical, horizontal bool) {
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, nil
	if vertical {
		grid.Vertical.Color = hex(0xe2e2e2)
	}
	if horizontal {
		grid.Horizontal.Color = hex(0xe2e2e2)
	}
	f.Add(grid)
}

func (f *frame) explain(name string, thumbnails ...plot.Thumbnailer) {
	if name = label(name); name != "" {
		f.legend.Add(name, thumbnails...)
		f.legendWidth = max(f.legendWidth, f.legend.ThumbnailWidth+f.legend.TextStyle.Width(name)+18)
	}
}

func (f *frame) svg(x, y Axis, h vg.Length) SVG {
	x.apply(&f.X)
	y.apply(&f.Y)
	// The plot package leaves a gap above a logarithmic axis for its label, so that is drawn here.
	side, style := f.Y.Label.Text, centred(textSize, color.Black)
	f.Y.Label.Text, style.Rotation = "", math.Pi/2
	return render(width, h, func(c draw.Canvas) {
		if c = draw.Crop(c, 4, -8, 4, -6); side != "" {
			c.FillText(style, vg.Point{X: c.Min.X + textSize/2, Y: c.Center().Y + 14}, side)
			c.Min.X += 2 * textSize
		}
		f.Draw(draw.Crop(c, 0, -f.legendWidth, 0, 0))
		f.legend.Draw(draw.Crop(c, c.Size().X-f.legendWidth+12, 0, 0, 0))
	})
}

func render(w, h vg.Length, paint func(draw.Canvas)) SVG {
	canvas := vgsvg.New(w, h)
	c := draw.New(canvas)
	c.SetColor(color.White)
	c.Fill(c.Path())
	paint(c)
	var out bytes.Buffer
	_, _ = canvas.WriteTo(&out)                         // a Buffer takes all
	_, document, _ := strings.Cut(out.String(), "<svg") // a page has no place for what precedes it
	// Arial has the same widths, for readers who lack the font that the text was measured in.
	return SVG(strings.ReplaceAll("<svg"+document,
		`style="font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal`,
		`style="font-family:Liberation Sans,Arial,sans-serif`))
}

// A box is a filled rectangle in the coordinates of the data.
type box struct {
	left, right, bottom, top float64
	fill                     color.Color
}

// boxes are what bars, timelines and heat maps are made of.
type boxes []box

func (list boxes) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	for _, b := range list {
		area := vg.Rectangle{Min: vg.Point{X: x(b.left), Y: y(b.bottom)}, Max: vg.Point{X: x(b.right), Y: y(b.top)}}
		if b.right > b.left {
			area.Max.X = max(area.Max.X, area.Min.X+0.5) // however short, it shows
		}
		c.SetColor(b.fill)
		c.Fill(area.Path())
	}
}

func (list boxes) DataRange() (left, right, bottom, top float64) {
	left, right, bottom, top = math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for _, b := range list {
		left, right, bottom, top = min(left, b.left), max(right, b.right), min(bottom, b.bottom), max(top, b.top)
	}
	return left, right, bottom, top
}

// A swatch is a colour in a legend.
type swatch struct{ fill color.Color }

func (s swatch) Thumbnail(c *draw.Canvas) {
	c.SetColor(s.fill)
	c.Fill(c.Path())
}

package render

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/olekukonko/tablewriter/pkg/twwidth"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/digest"
	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/sim/result"
)

const (
	// Width is the most columns that a line of text takes.
	Width = 100
	// shownFindings limits the reasons given, but for those of failures.
	shownFindings = 8
	shownFailures = 40
)

// A Screen builds text for a terminal. All that is put on it is escaped.
type Screen struct {
	Colour    bool
	Unwrapped bool
	text      strings.Builder
}

// WriteTo writes what has been put on the screen, and clears it.
func (s *Screen) WriteTo(w io.Writer) (int64, error) {
	defer s.text.Reset()
	n, err := io.WriteString(w, s.text.String())
	return int64(n), err
}

// Page puts a whole result on the screen.
func (s *Screen) Page(p *digest.Page) {
	s.Heading(p.Title)
	if p.Params != "" {
		s.Aside("", "with "+p.Params)
	}
	if len(p.Answer) > 0 || p.Outcome.Text != "" {
		s.Break()
	}
	for _, sentence := range p.Answer {
		s.Paragraph("", sentence)
	}
	if p.Outcome.Text != "" {
		s.Verdict("", p.Outcome.Verdict, p.Outcome.Text+".")
	}
	for _, g := range p.Grids {
		s.Break()
		s.Grid(g)
	}
	s.findings(p.Findings)
	if len(p.Notes) > 0 {
		s.Break()
		s.Heading("Notes")
	}
	for _, note := range p.Notes {
		s.Paragraph("  - ", note)
	}
}

func (s *Screen) findings(findings []digest.Finding) {
	if len(findings) == 0 {
		return
	}
	s.Break()
	s.Heading("Checks that did not pass")
	for i, f := range findings {
		if i >= shownFailures || i >= shownFindings && f.Verdict != result.Fail {
			s.more(len(findings) - i)
			return
		}
		s.finding(f)
	}
}

// Failures gives the reason of each finding that is a failure.
func (s *Screen) Failures(findings []digest.Finding) {
	for _, f := range findings {
		if f.Verdict == result.Fail {
			s.finding(f)
		}
	}
}

// Entry sums up one validation of several in a line, under which it lists any failures.
func (s *Screen) Entry(name string, width int, outcome digest.Cell, findings []digest.Finding) {
	word, verdict := "ok  ", result.Pass
	if outcome.Verdict == result.Fail {
		word, verdict = "FAIL", result.Fail
	}
	counts := strings.TrimSuffix(cmp.Or(outcome.Text, "no checks"), ", none fails")
	s.line(s.paint(verdictStyle(verdict), word) + clip(fmt.Sprintf("  %-*s  %s", width, name, counts), Width-len(word)))
	s.Failures(findings)
}

func (s *Screen) finding(f digest.Finding) {
	label := "  " + string(f.Verdict) + ": "
	lines := s.wrap(label+safetext.Line(f.Subject+": "+f.Reason), "    ")
	s.line(s.paint(verdictStyle(f.Verdict), label[:len(label)-1]) + lines[0][len(label)-1:])
	for _, line := range lines[1:] {
		s.line(line)
	}
}

func (s *Screen) more(n int) {
	s.line(s.paint(faint, fmt.Sprintf("  and %d more, which --format json lists", n)))
}

// Heading puts text in bold.
func (s *Screen) Heading(text string) { s.styled(bold, "", text) }

// Paragraph wraps text after a prefix, and indents its further lines to match.
func (s *Screen) Paragraph(prefix, text string) { s.styled("", prefix, text) }

// Aside is [Screen.Paragraph] in a faint colour.
func (s *Screen) Aside(prefix, text string) { s.styled(faint, prefix, text) }

// Verdict is [Screen.Paragraph] in the colour of a verdict.
func (s *Screen) Verdict(prefix string, v result.Verdict, text string) {
	s.styled(verdictStyle(v), prefix, text)
}

// Break leaves a line empty.
func (s *Screen) Break() { s.line("") }

func (s *Screen) styled(st style, prefix, text string) {
	for _, line := range s.wrap(prefix+safetext.Line(text), strings.Repeat(" ", len(prefix))) {
		s.line(s.paint(st, line))
	}
}

func (s *Screen) line(text string) { s.text.WriteString(strings.TrimRight(text, " ") + "\n") }

// wrap breaks text at spaces, and within a word only if that is too long for any line.
func (s *Screen) wrap(text, indent string) []string {
	var lines []string
	for !s.Unwrapped && twwidth.Width(text) > Width {
		head := twwidth.Truncate(text, Width)
		if space := strings.LastIndexByte(text[:len(head)+1], ' '); space > Width/5 {
			head = head[:space]
		}
		lines = append(lines, head)
		text = indent + strings.TrimLeft(text[len(head):], " ")
	}
	return append(lines, text)
}

// A style is the parameter of an ANSI escape sequence.
type style string

const (
	bold  style = "1"
	faint style = "2"
)

func verdictStyle(v result.Verdict) style {
	return map[result.Verdict]style{result.Pass: "32", result.Fail: "1;31", result.Differs: "33", result.Inconclusive: "36"}[v]
}

func (s *Screen) paint(st style, text string) string {
	if !s.Colour || st == "" || text == "" {
		return text
	}
	return "\x1b[" + string(st) + "m" + text + "\x1b[0m"
}

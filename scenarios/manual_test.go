package scenarios

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "rewrite docs/catalogue.md")

const manualHead = `# The catalogue

<!-- Generated from scenarios/catalogue by: go test ./scenarios -run Manual -update -->

Lindley comes with %d scenarios from %d papers. ` + "`lindley scenarios NAME`" + ` prints one to copy, and
` + "`lindley validate NAME`" + ` checks it against theory and its known values. Where a paper leaves an input out, the
scenario's first comment says what is assumed.
`

func TestManualListsTheCatalogue(t *testing.T) {
	entries, err := List()
	require.NoError(t, err)
	page := manual(entries)
	const path = "../docs/catalogue.md"
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(page), 0o600))
	}
	written, err := os.ReadFile(path)
	require.NoError(t, err)
	require.Equal(t, page, string(written), "docs/catalogue.md is out of date; run: go test ./scenarios -run Manual -update")
}

func manual(entries []Entry) string {
	var b strings.Builder
	row := func(cells ...string) {
		for _, cell := range cells {
			b.WriteString("| " + strings.ReplaceAll(cell, "|", `\|`) + " ")
		}
		b.WriteString("|\n")
	}
	cite := func(s Source) string { return fmt.Sprintf("%s, %d", s.Authors, s.Year) }
	var sources []Source
	for _, e := range entries {
		sources = append(sources, e.Source)
	}
	slices.SortFunc(sources, func(a, b Source) int { return cmp.Compare(cite(a)+a.Title, cite(b)+b.Title) })
	sources = slices.Compact(sources)
	fmt.Fprintf(&b, manualHead, len(entries), len(sources))

	slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Subject, b.Subject) })
	for i, e := range entries {
		if i == 0 || e.Subject != entries[i-1].Subject {
			fmt.Fprintf(&b, "\n## %s\n\n| Scenario | Question | Source |\n|---|---|---|\n", e.Subject)
		}
		question := e.Question
		if e.Command != "" {
			question += " See `" + e.Command + "`"
		}
		row("`"+e.Name+"`", question, cite(e.Source))
	}

	b.WriteString("\n## Where a paper prints another value\n\nThe cause may be a misprint, or damage in the copy that was used.\n\n")
	b.WriteString("| Scenario | What | Printed | Correct |\n|---|---|---|---|\n")
	for _, e := range entries {
		for _, c := range e.Corrections {
			row("`"+e.Name+"`", c.What, c.Printed, c.Correct)
		}
	}

	b.WriteString("\n## Sources\n\n")
	for _, s := range sources {
		fmt.Fprintf(&b, "- %s, \"%s\", %d.\n", s.Authors, s.Title, s.Year)
	}
	return b.String()
}

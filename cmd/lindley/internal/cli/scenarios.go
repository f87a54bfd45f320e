package cli

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/render"
	"github.com/lindley-sim/lindley/scenarios"
)

func (a *app) scenariosCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "scenarios [NAME]",
		Short: "List the catalogue of scenarios, or print one to copy",
		Long: `List the scenarios that come with Lindley, each with the question that it answers and its source.
With a NAME, print that scenario's file, to read or to start your own from. A table of measurements
that an entry names is printed likewise.`,
		Example: `  lindley scenarios
  lindley scenarios central-server --out model.yaml
  lindley scenarios timesharing.csv
  lindley scenarios --format json`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return nil
			}
			return oneArgument(aScenario)(cmd, args)
		},
		ValidArgsFunction: completeScenario,
	}
	cmd.Flags().Var(fileValue(&out), "out", "write to this file, not to standard output")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 1 {
			if table, ok := scenarios.Data(args[0]); ok {
				return writeDocument(out, table)
			}
			s, err := scenarios.Load(args[0], nil)
			if err != nil {
				return err
			}
			return writeDocument(out, []byte(s.Text()))
		}
		entries, err := scenarios.List()
		if err != nil {
			return err
		}
		var document bytes.Buffer
		switch a.format {
		case jsonFormat:
			encoder := json.NewEncoder(&document)
			encoder.SetIndent("", "  ")
			err = encoder.Encode(entries)
		case csvFormat:
			err = csv.NewWriter(&document).WriteAll(catalogueRecords(entries))
		default:
			screen := newScreen(os.Stdout)
			screen.Colour = screen.Colour && out == ""
			listCatalogue(screen, entries)
			_, err = screen.WriteTo(&document)
		}
		if err != nil {
			return err
		}
		return writeDocument(out, document.Bytes())
	}
	return cmd
}

func catalogueRecords(entries []scenarios.Entry) [][]string {
	records := [][]string{{"name", "subject", "question", "authors", "title", "year", "command"}}
	for _, e := range entries {
		year := ""
		if e.Source.Year != 0 {
			year = strconv.Itoa(e.Source.Year)
		}
		records = append(records, []string{e.Name, e.Subject, e.Question, e.Source.Authors, e.Source.Title, year, e.Command})
	}
	return records
}

func listCatalogue(screen *render.Screen, entries []scenarios.Entry) {
	slices.SortStableFunc(entries, func(a, b scenarios.Entry) int { return cmp.Compare(a.Subject, b.Subject) })
	width := 0
	for _, e := range entries {
		width = max(width, len(e.Name))
	}
	for i, e := range entries {
		if i == 0 || e.Subject != entries[i-1].Subject {
			if i > 0 {
				screen.Break()
			}
			screen.Heading(e.Subject)
		}
		screen.Paragraph(fmt.Sprintf("  %-*s  ", width, e.Name), e.Question)
		if s := e.Source; s.Title != "" {
			screen.Aside(fmt.Sprintf("  %*s  ", width, ""), fmt.Sprintf("%s, %q, %d", s.Authors, s.Title, s.Year))
		}
		if e.Command != "" {
			screen.Aside(fmt.Sprintf("  %*s  ", width, ""), e.Command)
		}
	}
	screen.Break()
	screen.Paragraph("", "Try one with 'lindley validate NAME', or print it with 'lindley scenarios NAME'.")
}

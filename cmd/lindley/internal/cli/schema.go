package cli

import (
	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/scenarios"
)

func (a *app) schemaCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of scenario files, for editors",
		Long: `Print a JSON Schema with which an editor completes and checks scenario files. To use it with
the YAML language server, as VS Code and most editors do, save it and start a scenario with:

  # yaml-language-server: $schema=lindley.schema.json`,
		Example: `  lindley schema --out lindley.schema.json`,
		Args:    cobra.NoArgs,
		RunE:    func(*cobra.Command, []string) error { return writeDocument(out, scenarios.Schema()) },
	}
	cmd.Flags().Var(fileValue(&out), "out", "write to this file, not to standard output")
	return cmd
}

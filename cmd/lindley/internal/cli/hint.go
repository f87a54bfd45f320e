package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/trace/reference"
)

// hint says what to do when a command has failed on an argument that is meant
// for another one. It is empty if there is no sign of that.
func hint(cmd *cobra.Command) string {
	takesTrace := slices.Contains([]string{"replay", "inspect", "calibrate", "convert"}, cmd.Name())
	for _, arg := range cmd.Flags().Args() {
		switch extension := strings.ToLower(filepath.Ext(arg)); {
		case takesTrace && (extension == ".yaml" || extension == ".yml" || inCatalogue(arg)):
			return fmt.Sprintf("%s seems to be a scenario, not a trace: give it to 'lindley run', or to 'lindley replay --scenario'.", arg)
		case takesTrace && !cmd.Flags().Changed("scenario") && holdsAddresses(arg):
			return fmt.Sprintf("%s seems to hold memory addresses: replay it with --scenario processor-cache, working-set or interleaved-memory.", arg)
		case (cmd.Name() == "sweep" || cmd.Name() == "search") && extension != "" && !slices.Contains([]string{".yaml", ".yml", ".json", ".jsimg", ".jmva"}, extension):
			return fmt.Sprintf("If %s is a trace, give it as --trace %[1]s.", arg)
		case cmd.Name() != "convert" && (extension == ".jsimg" || extension == ".jmva"):
			return fmt.Sprintf("%s seems to be a JMT model: 'lindley convert' makes a scenario of it.", arg)
		}
	}
	return ""
}

func inCatalogue(name string) bool {
	if _, err := os.Stat(name); err == nil {
		return false
	}
	entries, _ := scenarios.List()
	return slices.ContainsFunc(entries, func(e scenarios.Entry) bool { return e.Name == name })
}

func holdsAddresses(path string) bool {
	const telling = 1 << 20
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	// A compressed file that is cut off here ends in an error, which says nothing of its content.
	seen, _ := reference.Scan(path, io.LimitReader(f, telling), func([]reference.Reference) error { return nil })
	return seen.References > seen.Skipped
}

package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/cmd/lindley/internal/render"
)

func manualPages(t *testing.T) map[string]string {
	t.Helper()
	paths, err := filepath.Glob(repository + "docs/*.md")
	require.NoError(t, err)
	pages := map[string]string{}
	for _, path := range append(paths, repository+"README.md") {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		pages[path] = strings.ReplaceAll(string(data), "\r\n", "\n")
	}
	return pages
}

func shell(t *testing.T, dir, command string) (string, error) {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("needs a POSIX shell")
	}
	cmd := exec.Command("sh", "-c", command)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	return string(out), err
}

// TestManual does what each page shows, in order, in an empty folder.
//   - A block with title="NAME" after its language is saved under that name.
//   - A yaml block that is a scenario must load.
//   - In a console block each line after "$ " must exit 0, or 1 if it ends in
//     "# exits 1", and print the lines shown below it. "..." stands for other lines, or the rest of one.
func TestManual(t *testing.T) {
	blocks := regexp.MustCompile("(?ms)^```(\\w+)(?: title=\"(.+?)\")?\n(.*?)^```$")
	scenario := regexp.MustCompile(`\A(#.*\n)*version: 1`)
	for path, text := range manualPages(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			for _, block := range blocks.FindAllStringSubmatch(text, -1) {
				language, name, body := block[1], block[2], block[3]
				if name != "" {
					require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(body), 0o600))
				}
				if language == "yaml" && scenario.MatchString(body) && !strings.Contains(body, "\nvary:") {
					require.NoError(t, os.WriteFile(filepath.Join(dir, "example.yaml"), []byte(body), 0o600))
					try(t, dir, "lindley run example.yaml --jobs 200 --replications 2 || lindley replay --scenario example.yaml")
				}
				for _, example := range strings.Split("\n"+body, "\n$ ")[1:] {
					if language == "console" {
						try(t, dir, example)
					}
				}
			}
		})
	}
}

func try(t *testing.T, dir, example string) {
	t.Helper()
	command, shown, _ := strings.Cut(strings.ReplaceAll(example, "\\\n", ""), "\n")
	if _, mark, found := strings.Cut(command, " <<"); found {
		end := strings.Trim(mark, "'") + "\n"
		input, rest, _ := strings.Cut(shown+"\n", "\n"+end)
		command, shown = command+"\n"+input+"\n"+end, rest
	}
	out, err := shell(t, dir, command)
	if strings.HasSuffix(command, "# exits 1") {
		require.EqualError(t, err, "exit status 1", "%s\n%s", command, out)
	} else {
		require.NoError(t, err, "%s\n%s", command, out)
	}
	words := func(line string) string { return strings.Join(strings.Fields(line), " ") }
	printed := strings.Split(out, "\n")
	for line := range strings.Lines(shown) {
		if want := words(line); want != "" && want != "..." {
			start, cut := strings.CutSuffix(want, "...")
			i := slices.IndexFunc(printed, func(got string) bool { return words(got) == want || cut && strings.HasPrefix(words(got), start) })
			require.GreaterOrEqual(t, i, 0, "%s does not print\n%s\nbut\n%s", command, line, out)
			printed = printed[i+1:]
		}
	}
}

func TestManualLinks(t *testing.T) {
	links := regexp.MustCompile(`\]\(([^)#:]+)(#[^)]*)?\)`)
	pages := manualPages(t)
	for path, text := range pages {
		for _, link := range links.FindAllStringSubmatch(text, -1) {
			_, err := os.Stat(filepath.Join(filepath.Dir(path), link[1]))
			require.NoError(t, err, path)
		}
		if name := filepath.Base(path); name != "README.md" {
			require.Contains(t, pages[repository+"README.md"], "(docs/"+name+")", "the README lists every page")
		}
	}
}

func TestHelp(t *testing.T) {
	reference := manualPages(t)[repository+"docs/commands.md"]
	for _, cmd := range newApp(nil).rootCommand().Commands() {
		require.NotEmpty(t, cmd.Example, cmd.Name())
		help, err := shell(t, "", "lindley "+cmd.Name()+" --help")
		require.NoError(t, err)
		for line := range strings.Lines(help) {
			if len([]rune(strings.TrimSuffix(line, "\n"))) > render.Width {
				t.Errorf("the help of %s has too long a line: %s", cmd.Name(), line)
			}
		}
		require.Contains(t, reference, "`"+cmd.Name())
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if !regexp.MustCompile("--" + f.Name + `[^\w-]`).MatchString(reference) {
				t.Errorf("docs/commands.md lacks --%s of %s", f.Name, cmd.Name())
			}
		})
		// The examples name files that are not there, so they are only parsed.
		for example := range strings.Lines(strings.ReplaceAll(cmd.Example, "\\\n", "")) {
			_, args, found := strings.Cut(example, "lindley "+cmd.Name())
			if args, _, _ = strings.Cut(args, " > "); found && !strings.Contains(args, " | ") && !strings.Contains(example, "<(") {
				out, err := shell(t, t.TempDir(), "lindley "+cmd.Name()+" --help"+args)
				require.NoError(t, err, "%s\n%s", example, out)
			}
		}
	}
}

package slurm

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/lindley-sim/lindley/internal/safetext"
)

// Script returns the batch script for a whole sweep of so many points.
func (a *Array) Script(ctx context.Context, points int) string {
	shards := a.size(ctx, points)
	tasks := make([]int, shards)
	for i := range tasks {
		tasks[i] = i
	}
	return a.script(tasks, shards)
}

// script keeps the user's text out of the #SBATCH lines, whose quoting is not the shell's.
func (a *Array) script(tasks []int, shards int) string {
	workers := ` --workers "${SLURM_CPUS_PER_TASK:-1}"`
	if slices.ContainsFunc(a.Command, func(arg string) bool { return strings.HasPrefix(arg, "--workers") }) {
		workers = ""
	}
	return fmt.Sprintf(`#!/bin/sh
#SBATCH --job-name=lindley
#SBATCH --array=%s
# Submitted by: sbatch %s
cd %s || exit
exec %s --shard "$SLURM_ARRAY_TASK_ID/%d"%s --format csv >/dev/null
`, ranges(tasks), safetext.Line(quoted(a.arguments()...)),
		quoted(a.WorkDir), quoted(a.Command...), shards, workers)
}

// quoted quotes every word, needed or not, so that a reader sees at once that the script is safe.
func quoted(words ...string) string {
	list := make([]string, len(words))
	for i, word := range words {
		list[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return strings.Join(list, " ")
}

// arguments puts the user's options last, so that they win.
func (a *Array) arguments() []string {
	logs := a.logs()
	if !filepath.IsAbs(logs) {
		logs = filepath.Join(a.WorkDir, logs)
	}
	return append([]string{"--parsable", "--output=" + strings.ReplaceAll(logs, "%", "%%") + "/%A_%a.log"}, a.Options...)
}

// ranges writes ascending numbers as Slurm does: 0-3,7.
func ranges(list []int) string {
	var parts []string
	for i := 0; i < len(list); i++ {
		from := i
		for i+1 < len(list) && list[i+1] == list[i]+1 {
			i++
		}
		if parts = append(parts, strconv.Itoa(list[from])); i > from {
			parts[len(parts)-1] += "-" + strconv.Itoa(list[i])
		}
	}
	return strings.Join(parts, ",")
}

// SplitOptions cuts options for sbatch into words, at the spaces outside quotes.
// Nothing is expanded.
func SplitOptions(text string) ([]string, error) {
	var words []string
	var word strings.Builder
	var quote rune
	for _, c := range text + " " {
		switch {
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		case quote != 0 || !unicode.IsSpace(c):
			word.WriteRune(c)
		case word.Len() > 0:
			words = append(words, word.String())
			word.Reset()
		}
	}
	switch {
	case quote != 0:
		return nil, errors.New("a quote is not closed")
	case len(words) == 0 || !strings.HasPrefix(words[0], "-"):
		return nil, errors.New("give options of sbatch, such as --time=2:00:00")
	}
	for _, word := range words {
		if name, _, _ := strings.Cut(word, "="); slices.Contains([]string{"--array", "--wrap", "--wait", "-W"}, name) || strings.HasPrefix(word, "-a") {
			return nil, fmt.Errorf("%s is Lindley's to set; --shards gives the size of the array", name)
		}
	}
	return words, nil
}

package scenarios

import (
	"cmp"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/internal/tree"
	"github.com/lindley-sim/lindley/scenarios/internal/build"
	"github.com/lindley-sim/lindley/scenarios/internal/grammar"
	"github.com/lindley-sim/lindley/sim/result"
)

// scenario builds the scenario, with the parameters in set replaced.
func (f *file) scenario(set map[string]string) (*Scenario, error) {
	if problem := cmp.Or(checkVersion(f.root), grammar.CheckKey(f.root, "params")); problem != nil {
		return nil, f.error(problem, nil)
	}
	b := build.New(f.root, set)
	// A bad parameter may be the cause of a bad word, so it is reported first.
	if problem := grammar.Check(f.root, b.Keyword); problem != nil && (b.Err == nil || f.root.Get("params") == nil) {
		return nil, f.error(problem, nil)
	}
	if b.Err != nil {
		return nil, f.error(b.Err, set)
	}
	base := filepath.Base(f.path)
	s := &Scenario{
		Name:     cmp.Or(f.root.Get("name").String(), strings.TrimSuffix(base, filepath.Ext(base))),
		About:    readAbout(b, f.root.Get("about")),
		TimeUnit: b.Unit.String(),
		Params:   b.Params,
		Run:      readRun(b, f.root.Get("run")),
		Trace:    f.readTrace(b, f.root.Get("trace")),
		file:     f, set: set, builder: b,
	}
	s.readModel()
	s.readExpects(f.root.Get("expect"))
	if b.Err != nil {
		return nil, f.error(b.Err, set)
	}
	return s, nil
}

// checkVersion comes before all else, since a later format may have keys that
// this one lacks.
func checkVersion(root *tree.Node) *tree.Error {
	n := root.Get("version")
	switch version, err := strconv.ParseFloat(n.String(), 64); {
	case root.Kind != tree.Mapping:
		return root.Errorf("this is not a scenario, which starts with version: 1; if it is a trace, give it to replay")
	case n == nil || version == 1:
		return nil
	case err == nil && version > 1:
		return n.Errorf("the file has version %s of the format, and this release reads version 1; update Lindley", n)
	}
	return n.Errorf("version must be 1")
}

func readRun(b *build.Builder, n *tree.Node) Run {
	b.Exclusive(n, "jobs", "duration")
	b.Exclusive(n, "warmup", "warmup_jobs")
	r := Run{
		Replications: int(min(b.Whole(n, "replications", 0, 1), math.MaxInt32)),
		Jobs:         b.Whole(n, "jobs", 0, 1),
		Duration:     b.Constant(n, "duration", 0),
		Precision:    b.Constant(n, "precision", 0),
		WarmUp:       result.Of(b.Constant(n, "warmup", math.NaN())),
	}
	// A seed may have more digits than an expression can hold.
	var err error
	if r.Seed, err = strconv.ParseUint(n.Get("seed").String(), 10, 64); err != nil {
		r.Seed = uint64(b.Whole(n, "seed", 1, 0))
	}
	if jobs := b.Whole(n, "warmup_jobs", -1, 0); jobs >= 0 {
		r.WarmUpJobs = result.Of(float64(jobs))
	}
	require := func(key string, x float64, ok bool, what string) {
		if n.Get(key) != nil && (!ok || math.IsInf(x, 0)) {
			b.Fail(n.Get(key), "%s must be %s, not %v", key, what, x)
		}
	}
	require("duration", r.Duration, r.Duration > 0, "a finite time above 0")
	require("precision", r.Precision, r.Precision > 0 && r.Precision < 1, "between 0 and 1, such as 0.01 for 1%")
	require("warmup", r.WarmUp.Float(), r.WarmUp.Float() >= 0, "a finite time, 0 or more")
	return r
}

func (f *file) readTrace(b *build.Builder, n *tree.Node) Trace {
	path := n.String()
	if name, ok := strings.CutPrefix(path, cataloguePrefix); ok {
		text, err := catalogue.ReadFile("catalogue/" + name)
		if err != nil {
			b.Fail(n, "the catalogue has no trace %q; give the path of a file", name)
		}
		return Trace{Path: path, Text: string(text)}
	}
	switch {
	case n == nil:
		return Trace{}
	case path == "":
		b.Fail(n, "trace is empty; give the path of a file")
	case strings.Contains(path, "\n"):
		return Trace{Path: f.place(n.Line) + " (trace)", Text: n.Text}
	case path != "-" && !filepath.IsAbs(path):
		path = filepath.Join(filepath.Dir(f.path), path)
	}
	return Trace{Path: path}
}

func readAbout(b *build.Builder, n *tree.Node) About {
	source := n.Get("source")
	about := About{
		Question: n.Get("question").String(),
		Subject:  n.Get("subject").String(),
		Command:  n.Get("command").String(),
		Source:   Source{source.Get("authors").String(), source.Get("title").String(), int(b.Whole(source, "year", 0, 0))},
	}
	for _, c := range n.Get("corrections").Elements() {
		about.Corrections = append(about.Corrections, Correction{c.Get("what").String(), c.Get("printed").String(), c.Get("correct").String()})
	}
	return about
}

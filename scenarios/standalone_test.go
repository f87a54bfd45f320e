package scenarios

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios/internal/models"
)

func TestAModelHasItsDefaultsAsParameters(t *testing.T) {
	s, err := Parse("m.yaml", []byte("version: 1\nmodel: cache\nparams: {size: 32768, sets: size / line / ways}"), map[string]string{"ways": "4"})
	require.NoError(t, err)
	require.Nil(t, s.Model)
	require.Equal(t, 128.0, s.Params["sets"].Number)
	require.Equal(t, "lru", s.Params["replacement"].Word)
}

func TestFaultsOfAModelAreFoundAtTheirLine(t *testing.T) {
	const links = "model: failsafe_routing\ntables:\n  links:\n    - [0, 1, 1, 1]\n"
	for text, want := range map[string]string{
		"model: cash":                                        `:2: there is no model "cash"; did you mean "cache"`,
		"model: cache\nclasses: {a: }":                       ":3: model and classes cannot both be given",
		"model: cache\nparams:\n  wayz: 2":                   `:4: the model cache has no parameter "wayz", and nothing else uses it; did you mean "ways"`,
		"model: cache\nparams:\n  ways: 2.5":                 ":4: ways must be a whole number",
		"model: cache\nparams:\n  ways: many":                ":4: ways must be a whole number",
		"model: cache\nparams: {replacement: 3}":             `:3: there is no replacement "3"`,
		"model: cache\nparams: {sets: 1e6}":                  "more entries than the limit",
		"model: cache\nparams: {source: markov}":             "need a square table",
		"model: cache\ntables: {weight: [1]}":                `:3: the model cache has no table "weight"`,
		"model: cache\ntables: {weights: [1, -1]}":           ":3: independent references need a weight of 0 or more",
		"model: cache\nexpect: {metric: cost, value: 1}":     `:3: there is no metric "cost"`,
		"model: cache\ntables: {transitions: [[1,0],[0,1]]}": "to address 1 and back",
		"model: cache\ntables: {transitions: [[1,1],[0,1]]}": "these add up to 2",
		"model: checkpoints\ntrace: a.din":                   ":3: the model checkpoints takes no trace",
		"model: checkpoints\nparams: {short: 1e-9}":          "lengthen the intervals",
		"model: failsafe_routing":                            ":2: the model needs its links",
		links + "    - [1, 0, 2, 2]":                         ":6: nodes 1 and 0 are linked twice",
		links + "    - [1, 2, 1]":                            ":6: each row of links must be a list of 4 numbers",
		links + "    - [1, 2, 1, 0]":                         ":6: the weight and the delay",
		links + "    - [2, 3, 1, 1]":                         "node 2 has no path to the sink",
		links + "  outages: [[0, 2, 1, 2]]":                  ":6: an outage needs the two ends of a link",
		links + "  outages: [[0, 1, 1e15, inf]]":             "the warm-up alone would take",
		links + "  sons: [[0, 1]]":                           ":6: each node but the sink has one son",
		"tables: {a: [1]}\nclasses: {a: }":                   ":2: tables are for a scenario that names a model",
	} {
		_, err := Parse("m.yaml", []byte("version: 1\n"+text), nil)
		require.ErrorContains(t, err, want, text)
	}
}

func TestNoValueOfAParameterMakesAModelPanic(t *testing.T) {
	for _, name := range models.Names() {
		kind, _ := models.Find(name)
		text := "version: 1\nmodel: " + name
		if name == "failsafe_routing" {
			text += "\ntables: {links: [[0, 1, 1, 1]]}"
		}
		base, err := Parse("m.yaml", []byte(text), nil)
		require.NoError(t, err)
		for _, p := range kind.Params {
			for _, value := range []string{"0", "1", "-1", "0.5", "1e-300", "1e300", "inf", "word"} {
				if s, err := base.With(map[string]string{p.Name: value}); err == nil {
					s.Standalone.WarmUp()
					for _, row := range s.Standalone.Solve(t.Context()).Rows {
						require.GreaterOrEqual(t, row.Value.Float(), 0.0, "%s with %s=%s: %s", name, p.Name, value, row.Metric)
					}
				}
			}
		}
	}
}

package scenarios

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/require"
)

func TestErrorsNameTheLineAndTheCause(t *testing.T) {
	const step = "      - use: cpu\n"
	for _, c := range []struct {
		text string
		line int
		want string
	}{
		{"", 1, "the file is empty"},
		{"arrival,service\n0,1\n", 1, "this is not a scenario"},
		{edit("version: 1\n", ""), 1, `needs the key "version"`},
		{edit("version: 1", "version: 2\nnovelty: 1"), 1, "update Lindley"},
		{edit("stations:", "staions:"), 3, `unknown key "staions" in a scenario; did you mean "stations"?`},
		{edit("{servers: servers", "{sevrers: servers"), 4, `did you mean "servers"?`},
		{edit("mean: 1", "maen: 1"), 4, `did you mean "mean"?`},
		{edit("dist: exp", "dist: exponential"), 4, `did you mean "exp"?`},
		{edit("dist: exp, mean", "dist: expo, Mean"), 4, `did you mean "exp"?`},
		{edit("mean: 1", "mean: 100/s"), 4, "mean cannot be 100/s, which is a rate"},
		{edit("rate: rate", "rate: 20ms"), 9, "rate cannot be 20ms, which is a time; write 1/20ms"},
		{edit("{dist: exp, mean: 1}", "exp(10ms)"), 4, "write {dist: exp, mean: 10ms} for an exponential"},
		{edit("dist: exp, ", ""), 4, `needs the key "dist"`},
		{edit("size: 4", "size=4"), 6, "a colon, a space"},
		{edit("size: 4}", "size: 4"), 6, "close the {"},
		{edit("mean: 1", "mean: 1, rate: 1"), 4, "exp takes mean, or else rate"},
		{edit("dist: exp", "dist: gamma"), 4, "gamma takes mean and scv"},
		{edit("mean: 1", "mean: -1"), 4, "mean must be"},
		{edit("dist: exp", "dist: erlang, k: 1.5"), 4, "k must be a whole number"},
		{edit("mean: 1", "mean: 1,000"), 4, "thousands or decimals"},
		{edit("mean: 1", "mean: 1, 5"), 4, "mean"},
		{edit("mean: 1", "mean: [1, 2]"), 4, "mean must be a number or an expression, not a list"},
		{edit("mean: 1", "mean: "), 4, "mean has no value"},
		{edit("mean: 1", "mean: max(1, rate)"), 4, "quote this expression"},
		{edit("exp, mean: 1", "empirical, values: [rate > 1 ? 2 : 3]"), 4, "quote this expression"},
		{edit("mean: 1", "mean: rate>1?2:3, x: 1"), 4, "unknown key"},
		{edit("    steps:", "    priority: rate > 1 ? 2 : 3\n    steps:"), 10, "quote this expression"},
		{edit("    steps:", "\tsteps:"), 10, "not tabs"},
		{edit("mean: 1", "mean: 5m"), 4, "min"},
		{edit("mean: 1", "mean: policy"), 4, `the parameter policy is the word "fcfs"`},
		{edit("mean: 1", `mean: jobs("cpx")`), 4, `did you mean "cpu"?`},
		{edit("rate: rate", "rate: rte"), 9, `did you mean "rate"?`},
		{edit("rate: rate", "rate: -1"), 9, "rate must be"},
		{edit("rate: rate", "rate: 1, every: 1"), 9, "rate and every cannot both be given"},
		{edit("rate: rate", "rate: 1, rate: 2"), 9, "given twice"},
		{edit("arrivals: {rate: rate}", "arrivals: 5"), 9, "such as {rate: 5}"},
		{edit("arrivals: {rate: rate}", "terminals: {count: 2.5}"), 9, "count must be a whole number"},
		{edit("arrivals: {rate: rate}", "terminals: {count: 1e12}"), 9, "count of terminals"},
		{edit("policy: fcfs", "policy: fcfs, time: 1"), 2, "time"},
		{edit("rate: 0.5, servers: 1", "rate: servers, servers: 2 * rate"), 2, "in a circle (rate, servers, rate)"},
		{edit("size: 4", "size: 4, admission: ps"), 6, `there is no admission "ps"`},
		{edit("memory", "system"), 6, "reserved"},
		{edit("memory", "cpu"), 6, "used twice"},
		{edit("use: cpu", "use: cpus"), 11, `there is no station "cpus"; did you mean "cpu"?`},
		{edit("use: cpu", "use: memory"), 11, "take it with hold"},
		{edit("use: cpu", "usee: cpu"), 11, `did you mean "use"?`},
		{edit("use: cpu", "cpu"), 11, "such as {use: cpu}"},
		{edit("use: cpu", "become: wbe"), 11, `did you mean "web"?`},
		{oneQueue + "        delay: 1\n", 12, "cannot be both use and delay"},
		{oneQueue + "      - hold: memory\n" + step, 12, `needs the key "steps"`},
		{oneQueue + "      - repeat: 2\n        steps:\n          - {hold: memory, units: 5, steps: []}\n", 14, "more units"},
		{oneQueue + "      - choose: [{p: 0.5}, {p: 0.6}]\n" + step, 12, "add up to 1.1"},
		{oneQueue + "      - walk:\n          start: cpu\n          routes:\n            cpu: {done: 0.5}\n", 15, "add up to 0.5"},
		{oneQueue + "      - walk:\n          start: cpu\n          routes:\n            cpu: cpu\n", 15, "never reach done"},
		{oneQueue + "      - walk: {start: cpu, routes: {cpu: {don: 1}}}\n", 12, `did you mean "done"?`},
		{edit("{servers: servers", "{count: 2", "use: cpu", "use: cpu[3]"), 11, "members 1 to 2"},
		{edit("{servers: servers", "{count: 2", "use: cpu", "{use: cpu[1]}"), 11, "quote this expression"},
		{edit("{servers: servers", "{count: 1e9"), 4, "limit of 10000"},
		{edit("{servers: servers", "{count: 1e4", "    steps:", "    count: 1e4\n    steps:"), 12, "groups written out"},
		{edit("size: 4", "size: 4, count: 2") + "      - {hold: memory, steps: []}\n", 12, "name one member"},
		{edit("{servers: servers", "{rpm: 7200"), 4, "only with device: disk"},
		{edit("{servers: servers", "{device: dsik"), 4, `did you mean "disk"?`},
		{edit("discipline: policy", "discipline: look"), 4, "needs device: disk"},
		{edit("discipline: policy", "quantum: 1"), 4, "name the discipline too"},
		{edit("discipline: policy", "discipline: round_robin"), 4, "needs a quantum"},
		{edit("use: cpu", "{use: cpu, size: 1}"), 11, "takes no size"},
		{edit("rate: rate", "rate: {table: {0: 1, 5: 2, 3: 1}}"), 9, "in order"},
		{edit("rate: rate", "rate: {table: {0: 1, 5: 2}, period: 5}"), 9, "beyond the last point"},
		{edit("mean: 1", `rate: jobs("cpu")`) + "      - {use: cpu, service: 1}\n", 12, "every visit"},
		{edit("exp, mean: 1", "phase_type, initial: [1, 0], rates: [[-1], [1, 0, -1]]"), 4, "each needs 2 numbers"},
		{oneQueue + "      - set: {pages: 1}\n", 12, "job.pages"},
		{oneQueue + "      - await: rate > 0\n", 12, "a condition that can change"},
		{edit("servers: 1", "servers: 2 * rate") + "      - set: {rate: 1}\n", 2, "worked out once"},
		{oneQueue + "controllers:\n  c:\n    set: {rate: 1}\n    every: 0\n", 15, "never move"},
		{oneQueue + "run: {warmup_jobs: -1}\n", 12, "0 or more"},
		{oneQueue + "time_unit: fortnight\n", 12, "no time unit"},
		{oneQueue + "run: {jobs: 10, duration: 1h}\n", 12, "keep one"},
		{oneQueue + "run: {jobs: 0}\n", 12, "1 or more"},
		{oneQueue + "run: {jobs: time}\n", 12, "cannot change as the model runs"},
		{oneQueue + "run: {precision: 5}\n", 12, "0.01 for 1%"},
		{oneQueue + "run: {duration: inf}\n", 12, "finite"},
		{oneQueue + "expect: [{metric: througput, value: 1}]\n", 12, `did you mean "throughput"?`},
		{oneQueue + "expect: [{metric: throughput}]\n", 12, "a metric and a value"},
		{oneQueue + "expect: [{metric: wait_cdf, value: 1}]\n", 12, "with at"},
		{oneQueue + "expect: [{metric: throughput, value: 1, class: wbe}]\n", 12, `did you mean "web"?`},
		{oneQueue + "expect: [{metric: throughput, value: 1, resource: cup}]\n", 12, `did you mean "cpu"?`},
		{oneQueue + "expect: [{metric: throughput, value: 1, tolerance: -1}]\n", 12, "0 or more"},
		{oneQueue + "expect: [{metric: throughput, value: 1, params: {rte: 1}}]\n", 12, `did you mean "rate"?`},
		{oneQueue + "run: *short\n", 12, "no anchor"},
		{oneQueue + "---\nversion: 1\n", 13, "second document"},
		{oneQueue + "name: \x1b[31m\n", 12, "control character"},
		{oneQueue + "name: " + strings.Repeat("[", 100_000), 12, "limit of 100 levels"},
		{oneQueue + "name:\n" + strings.Repeat("- ", 100_000), 13, "limit of 100 levels"},
		{oneQueue + strings.Repeat("#", 5<<20), 1, "limit of 4 MiB"},
		{oneQueue + strings.Repeat("k", 201) + ": 1\n", 12, "limit of 200 characters"},
		{strings.Repeat("k: 1\n", 10_001), 10_001, "limit of 10000 keys"},
		{aliasBomb(), 7, "aliases expanded"},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := Parse("m.yaml", []byte(c.text), nil)
			require.ErrorContains(t, err, c.want)
			require.Regexp(t, fmt.Sprintf(`^m\.yaml:%d: [^\n]+$`, c.line), err.Error())
		})
	}
}

func aliasBomb() string {
	text := "a0: &a0 1\n"
	for i := range 20 {
		text += fmt.Sprintf("a%d: &a%[1]d [%s1]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 10))
	}
	return text
}

func utf16Bytes(text string, low, high int) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		var pair [2]byte
		pair[low], pair[high] = byte(unit), byte(unit>>8)
		data = append(data, pair[:]...)
	}
	return string(data)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	plain := edit("web", "café")
	want := parsed(t, plain)
	for name, text := range map[string]string{
		"byte-order mark":   "\ufeff" + plain,
		"UTF-16":            utf16Bytes("\ufeff"+plain, 0, 1),
		"UTF-16 big-endian": utf16Bytes("\ufeff"+plain, 1, 0),
		"UTF-16, no mark":   utf16Bytes(plain, 0, 1),
		"Windows-1252":      edit("web", "caf\xe9"),
		"CRLF":              strings.ReplaceAll(plain, "\n", "\r\n"),
		"CR":                strings.ReplaceAll(plain, "\n", "\r"),
		"no last line end":  strings.TrimSpace(plain),
		"blank lines":       strings.ReplaceAll(plain, "\n", "  \n\n"),
		"no-break spaces":   strings.ReplaceAll(plain, " ", "\u00a0"),
		"document marks":    "%YAML 1.2\n---\n" + plain + "...\n",
		"leading comment":   "# A queue\n---\n" + plain + "---\n",
		"Markdown fence":    "```yaml\n" + plain + "```\n",
		"decimal comma":     strings.Replace(plain, "0.5", "0,5", 1),
		"quoted numbers":    strings.NewReplacer("0.5", `"0.5"`, "version: 1", "version: '1'").Replace(plain),
		"a spaced unit":     strings.Replace(plain, "mean: 1", "mean: 1000 ms", 1),
		"a time in parts":   strings.Replace(plain, "mean: 1", "mean: 0 min 0.5 s 500ms", 1),
		"a clock's time":    strings.Replace(plain, "mean: 1", "mean: 0:00:01", 1),
		"capital words":     strings.NewReplacer("exp", "Exp", "discipline: policy", "discipline: FCFS").Replace(plain),
		"merged mappings":   strings.Replace(plain, "{size: 4}", "{<<: &m {size: 2}, size: 4}", 1),
		"JSON": `{"version":1,"params":{"rate":0.5,"servers":1,"policy":"fcfs"},"pools":{"memory":{"size":4}},
	"stations":{"cpu":{"servers":"servers","discipline":"policy","service":{"dist":"exp","mean":1}}},
	"classes":{"caf\u00e9":{"arrivals":{"rate":"rate"},"steps":[{"use":"cpu"}]}}}`,
	} {
		t.Run(name, func(t *testing.T) {
			got := parsed(t, text)
			require.Equal(t, want.Model, got.Model)
			require.Equal(t, want.Params, got.Params)
		})
	}
}

func FuzzParse(f *testing.F) {
	f.Add(oneQueue)
	for _, name := range []string{"central-server", "m2", "memory-categories", "slotted-channel", "timesharing"} {
		text, _ := catalogued(name)
		f.Add(string(text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := Parse("m.yaml", []byte(text), nil)
		if err != nil {
			require.Regexp(t, `^m\.yaml:\d+: `, err.Error())
			return
		}
		if s.Standalone == nil {
			require.NoError(t, s.Model.Check())
		}
	})
}

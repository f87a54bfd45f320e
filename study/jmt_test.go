package study_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/scenarios"
)

// These write the parts of a model as JMT's simulator saves them.

func jParam(name, class string, inner ...string) string {
	return fmt.Sprintf(`<subParameter name=%q classPath="jmt.engine.%s">%s</subParameter>`, name, class, strings.Join(inner, ""))
}

func jValue(name string, value any) string {
	return jParam(name, "Double", fmt.Sprintf("<value>%v</value>", value))
}

// jEach gives a parameter an entry for the classes A, B and so on.
func jEach(name string, entries ...string) string {
	for i := range entries {
		entries[i] = fmt.Sprintf("<refClass>%c</refClass>%s", 'A'+i, entries[i])
	}
	return jParam(name, "Object", entries...)
}

func jSection(class string, params ...string) string {
	for i, p := range params {
		params[i] = "<parameter" + strings.TrimSuffix(strings.TrimPrefix(p, "<subParameter"), "</subParameter>") + "</parameter>"
	}
	return fmt.Sprintf("<section className=%q>%s</section>", class, strings.Join(params, ""))
}

func jDist(family string, settings ...any) string {
	var values []string
	for i := 0; i < len(settings); i += 2 {
		values = append(values, jValue(settings[i].(string), settings[i+1]))
	}
	return jParam("", "ServiceTimeStrategy", jParam("", family), jParam("distrPar", family+"Par", values...))
}

func jExp(rate float64) string { return jDist("Exponential", "lambda", rate) }

func jRouter(strategy string, shares ...any) string {
	var entries []string
	for i := 0; i < len(shares); i += 2 {
		entries = append(entries, jParam("", "EmpiricalEntry", jValue("stationName", shares[i]), jValue("probability", shares[i+1])))
	}
	one := jParam("", strategy, jParam("", "EmpiricalEntry", entries...))
	return jSection("Router", jEach("RoutingStrategy", one, one))
}

func jNode(name string, sections ...string) string {
	all := strings.Join(sections, "")
	if !strings.Contains(all, `"Router"`) && !strings.Contains(all, `"Fork"`) {
		all += jRouter("RandomStrategy")
	}
	return fmt.Sprintf("<node name=%q>%s</node>", name, all)
}

func jQueue(size int, drop, put string) string {
	return jSection("Queue", jValue("size", size), jEach("dropStrategies", jValue("", drop), jValue("", drop)),
		jEach("QueuePutStrategy", jParam("", put), jParam("", put)))
}

func jServer(servers int, laws ...string) string {
	return jSection("Server", jValue("maxJobs", servers), jEach("ServiceStrategy", laws...))
}

func jStation(name string, laws ...string) string {
	return jNode(name, jQueue(-1, "drop", "TailStrategy"), jServer(1, laws...))
}

func jDelay(name string, laws ...string) string {
	return jNode(name, jSection("Delay", jEach("ServiceStrategy", laws...)))
}

// jOpen declares a class for each law of arrival, the later of higher priority, with a source and a sink.
func jOpen(laws ...string) string {
	text := ""
	for i := range laws {
		text += fmt.Sprintf(`<userClass name="%c" priority="%d" referenceSource="in" type="open"/>`, 'A'+i, i)
	}
	return text + jNode("in", jSection("RandomSource", jEach("ServiceStrategy", laws...))) + `<node name="out"><section className="JobSink"/></node>`
}

// jModel joins the parts, and connects the nodes along paths such as "in>cpu>out".
func jModel(paths string, parts ...string) string {
	for path := range strings.FieldsSeq(paths) {
		names := strings.Split(path, ">")
		for i := range names[1:] {
			parts = append(parts, fmt.Sprintf("<connection source=%q target=%q/>", names[i], names[i+1]))
		}
	}
	return `<?xml version="1.0" encoding="ISO-8859-1"?><archive><sim>` + strings.Join(parts, "") + "</sim></archive>"
}

func jRegion(size int, drop bool, nodes ...string) string {
	return fmt.Sprintf(`<blockingRegion name="region"><regionNode nodeName="%s"/><globalConstraint maxJobs="%d"/><dropRules dropThisClass="%v"/></blockingRegion>`,
		strings.Join(nodes, `"/><regionNode nodeName="`), size, drop)
}

func jmva(classes, stations string) string {
	return "<model><parameters><classes>" + classes + "</classes><stations>" + stations + "</stations></parameters></model>"
}

// jmvaStation takes a service time and a number of visits for each class.
func jmvaStation(kind, name string, demands ...any) string {
	var times, visits string
	for i := 0; i < len(demands); i += 2 {
		times += fmt.Sprintf(`<servicetime customerclass="%c">%v</servicetime>`, 'A'+i/2, demands[i])
		visits += fmt.Sprintf(`<visit customerclass="%c">%v</visit>`, 'A'+i/2, demands[i+1])
	}
	return fmt.Sprintf("<%s name=%q><servicetimes>%s</servicetimes><visits>%s</visits></%[1]s>", kind, name, times, visits)
}

func TestJMTModelsGiveTheirKnownValues(t *testing.T) {
	fifo, null := jQueue(-1, "drop", "TailStrategy"), jValue("", "null")
	for name, c := range map[string]struct{ model, expect string }{
		"a central server with a region": {jModel("users>cpu>drum>cpu cpu>disk>cpu>users",
			`<userClass name="A" customers="100" referenceSource="users" type="closed"/>`, jDelay("users", jExp(1./13)),
			jNode("cpu", fifo, jServer(1, jExp(100)), jRouter("EmpiricalStrategy", "users", 0.1, "drum", 0.2, "disk", 0.7)),
			jStation("drum", jExp(25)), jStation("disk", jExp(40)), jRegion(4, false, "cpu", "drum", "disk"),
		), "{metric: throughput, value: 5.16534}"},
		"a region that drops": {
			jModel("in>all>out", jOpen(jExp(1)), jDelay("all", jExp(1)), jRegion(2, true, "all")), "{metric: loss_ratio, value: 1/5}",
		},
		"a cycle without a delay": {jModel("a>b>a",
			`<userClass name="A" customers="3" referenceSource="a" type="closed"/>`, jStation("a", jExp(1)), jStation("b", jExp(1)),
		), "{metric: throughput, value: 3/4}"},
		"feedback": {
			jModel("in>a>a>out", jOpen(jExp(1)), jStation("a", jExp(4))), "{metric: response_mean, value: 1.000}",
		},
		"priorities": {jModel("in>cpu>out", jOpen(jExp(0.25), jExp(0.25)),
			jNode("cpu", jQueue(-1, "drop", "TailStrategyPriority"), jServer(1, jExp(1), jExp(1))),
		), "{class: B, metric: wait_mean, value: 2/3}"},
		"a fork": {jModel("in>fork>a>join>out fork>b>join", jOpen(jExp(1)), jDelay("a", jExp(1)), jDelay("b", jExp(1)),
			jNode("fork", fifo, jSection("Fork", jValue("jobsPerLink", 2), jValue("block", -1))), jNode("join", jSection("Join")),
		), "{metric: response_mean, value: 25/12}"},
		"round robin": {jModel("in>r>a>out r>b>out", jOpen(jDist("DeterministicDistr", "t", 1)), jNode("r", fifo, jRouter("RoundRobinStrategy")),
			jStation("a", jDist("DeterministicDistr", "t", 1.5)), jStation("b", jDist("DeterministicDistr", "t", 1.7)),
		), "{metric: response_mean, value: 1.600}"},
		"a class switch": {jModel("in>switch>a>out", jOpen(jExp(1), null), jDelay("a", jExp(1), jExp(0.2)),
			jNode("switch", jSection("ClassSwitch", jEach("matrix", jEach("row", jValue("", 0.75), jValue("", 0.25)), jEach("row", jValue("", 0), jValue("", 1))))),
		), "{metric: response_mean, value: 2.000}, {class: B, resource: a, metric: throughput, value: 0.2500}"},
		"distributions": {jModel("in>a>b>c>d>e>f>g>out", jOpen(jDist("MMPP2Distr", "lambda0", 1, "lambda1", 4, "sigma0", 1, "sigma1", 2)),
			jDelay("a", jDist("Erlang", "alpha", 2, "r", 3)), jDelay("b", jDist("GammaDistr", "alpha", 2, "beta", 3)),
			jDelay("c", jDist("HyperExp", "p", 0.2, "lambda1", 1, "lambda2", 2)), jDelay("d", jDist("Pareto", "alpha", 5, "k", 2)),
			jDelay("e", jDist("Lognormal", "mu", 0.5, "sigma", 0.5)), jDelay("f", jDist("Weibull", "alpha", 2, "r", 2)),
			jDelay("g", jDist("Uniform", "min", 1, "max", 2)),
		), "{metric: throughput, value: 2.000}, {metric: response_mean, value: 1.5 + 6 + 0.6 + 2.5 + exp(0.625) + sqrt(pi) + 1.5}"},
		"two chains for JMVA": {jmva(`<closedclass name="A" population="2"/><closedclass name="B" population="2"/>`,
			jmvaStation("listation", "a", 0.4, 2.5, 3, 1)+jmvaStation("listation", "b", 2, 1, 1, 1)+jmvaStation("delaystation", "c", 4, 1, 2, 1),
		), "{class: A, metric: throughput, value: 0.205703}, {class: B, metric: throughput, value: 0.207739}"},
		"a load-dependent station for JMVA": {jmva(`<closedclass name="A" population="4"/>`,
			jmvaStation("listation", "a", 2, 1)+jmvaStation("listation", "b", 1, 2)+jmvaStation("ldstation", "c", "1;0.5;0.5;0.5", 3),
		), "{metric: throughput, value: 0.347216}"},
		"an open class for JMVA": {
			jmva(`<openclass name="A" rate="0.25"/>`, jmvaStation("listation", "a", 1, 2)), "{metric: response_mean, value: 4.000}",
		},
	} {
		t.Run(name, func(t *testing.T) {
			text, warnings, err := scenarios.FromJMT("m.jsimg", []byte(c.model))
			require.NoError(t, err)
			require.Empty(t, warnings)
			t.Log(string(text))
			requireKnownValues(t, string(text)+"expect: ["+c.expect+"]")
		})
	}
}

func TestJMTFeaturesThatAreLostAreNamed(t *testing.T) {
	fifo, server := jQueue(-1, "drop", "TailStrategy"), jServer(1, jExp(2))
	one := func(sections ...string) []byte {
		return []byte(jModel("in>a>out", jOpen(jExp(1)), jNode("a", sections...)))
	}
	for feature, model := range map[string][]byte{
		"BAS blocking":       one(jQueue(3, "BAS blocking", "TailStrategy"), server),
		"LJFStrategy":        one(jQueue(-1, "drop", "LJFStrategy"), server),
		"normal":             one(fifo, jServer(1, jDist("Normal", "mean", 0.5, "standardDeviation", 0.1))),
		"SwitchoverStrategy": one(fifo, jSection("Server", jValue("maxJobs", 1), jEach("ServiceStrategy", jExp(2)), jEach("SwitchoverStrategy", jExp(9)))),
		"PowerOfKRoutingStrategy": []byte(jModel("in>r>a>out r>out", jOpen(jExp(1)),
			jNode("r", fifo, jRouter("PowerOfKRoutingStrategy")), jStation("a", jExp(2)))),
	} {
		text, warnings, err := scenarios.FromJMT("m.jsimg", model)
		require.NoError(t, err)
		require.Len(t, warnings, 1)
		require.Contains(t, warnings[0], feature)
		require.Contains(t, string(text), "# "+warnings[0])
	}
	for feature, model := range map[string][]byte{
		"Replayer":              one(fifo, jServer(1, jDist("Replayer"))),
		"LoadDependentStrategy": one(fifo, jServer(1, jParam("", "LoadDependentStrategy"))),
		"Firing":                one(jSection("Firing")),
		"not a number":          one(fifo, jServer(1, jDist("Exponential", "lambda", "fast"))),
		"rate must be above 0":  one(fifo, jServer(1, jExp(-1))),
		"leads nowhere":         []byte(jModel("in>a", jOpen(jExp(1)), jStation("a", jExp(2)))),
		"unexpected EOF":        one(fifo, server)[:400],
	} {
		_, _, err := scenarios.FromJMT("m.jsimg", model)
		require.ErrorContains(t, err, feature)
	}
	for _, other := range []string{"", "arrival,service\n", "<html></html>"} {
		_, _, err := scenarios.FromJMT("m.csv", []byte(other))
		require.ErrorContains(t, err, "not a JMT model")
	}
}

func TestRealJMTModels(t *testing.T) {
	folder := os.Getenv("LINDLEY_TRACES")
	if folder == "" {
		t.Skip("LINDLEY_TRACES is not set")
	}
	for name, expect := range map[string]string{
		"open_1class_1stat_mm1k.jsimg":    "expect: [{values: {jobs_mean: 4.276904, loss_ratio: 0.043732}}]",
		"open_1class_1stat_mg1fcfs.jsimg": "expect: [{kind: exact, metric: response_mean, value: 1.750000}]",
		"closed_1class_2stat.jsimg":       "expect: [{metric: throughput, value: 0.996933}]",
		"closed_2class_2stat.jsimg":       "expect: [{metric: utilization, value: 1.000}]",
		"rails-whatif.jmva":               "  - {params: {users: 12}, metric: throughput, value: 2.944120}",
	} {
		t.Run(name, func(t *testing.T) {
			data, err := os.ReadFile(filepath.Join(folder, "jmt", name))
			require.NoError(t, err)
			text, _, err := scenarios.FromJMT(name, data)
			require.NoError(t, err)
			requireKnownValues(t, string(text)+expect)
		})
	}
}

func FuzzJMT(f *testing.F) {
	f.Add(jModel("in>f>a>j>a>out f>j", jOpen(jExp(1)), jStation("a", jExp(4)), jRegion(2, true, "a"),
		jNode("f", jSection("Fork", jValue("jobsPerLink", 1))), jNode("j", jSection("Join"), jRouter("RoundRobinStrategy"))))
	f.Add(jModel("in>a>a>out", jOpen(jExp(1)), jStation("a", jExp(4))))
	f.Add(jmva(`<closedclass name="A" population="4"/>`, jmvaStation("ldstation", "c", "1;0.5", 3)))
	f.Fuzz(func(t *testing.T, model string) {
		if text, _, err := scenarios.FromJMT("m", []byte(model)); err == nil {
			_, err = scenarios.Parse("m", text, nil)
			require.NoError(t, err)
		}
	})
}

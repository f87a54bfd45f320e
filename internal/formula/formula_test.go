package formula

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/internal/units"
)

func openScope() Scope {
	return Scope{
		Constants: map[string]float64{"users": 40, "count": 3, "h": 2, "e1": 5},
		Job:       true, Time: true, Functions: []string{"jobs", "queue"}, Variables: []string{"x", "y"},
	}
}

func TestConstants(t *testing.T) {
	inf := math.Inf(1)
	for text, want := range map[string]float64{
		"12": 12, " 010 ": 10, ".5": 0.5, "5.": 5, "1e3": 1000, "2.5E-1": 0.25, "1_000": 1000, "-3": -3, "+3": 3,
		"99999999999999999999": 1e20, "inf": inf, "-Inf": -inf, ".inf": inf, "1/0": inf, "1/inf": 0, "pi": math.Pi,
		"7/2": 3.5, "1+2*3": 7, "(1+2)*3": 9, "8-2-1": 5, "2^3^2": 512, "-2**2": -4, "2^-1": 0.5, "7.5%2": 1.5, "-1 % 24": 23,
		"25ms": 0.025, "25 ms": 0.025, "3min": 180, "1h30min": 5400, "1.5d": 129600, "2µs": 2e-6, "1e3ms": 1, "2*500ms+1": 2,
		"100/s": 100, "120/min": 2, "1/50ms": 20, "6/min(2, 3)": 3, "6/h": 3, "2h": 7200, "e1": 5,
		"users/count": 40. / 3, "min(4, users, 2)": 2, "max(1, 2)": 2, "abs(-2)": 2, "floor(-1.5)": -2, "ceil(1.2)": 2,
		"round(2.5)": 3, "sqrt(16)": 4, "exp(0)": 1, "log(1)": 0, "log2(8)": 3, "log10(0.001)": -3, "pow(10, 3)": 1000,
		"sin(pi/2)": 1, "cos(pi)": -1, "1 < 2": 1, "2 <= 1": 0, "2 >= 2": 1, "1 > 2": 0, "1 == 1": 1, "1 != 1": 0, "1 < 2 < 2": 0,
		"2 and 3": 1, "0 || 0": 0, "0 or 7": 1, "not 3": 0, "!(1 > 2)": 1, "true": 1, "users > 9?.5:2": 0.5,
		"0 ? 1 : 0 ? 2 : 3": 3, "if users > 50 { 1 } else { 2 }": 2, "1 ? 4 : job.size": 4, "0 ? 0/0 : 1": 1,
		"piecewise(7.9, 1, 8, 2, 17, 3)": 1, "piecewise(8, 1, 8, 2, 17, 3)": 2, "piecewise(inf, 1, 8, 2, 17, 3)": 3, "piecewise(0, 4)": 4,
	} {
		f, err := Compile(text, openScope())
		require.NoError(t, err, text)
		got, ok := f.Constant()
		require.True(t, ok, text)
		require.Equal(t, fmt.Sprint(want), fmt.Sprint(got), text)
	}
}

func TestTimeUnit(t *testing.T) {
	ms, _ := units.Lookup("ms")
	for text, want := range map[string]float64{"2s + 5": 2005, "50/s": 0.05, "250us": 0.25} {
		f, err := Compile(text, Scope{TimeUnit: ms})
		require.NoError(t, err)
		require.InDelta(t, want, f.Eval(nil), 0, text)
	}
}

func TestInputs(t *testing.T) {
	f, err := Compile(`job.size * jobs("disk 2ms") + job["run time"] - time / queue('cpu') + job.size + x`, openScope())
	require.NoError(t, err)
	require.Equal(t, []Input{{Field, "size"}, {"jobs", "disk 2ms"}, {Field, "run time"}, {Time, ""}, {"queue", "cpu"}, {Variable, "x"}}, f.Inputs)
	_, isConstant := f.Constant()
	require.False(t, isConstant)
	inputs := []float64{2, 3, 100, 8, 4, 1000}
	require.InDelta(t, 1106, f.Eval(inputs), 0)
	require.Zero(t, testing.AllocsPerRun(10, func() { f.Eval(inputs); f.Bounds(inputs, inputs) }))

	f, err = Compile("0.005*GeneratedTokens + time", Scope{AnyVariable: true})
	require.NoError(t, err)
	require.Equal(t, []Input{{Variable, "GeneratedTokens"}, {Variable, "time"}}, f.Inputs)
}

func TestUndefinedInputIsNeverFalse(t *testing.T) {
	for _, text := range []string{"x > 1", "x != 1", "x ? 1 : 2", "not x", "x or 1", "1 and x", "max(x, inf)", "x^0", "piecewise(x, 1, 2, 3)"} {
		f, err := Compile(text, openScope())
		require.NoError(t, err)
		require.True(t, math.IsNaN(f.Eval([]float64{math.NaN()})), text)
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                 "is empty",
		"2 * user":         `in "2 * user": unknown name "user"; did you mean "users"?`,
		"sqr(2)":           `unknown function "sqr"; did you mean "sqrt"?`,
		"len(2)":           `unknown function "len"`,
		"min(1)":           "min takes two or more numbers, not 1",
		"pow(1, 2, 3)":     "pow takes two numbers, not 3",
		"log(8, 2)":        "log takes one number, not 2",
		"5m":               `there is no time unit "m"`,
		"2users":           "or * to multiply",
		"0x10":             `there is no time unit "x"`,
		"1h30":             "each part of a time needs a unit",
		"1/d":              `unknown name "d"`,
		"1.2.3":            "is not a number",
		"1e999":            "is too large",
		"1,5":              "decimal point",
		"1 2":              "cannot stand here",
		"(1 + 2":           "ends too soon",
		"users = 3":        "compare with ==",
		"7 // 2":           "// is no operator",
		"1 in 2":           `unknown operator "in"`,
		"not users > 2":    "in brackets",
		"0/0":              "has no value",
		"sqrt(-1)":         "has no value",
		`"3"`:              "remove the quotes",
		"[1, 2]":           "only numbers",
		"1; 2":             "only numbers",
		"users.count":      "only a job has fields",
		"job":              "job needs a field",
		"job.size":         "no job at hand",
		"time":             "must not change during a run",
		`jobs("cpu")`:      "must not change during a run",
		"queue(cpu)":       `queue takes one name in quotes, as in queue("NAME")`,
		"1 ? 2 : mistaken": `unknown name "mistaken"`,

		"piecewise(1, 2, 3)":             "each further start with its value",
		"piecewise(1, 2, 5, 3, 4, 0)":    "must rise, but 4 follows 5",
		`piecewise(1, 2, queue("a"), 3)`: "must be fixed numbers",

		strings.Repeat("(", 101) + "1": "nested more than 100 deep",
		strings.Repeat("1+", 30000):    "the limit is 50000",
	} {
		_, err := Compile(text, Scope{Constants: map[string]float64{"users": 1}, Functions: []string{"queue"}})
		require.ErrorContains(t, err, want, text)
	}
}

func TestCheckName(t *testing.T) {
	for _, name := range []string{"users", "_a1", "größe", "min", "pi", "count"} {
		require.NoError(t, CheckName(name))
		f, err := Compile("1+"+name, Scope{Constants: map[string]float64{name: 7}})
		require.NoError(t, err)
		require.InDelta(t, 8, f.Eval(nil), 0)
	}
	for _, name := range []string{"", "job", "time", "inf", "in", "true", "2a", "a-b", "a b"} {
		require.Error(t, CheckName(name), name)
	}
}

func TestBoundsAreTight(t *testing.T) {
	for _, c := range []struct {
		text                  string
		from, to, least, most float64
	}{
		{"10 + 5*sin(2*pi*time/24)", 0, 2, 10, 12.5},
		{"10 + 5*sin(2*pi*time/24)", 2, 14, 7.5, 15},
		{"cos(time)", 0, math.Inf(1), -1, 1},
		{"time % 24 < 8 ? 1 : 9", 25, 31, 1, 1},
		{"time % 24 < 8 ? 1 : 9", 33, 40, 9, 9},
		{"time % 24 < 8 ? 1 : 9", 47, 49, 1, 9},
		{"piecewise(time % 24, 1, 8, 9, 17, 4)", 33, 40, 9, 9},
		{"piecewise(time % 24, 1, 8, 9, 17, 4)", 33, 41, 4, 9},
		{"time > 2 and time < 5", 3, 4, 1, 1},
		{"exp(-(time-3)^2)", 2, 5, math.Exp(-4), 1},
		{"min(time^3, 5)/2", -1, 9, -0.5, 2.5},
	} {
		f, err := Compile(c.text, openScope())
		require.NoError(t, err)
		least, most := f.Bounds([]float64{c.from}, []float64{c.to})
		require.InDeltaSlice(t, []float64{c.least, c.most}, []float64{least, most}, 1e-9, c.text)
	}
}

func randomExpression(random *rand.Rand, depth int) string {
	pick := func(choices string) string { all := strings.Fields(choices); return all[random.IntN(len(all))] }
	part := func() string { return randomExpression(random, depth-1) }
	switch kind := random.IntN(9); {
	case depth == 0 || kind == 0:
		return pick("x y x y x 0 1 2 3 (-1) (-2) 0.5 (-1.5) 24 inf")
	case kind <= 2:
		return pick("abs floor ceil round exp sqrt log log2 log10 sin cos - not") + "(" + part() + ")"
	case kind == 3:
		return pick("min max pow") + "(" + part() + ", " + part() + ")"
	case kind == 5:
		return "piecewise(" + part() + ", " + part() + ", -1, " + part() + ", 2, " + part() + ")"
	case kind == 4:
		return "(" + part() + " ? " + part() + " : " + part() + ")"
	}
	return "((" + part() + ") " + pick("+ - * / % ^ + - * / % ^ < <= > >= == != and or") + " " + part() + ")"
}

func requireEnclosed(t *testing.T, f *Formula, random *rand.Rand) {
	t.Helper()
	n := len(f.Inputs)
	low, high, point := make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range low {
		low[i] = float64(random.IntN(25)-12) / 2
		high[i] = low[i] + []float64{0, 1e-9, 0.5, 1, 3, 40}[random.IntN(6)]
	}
	least, most := f.Bounds(low, high)
	for range 20 {
		for i := range point {
			inside := low[i] + random.Float64()*(high[i]-low[i])
			point[i] = max(low[i], min([]float64{low[i], high[i], inside, math.Round(inside)}[random.IntN(4)], high[i]))
		}
		if y := f.Eval(point); !math.IsNaN(y) && !(least <= y && y <= most) {
			require.Failf(t, "not enclosed", "%s is %v at %v, but bounded by %v and %v from %v to %v", f.Text, y, point, least, most, low, high)
		}
	}
}

func TestBoundsEnclose(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		f, err := Compile(randomExpression(random, 1+random.IntN(3)), openScope())
		if err != nil {
			require.Regexp(t, "has no value|after not in brackets", err.Error())
			continue
		}
		requireEnclosed(t, f, random)
	}
}

func FuzzCompile(f *testing.F) {
	for _, text := range []string{"1h30min", "100/s", `jobs("a") > 2 ? job.size : -inf`, "max(sin(time) % 2, x^y)", "if x {1} else {.5e3}"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if compiled, err := Compile(text, openScope()); err == nil {
			requireEnclosed(t, compiled, rand.New(rand.NewPCG(1, 2)))
		}
	})
}

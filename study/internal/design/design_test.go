package design_test

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/internal/units"
	"github.com/lindley-sim/lindley/study/internal/design"
)

func build(table *design.Table, sample int, texts ...string) (*design.Design, error) {
	var axes []*design.Axis
	for _, text := range texts {
		a, err := design.ParseAxis(text, units.Unit{})
		if err != nil {
			return nil, err
		}
		axes = append(axes, a)
	}
	return design.New(table, axes, sample, 1)
}

func spell(d *design.Design) string {
	var points []string
	for i := range d.Len() {
		var values []string
		for _, name := range d.Names {
			values = append(values, d.Point(i)[name])
		}
		points = append(points, strings.Join(values, "/"))
	}
	return strings.Join(points, " ")
}

func TestValues(t *testing.T) {
	for text, want := range map[string]string{
		"1, 2,inf": "1 2 inf", "fcfs,ps": "fcfs ps", "min(b,2),3": "min(b,2) 3", "1:3,8": "1 2 3 8", "3:1": "3 2 1", "5:5": "5",
		"10:35:10": "10 20 30", "0.1:0.5:0.1": "0.1 0.2 0.3 0.4 0.5", "-0.3:0.1:0.1": "-0.3 -0.2 -0.1 0 0.1", "9:1:-4": "9 5 1",
		"10ms:30ms:10ms": "0.01 0.02 0.03", "1:20:x2": "1 2 4 8 16", "1:1000:*10": "1 10 100 1000", "8:1:x2": "8 4 2 1",
		"1:1000:log4": "1 10 100 1000", "1e-9:1e-7:log3": "1e-09 1e-08 1e-07",
	} {
		d, err := build(nil, 0, "a="+text)
		require.NoError(t, err, text)
		require.Equal(t, want, spell(d), text)
	}
	d, err := build(nil, 0, "b=1,2", "a=x,y")
	require.NoError(t, err)
	require.Equal(t, "1/x 1/y 2/x 2/y", spell(d))

	for text, want := range map[string]string{
		"a": "NAME=VALUES", "a=": "missing", "a=1,,2": "missing", "a=1:2:0": "step", "a=1:inf": "finite", "a=0:8:x2": "above 0", "a=1:8:x1": "factor",
		"a=1:8:log1": "2 or more", "a=1:2:3:4": "colons", "a=0.1:0.9": "needs a step", "a=1..5": "1:5", "a=1:1e300:1e-300": "limit", "a=x:y": "finite",
	} {
		_, err := build(nil, 0, text)
		require.ErrorContains(t, err, want, text)
	}
}

func TestALatinHypercubeTakesEachStratumOnce(t *testing.T) {
	const n = 40
	d, err := build(nil, n, "a=2.0:4.0", "b=1.0:10000:log", "c=x,y")
	require.NoError(t, err)
	fewer, err := build(nil, n, "a=2.0:4.0")
	require.NoError(t, err)
	counts := map[string]int{}
	for i := range n {
		p := d.Point(i)
		a, _ := strconv.ParseFloat(p["a"], 64)
		b, _ := strconv.ParseFloat(p["b"], 64)
		counts["a"+strconv.Itoa(int((a-2)/2*n))]++
		counts["b"+strconv.Itoa(int(math.Log10(b)/4*n))]++
		counts[p["c"]]++
		require.Equal(t, p["a"], fewer.Point(i)["a"])
	}
	require.Len(t, counts, 2*n+2)
	require.Equal(t, n/2, counts["x"])
}

func TestTables(t *testing.T) {
	read := func(text string) (*design.Table, error) {
		path := filepath.Join(t.TempDir(), "points.csv")
		require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
		return design.ReadTable(path, []string{"rate", "rule", "users"})
	}
	for _, text := range []string{
		"rate,rule\n0.5,fcfs\n1.25,ps\n",
		"\ufeffMy points\r\n\r\n Rate ; RULE ;\r\n0,5;fcfs;\r\n;;\r\n1,25;ps",
		",rate,Remarks,rule\n0,０．５,,fcfs\n1,1.25,slow,ps\n",
		"param_rate\tparam_rule\r0.5\t\"fcfs\"\r1.25\tps\r",
	} {
		table, err := read(text)
		require.NoError(t, err, text)
		d, err := build(table, 0, "users=1,2")
		require.NoError(t, err)
		require.Equal(t, "0.5/fcfs/1 0.5/fcfs/2 1.25/ps/1 1.25/ps/2", spell(d))
	}
	for cell, want := range map[string]string{
		"1,200.25": "1200.25", "1.200,25": "1200.25", "1\u00a0200,25": "1200.25", "1'200": "1200", "1,200,000": "1200000", "1.200.000": "1200000",
		"0,125": "0.125", "1.234": "1.234", "-2,5 ms": "-2.5ms", "min(1,2)": "min(1,2)", "1,2,3": "1,2,3", "1.5 -0.250": "1.5 -0.250",
	} {
		table, err := read("```\nrate\n\"" + cell + "\"\n```\n")
		require.NoError(t, err, cell)
		d, err := build(table, 0)
		require.NoError(t, err)
		require.Equal(t, want, spell(d), cell)
	}
	for text, want := range map[string]string{
		"": "no header", "rate,rul\n1,2\n": `points.csv:1: there is no parameter "rul"`, "rate,rule\n1,ps\n2\n": "points.csv:3", "rate\n": "no point",
		"rate,rate\n1,2\n": "two columns", "users\n\"1,234\"\n": "decimals or thousands", "rate\n0,5\n": "with a point",
	} {
		_, err := read(text)
		require.ErrorContains(t, err, want, text)
	}
}

// FuzzDesign takes any text for values and for a table. What is accepted must have every point.
func FuzzDesign(f *testing.F) {
	for _, text := range []string{"1:8", "10ms:50ms:10ms", "1:64:x2,min(1,2)", "1:1000:log7", "0.1:0.9", "rate;rule\n1.200,5;ps\n", "Title\n\"rate\"\r\n1"} {
		f.Add(text, uint8(0))
	}
	path := filepath.Join(f.TempDir(), "points.csv")
	f.Fuzz(func(t *testing.T, text string, sample uint8) {
		require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
		d, err := build(nil, int(sample), "rate="+text)
		if table, unread := design.ReadTable(path, []string{"rate", "rule"}); unread == nil {
			d, err = build(table, 0)
		}
		if err != nil {
			return
		}
		for _, i := range []int{0, d.Len() / 2, d.Len() - 1} {
			for _, name := range d.Names {
				require.NotEmpty(t, d.Point(i)[name])
				require.True(t, d.Point(i)[name] != "NaN" || strings.Contains(text, "NaN"))
			}
		}
	})
}

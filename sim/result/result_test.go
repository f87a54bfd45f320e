package result_test

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lindley-sim/lindley/sim/result"
)

func TestJSONRoundTrip(t *testing.T) {
	table := result.Table{
		Params: result.Params{"n": {Number: 2}, "rule": {Word: "ps"}, "room": {Number: math.Inf(1)}},
		Rows: []result.Row{{
			Class: "a", Resource: "cpu", Metric: "wait_cdf", Method: "m", Kind: result.Exact,
			Value: result.Of(1e-9), Low: result.Of(math.NaN()), High: result.Of(math.Inf(1)), At: result.Of(0),
		}},
	}
	data, err := json.Marshal(table)
	require.NoError(t, err)
	require.JSONEq(t, `{"scenario":"","version":"","seed":0,"time_unit":"",
		"params":{"n":2,"rule":"ps","room":"inf"},"checks":[],"warnings":[],"notes":[],
		"rows":[{"class":"a","resource":"cpu","metric":"wait_cdf","value":1e-9,"ci_low":null,"ci_high":"inf",
		"method":"m","kind":"exact","at":0,"from":null,"until":null}]}`, string(data))
	var back result.Table
	require.NoError(t, json.Unmarshal(data, &back))
	require.Equal(t, table.Rows, back.Rows)
	require.Equal(t, table.Params, back.Params)
}

func ExampleTable_Find() {
	table := result.Table{Rows: []result.Row{
		{Class: result.All, Resource: result.System, Metric: "throughput", Value: result.Of(5.2)},
	}}
	row, _ := table.Find(result.All, result.System, "throughput")
	fmt.Println(row.Value, row.Low.Defined())
	// Output: 5.2 false
}

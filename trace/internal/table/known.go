package table

import (
	"slices"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/sink"
)

// adapt gives a few well-known tables the meaning that their publishers
// document. What the user says comes first.
func (b *binding) adapt() {
	for _, table := range []struct {
		columns []string
		adapt   func(columns []int)
	}{
		{[]string{"request_time"}, b.adaptNginx},
		{[]string{"predict_status", "gmt_create", "exec_time_seconds"}, b.adaptAlibabaGenAI},
		{[]string{"timestamp", "input_length", "output_length", "hash_ids"}, b.adaptMooncake},
		{[]string{"timeStamp", "elapsed", "label", "responseCode"}, b.adaptJMeter},
	} {
		var found []int
		for _, name := range table.columns {
			found = append(found, Find(b.names, name))
		}
		if !slices.Contains(found, -1) {
			table.adapt(found)
		}
	}
}

// adaptNginx knows that nginx stamps a request when it has ended.
func (b *binding) adaptNginx(columns []int) {
	if b.has(arrival) || b.has(start) || b.has(end) || b.has(service) {
		return
	}
	for _, name := range []string{"msec", "time_iso8601", "time_local"} {
		if stamp := Find(b.names, name); stamp >= 0 {
			b.roles[end], b.roles[response] = Choice{Column: stamp}, Choice{Column: columns[0]}
			b.columns[stamp].unit, b.columns[columns[0]].unit, b.timed = time.Second, time.Second, true
			return
		}
	}
}

// adaptAlibabaGenAI keeps the requests that were served.
func (b *binding) adaptAlibabaGenAI(columns []int) {
	if len(b.filters) > 0 {
		return
	}
	b.filters = []Filter{{columns[0], "SUCCEED", func(status []byte) string {
		if string(status) == "FAILED" {
			return "failed"
		}
		return sink.Unfinished
	}}}
}

func (b *binding) adaptMooncake(columns []int) {
	if !b.log.TimeUnitGiven {
		b.columns[columns[0]].unit = time.Millisecond
	}
}

// adaptJMeter knows that JMeter counts milliseconds, and that its Latency ends at the first byte.
func (b *binding) adaptJMeter(columns []int) {
	if b.has(start) || b.has(end) || b.has(service) || b.has(wait) || b.has(response) {
		return
	}
	if !b.has(arrival) {
		b.roles[arrival] = Choice{Column: columns[0]}
	}
	b.roles[response], b.timed = Choice{Column: columns[1]}, true
	if !b.log.TimeUnitGiven {
		b.columns[columns[0]].unit, b.columns[columns[1]].unit = time.Millisecond, time.Millisecond
	}
}

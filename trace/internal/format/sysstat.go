package format

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

const secondsPerDay = 86400

// sysstat reads the tables of iostat, sar and `sadf -d`. They have averages
// over intervals and no jobs. Columns differ between versions, and are found
// by their headings.
type sysstat struct {
	journal
	headings []string
	iostat   bool
	// reports counts how often each of iostat's tables has come since its banner.
	reports map[string]int
	// sinceBoot holds iostat's first report, until another shows that there is better.
	sinceBoot     []sink.Reading
	sinceBootLine int64
	wrapped       []byte // a device whose long name has a line to itself

	stamp, interval float64 // in seconds; NaN if unknown
}

func isSysstat(f *input.File) bool {
	return anyLine(f, 40, func(line []byte) bool {
		words := sysstatWords(nil, line)
		has := func(names ...string) bool {
			return slices.ContainsFunc(words, func(w []byte) bool { return slices.Contains(names, string(w)) })
		}
		return has("avg-cpu:", "CPU") && has("%idle") || has("Device", "Device:", "DEV") && has("tps", "r/s") ||
			hasPrefix(line, "Linux ") && bytes.HasSuffix(line, []byte(" CPU)"))
	})
}

func sysstatWords(dst [][]byte, line []byte) [][]byte {
	if bytes.IndexByte(line, ';') >= 0 {
		return splitAt(dst, line, ';')
	}
	return splitWords(dst, line)
}

func newSysstat(log *sink.Log) Reader {
	log.Advice = "it has no table of processors or disks; record them with `iostat -x -t 10` or `sar -u -d 10`"
	return &sysstat{journal: journal{log: log, shape: shape{tick: time.Second}}}
}

func (r *sysstat) Read(f *input.File) error {
	r.restart()
	return r.eachLine(f, r.line)
}

func (r *sysstat) restart() {
	r.headings, r.reports, r.stamp, r.interval = nil, map[string]int{}, math.NaN(), math.NaN()
}

func (r *sysstat) line(line []byte) error {
	if hasPrefix(line, "Linux ") || contains(line, "LINUX RESTART") || contains(line, "LINUX-RESTART") {
		count, _ := cut(line[bytes.LastIndexByte(line, '(')+1:], ' ')
		if cpus := value.FloatOr(count); cpus >= 1 && cpus < 1e6 {
			r.log.Servers = int(cpus)
		}
		r.restart()
		return nil
	}
	for _, order := range [...]value.Order{value.MonthFirst, value.DayFirst} { // only the time of day matters
		if stamp, ok := value.Date(line, order); ok {
			r.advance(math.Mod(stamp.Hi, secondsPerDay))
			return nil
		}
	}
	r.words = sysstatWords(r.words, line)
	words, stamp := cutClock(r.words)
	switch {
	case len(words) == 1 && r.iostat:
		r.wrapped = append(r.wrapped[:0], words[0]...)
	case len(words) == 0:
	case !slices.ContainsFunc(words, func(w []byte) bool { return !math.IsNaN(counterValue(w)) }):
		r.heading(words, stamp)
	case !r.iostat && math.IsNaN(stamp) && bytes.IndexByte(line, ';') < 0:
		return r.skip("an average of the rows above")
	default:
		r.advance(stamp)
		return r.row(words)
	}
	return nil
}

// advance moves the time of day on, if the stamp is a new one.
func (r *sysstat) advance(stamp float64) {
	if !math.IsNaN(stamp) && stamp != r.stamp {
		r.stamp, r.interval = stamp, math.Mod(stamp-r.stamp+secondsPerDay, secondsPerDay)
	}
}

// cutClock takes the time of day off a row of sar's.
func cutClock(words [][]byte) (rest [][]byte, stamp float64) {
	if len(words) < 2 || bytes.Count(words[0], []byte(":")) != 2 {
		return words, math.NaN()
	}
	stamp = secondsOf(words[0])
	switch half := strings.ToUpper(string(words[1])); half {
	case "AM":
		return words[2:], math.Mod(stamp, secondsPerDay/2)
	case "PM":
		return words[2:], math.Mod(stamp, secondsPerDay/2) + secondsPerDay/2
	}
	return words[1:], stamp
}

func (r *sysstat) heading(words [][]byte, stamp float64) {
	r.headings = r.headings[:0]
	for _, word := range words {
		r.headings = append(r.headings, strings.ToLower(strings.TrimSuffix(string(word), ":")))
	}
	if r.iostat = r.headings[0] == "avg-cpu" || slices.Contains(r.headings, "device"); r.iostat {
		r.reports[strings.Join(r.headings, " ")]++
		r.headings = slices.DeleteFunc(r.headings, func(h string) bool { return h == "avg-cpu" })
	} else {
		r.stamp = stamp // sar heads a table with the start of its first interval
	}
}

func (r *sysstat) row(words [][]byte) error {
	if len(words) == len(r.headings)-1 && len(r.wrapped) > 0 {
		words = slices.Insert(words, 0, r.wrapped)
	}
	if r.wrapped = r.wrapped[:0]; len(words) != len(r.headings) {
		return r.skip(wrongFieldCount)
	}
	reading := sink.NewReading()
	for i, heading := range r.headings {
		switch x := counterValue(words[i]); {
		case heading == "device" || heading == "dev":
			reading.Device = r.log.Text(words[i])
		case heading == "cpu" && string(words[i]) != "all" && x != -1:
			return r.skip("a single processor")
		case heading != "cpu" && !math.IsNaN(x):
			reading.Values[heading] = x
		}
	}
	if !r.interpret(&reading) {
		return r.skip("a table of neither processors nor disks")
	}
	return r.keep(reading)
}

func (r *sysstat) keep(reading sink.Reading) error {
	table := strings.Join(r.headings, " ")
	if r.iostat && r.reports[table]+r.reports["avg-cpu "+table] == 1 && len(r.sinceBoot) < maxOpen {
		if r.sinceBoot = append(r.sinceBoot, reading); len(r.sinceBoot) == 1 {
			r.sinceBootLine = r.file.Line
		}
		return nil
	}
	if err := r.log.AddReading(reading); err != nil {
		return fmt.Errorf("%s: %w", r.file.At(r.file.Line), err)
	}
	return nil
}

func (r *sysstat) Finish() error {
	if len(r.log.Readings) == 0 && len(r.sinceBoot) > 0 {
		r.log.Readings, r.sinceBoot = r.sinceBoot, nil
		r.log.Warnf("iostat's only report averages all the time since boot; for the load of the moment, run `iostat -x -t 10 30`")
	}
	for range r.sinceBoot {
		r.batch.Skip("in the first report, which covers all the time since boot", r.sinceBootLine)
	}
	return r.journal.Finish()
}

// counterValue reads a number in any locale, which sysstat never parts into thousands.
func counterValue(word []byte) float64 {
	return value.FloatOr(bytes.Replace(bytes.TrimSuffix(word, []byte("%")), []byte(","), []byte("."), 1))
}

// interpret fills in a reading from its values, and reports whether it is about a processor or a disk.
func (r *sysstat) interpret(reading *sink.Reading) bool {
	v := reading.Values
	first := func(otherwise float64, headings ...string) float64 {
		for _, heading := range headings {
			if x, ok := v[heading]; ok {
				return x
			}
		}
		return otherwise
	}
	nan, second := math.NaN(), float64(time.Second)/float64(r.log.Unit)
	reading.Interval = second * first(r.interval, "interval")
	if idle, ok := v["%idle"]; ok {
		// A processor that waits for a disk, or is lent to another guest, does none of our work.
		reading.Device, reading.Utilization = "cpu", max(0, 1-(idle+v["%iowait"]+v["%steal"])/100)
		return true
	}
	rate := first(first(nan, "r/s")+v["w/s"]+v["d/s"], "tps")
	await := (float64(v["r/s"]*first(nan, "r_await")) + float64(v["w/s"]*v["w_await"]) + float64(v["d/s"]*v["d_await"])) / rate
	reading.Throughput, reading.Utilization = rate/second, first(nan, "%util")/100
	reading.Response, reading.Jobs = second*first(await, "await")/1000, first(nan, "aqu-sz", "avgqu-sz")
	return reading.Device != "" && !math.IsNaN(rate)
}

package judge

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/network"
	"github.com/lindley-sim/lindley/sim/result"
)

// auditMethod is the start of the method of each check by which a run audits itself.
const auditMethod = "audit-"

// slack is the relative gap that the two sides of a law may have. Times are
// differences of a clock that may be many times larger.
const slack = 1e-6

// tick is what the rounding of the clock may add for each job, as a share of the duration.
const tick = 0x1p-50

// A law has two sides that the engine counts apart, and that agree in any
// stretch of any run. It returns false at a place where it does not hold.
type law struct {
	name, metric, left, right string
	sides                     func(u *network.Usage, s *network.Station, duration float64) (left, right float64, holds bool)
}

var laws = [...]law{
	{"little", "jobs_mean", "the time average of the jobs present", "the jobs' own times over the duration", little},
	{"utilization", "utilization", "the share of servers with a job to serve", "the jobs' own service over the capacity", utilization},
	{"flow", "throughput", "the arrivals", "completions, losses and the growth in jobs present", flow},
}

// Audit holds a tally to Little's law, the utilization law and flow balance. A
// law gets one check, at the system, and one more at each place that breaks it.
func Audit(m *network.Model, t *network.Tally) []result.Check {
	if m == nil || !(t.Duration > 0) {
		return nil
	}
	var checks []result.Check
	places := slices.Concat([]network.Usage{t.System}, t.Stations, t.Pools)
	for _, law := range laws {
		whole := result.Check{Class: result.All, Resource: result.System, Metric: law.metric, Method: auditMethod + law.name, Kind: result.Exact}
		audited, before := 0, len(checks)
		for i := range places {
			var station *network.Station
			if i > 0 && i <= len(m.Stations) {
				station = &m.Stations[i-1]
			}
			left, right, holds := law.sides(&places[i], station, t.Duration)
			if !holds {
				continue
			}
			audited++
			// Counts must agree exactly.
			allowed := float64(slack*max(left, right, 1e-3)) + float64(tick*float64(places[i].Arrivals))
			if gap := math.Abs(left - right); !(gap <= allowed) || law.name == "flow" && gap > 0 {
				broken := whole
				broken.Resource, broken.Verdict = places[i].Name, result.Fail
				broken.Reason = fmt.Sprintf("%s: %s, but %s: %s; this is a fault of the simulator, or a loss of precision in its clock",
					law.left, digits(left, 9), law.right, digits(right, 9))
				checks = append(checks, broken)
			}
		}
		if audited > 0 && len(checks) == before {
			whole.Verdict, whole.Reason = result.Pass, law.left+" and "+law.right+" agree everywhere"
			checks = append(checks, whole)
		}
	}
	return checks
}

// IsAudit reports whether a check is one of [Audit].
func IsAudit(check result.Check) bool { return strings.HasPrefix(check.Method, auditMethod) }

func little(u *network.Usage, _ *network.Station, duration float64) (left, right float64, holds bool) {
	return u.JobTime / duration, u.All.Present / duration, true
}

func flow(u *network.Usage, _ *network.Station, _ float64) (left, right float64, holds bool) {
	return float64(u.Arrivals), float64(u.All.Completions + u.All.Lost + u.All.Unfinished - u.All.Inherited), true
}

// utilization holds where a fixed number of servers never idle while a job waits.
func utilization(u *network.Usage, s *network.Station, duration float64) (left, right float64, holds bool) {
	if s == nil || len(u.Metrics) > 0 || !(s.Speed.Or(1) > 0) || s.Discipline.Name == "fluid_priority" {
		return 0, 0, false
	}
	servers := s.Servers.Or(1)
	if !(servers > 0 && servers < math.Inf(1) && math.Abs(u.Capacity-float64(servers*duration)) <= float64(slack*u.Capacity)) {
		return 0, 0, false
	}
	busy, beyond := 0.0, duration
	for n, time := range u.TimeAt {
		busy, beyond = busy+float64(min(float64(n), servers)*time), beyond-time
	}
	// Time is not kept by number present beyond some thousands.
	if float64(len(u.TimeAt)) >= servers {
		busy += float64(servers * beyond)
	} else if beyond > float64(slack*duration) {
		return 0, 0, false
	}
	return busy / u.Capacity, u.All.Busy / u.Capacity, true
}

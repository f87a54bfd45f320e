package jmt

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A demand is what one class asks of one station in a model of JMVA.
type demand struct {
	visits float64
	times  []float64 // of a visit, with 1, 2, … jobs present
}

func (m demand) none() bool { return m.visits == 0 || m.times[0] == 0 }

func (m demand) law() string {
	if m.none() {
		return ""
	}
	return braces("dist: exp", "mean: "+figure(m.times[0]))
}

// analysis converts a model of JMVA.
func (d *document) analysis(model *element) {
	parameters := model.child("parameters")
	classes, stations := parameters.child("classes").all(), parameters.child("stations").all()
	if len(classes) == 0 || len(stations) == 0 {
		d.refuse("a model without classes or stations")
		return
	}
	demands, thinks := make([][]demand, len(stations)), make([]string, len(classes))
	for k, st := range stations {
		for _, class := range classes {
			demands[k] = append(demands[k], d.demand(st, class.attr("name")))
		}
	}
	for r, class := range classes {
		thinks[r] = d.reference(parameters, class, r, demands)
	}
	shared := make([]string, len(stations))
	for k, st := range stations {
		shared[k] = d.productStation(st, demands[k])
	}
	users := map[string]string{}
	for r, class := range classes {
		var steps []string
		for k, st := range stations {
			steps = append(steps, demands[k][r].steps(st.attr("name"), shared[k] != "")...)
		}
		name := class.attr("name")
		var source string
		if class.XMLName.Local == "closedclass" {
			users[name] = d.param("users", name, len(classes) == 1, d.number(class.attr("population"), "the population of "+name))
			source = terminals(users[name], thinks[r])
		} else {
			source = "arrivals: " + braces("rate: "+d.param("rate", name, len(classes) == 1, d.number(class.attr("rate"), "the rate of "+name)))
		}
		if class.attr("priority") != classes[0].attr("priority") {
			d.warn("the priorities of the classes, which only some of JMVA's algorithms read; all are equal here")
		}
		d.classes = append(d.classes, under(label(name)+":", append([]string{source}, stepsKey(steps)...))...)
	}
	d.whatIf(model, users)
}

func (d *document) demand(station *element, class string) demand {
	where := " of " + class + " at " + station.attr("name")
	m := demand{visits: d.number(station.child("visits").with("customerclass", class).text(), "the visits"+where)}
	for text := range strings.SplitSeq(station.child("servicetimes").with("customerclass", class).text(), ";") {
		m.times = append(m.times, d.number(strings.TrimSpace(text), "the service time"+where))
	}
	return m
}

// reference counts the visits of closed class r for each to its reference station,
// as JMVA does. If that is a delay it takes it out, and returns it as a think time.
func (d *document) reference(parameters, class *element, r int, demands [][]demand) (think string) {
	stations, name := parameters.child("stations").all(), parameters.child("ReferenceStation").named(class.attr("name")).attr("refStation")
	k := slices.IndexFunc(stations, func(st *element) bool { return st.attr("name") == name })
	if class.XMLName.Local != "closedclass" || k < 0 || demands[k][r].visits <= 0 {
		return ""
	}
	if visits := demands[k][r].visits; visits != 1 {
		d.remark("A job of %s is one visit to its reference station, %s.", class.attr("name"), name)
		for i := range demands {
			demands[i][r].visits /= visits
		}
	}
	if stations[k].XMLName.Local != "delaystation" {
		return ""
	}
	d.remark("The delay at %s is the think time, and so no part of the response.", name)
	think, demands[k][r].visits = demands[k][r].law(), 0
	return think
}

// productStation declares a station that has the product form that JMVA assumes.
// It returns the service, if that is the same for every class.
func (d *document) productStation(st *element, demands []demand) string {
	name := st.attr("name")
	var laws, speeds, keys []string
	for _, m := range demands {
		if !m.none() {
			laws, speeds = append(laws, m.law()), append(speeds, m.speeds(name))
		}
	}
	if len(laws) == 0 {
		return ""
	}
	switch servers := st.attr("servers"); {
	case st.XMLName.Local == "delaystation":
		keys = append(keys, "servers: inf")
	case st.XMLName.Local == "ldstation" && common(speeds) == "":
		d.refuse("service times at %q that change with the load differently for each class", name)
	case st.XMLName.Local == "ldstation":
		keys = append(keys, "speed: "+speeds[0])
	case servers != "" && servers != "1":
		keys = append(keys, "servers: "+figure(d.number(servers, "the servers of "+name)))
	}
	law := common(laws)
	if law != "" {
		keys = append(keys, "service: "+law)
	} else if st.XMLName.Local != "delaystation" {
		keys = append(keys, "discipline: ps")
	}
	d.stations = append(d.stations, label(name)+": "+braces(keys...))
	return law
}

// speeds returns the table of speeds that gives the times of m.
func (m demand) speeds(station string) string {
	var points []string
	last := math.NaN()
	for i, time := range m.times {
		if time != last && time > 0 {
			points, last = append(points, strconv.Itoa(i+1)+": "+strconv.FormatFloat(m.times[0]/time, 'g', 12, 64)), time
		}
	}
	return braces("of: "+strconv.Quote("jobs("+strconv.Quote(station)+")"), "table: "+braces(points...))
}

func (m demand) steps(station string, stationHasLaw bool) []string {
	if m.none() {
		return nil
	}
	step := visit(station)
	if !stationHasLaw {
		step = visit(station, "service: "+m.law())
	}
	if m.visits == 1 {
		return step
	}
	return item(append([]string{"repeat: " + figure(m.visits)}, stepsKey(step)...)...)
}

// whatIf turns an analysis over the customers of one class into known values, where
// JMVA has stored its exact answers, and names any other.
func (d *document) whatIf(model *element, users map[string]string) {
	analysis := model.child("whatIf")
	if analysis == nil {
		return
	}
	class, kind := analysis.attr("className"), analysis.attr("type")
	if users[class] == "" || kind != "Number of Customers" && kind != "Customer Numbers" {
		d.warn("the what-if analysis of %s; use lindley sweep", kind)
		return
	}
	var values []string
	for text := range strings.SplitSeq(analysis.attr("values"), ";") {
		values = append(values, figure(d.number(text, "a value of the what-if analysis")))
	}
	d.warn("the what-if analysis; run it with lindley sweep --vary %s=%s", users[class], strings.Join(values, ","))
	for _, solution := range model.all("solutions") {
		for _, results := range solution.named("MVA").all("stationresults") {
			station := results.attr("station")
			throughput := results.with("customerclass", class).with("measureType", "Throughput").attr("meanValue")
			declared := slices.ContainsFunc(d.stations, func(line string) bool { return strings.HasPrefix(line, label(station)+": ") })
			if x, err := strconv.ParseFloat(throughput, 64); err == nil && x > 0 && declared {
				d.expect = append(d.expect, item(braces(
					"params: "+braces(users[class]+": "+figure(d.number(solution.attr("iterationValue"), "a stored solution"))),
					"kind: exact", "class: "+label(class), "resource: "+label(station), "metric: throughput", "value: "+strconv.FormatFloat(x, 'e', 6, 64),
				))...)
				break
			}
		}
	}
}

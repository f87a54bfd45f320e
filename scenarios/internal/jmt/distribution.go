package jmt

import (
	"math"
	"strings"
)

// service returns the distribution of a strategy for service or arrivals, or ""
// if the class has none.
func (d *document) service(strategy *element, where string) string {
	switch kind := strategy.kind(); {
	case strategy == nil || kind == "DisabledServiceTimeStrategy" || strategy.value() == "null":
		return ""
	case kind == "ZeroServiceTimeStrategy":
		return "0"
	case kind != "ServiceTimeStrategy":
		d.refuse("%s at %q", kind, where)
		return "0"
	}
	return d.distribution(strategy, where)
}

// settings returns the family of the distribution in e, and a reader of its numbers.
func (d *document) settings(e *element, where string) (string, func(name string) float64) {
	family := e.child("subParameter").kind()
	return family, func(name string) float64 {
		return d.number(e.named("distrPar").named(name).value(), name+" of "+family+" at "+where)
	}
}

func (d *document) distribution(e *element, where string) string {
	family, get := d.settings(e, where)
	moments := func(name string, mean, scv float64) string {
		return braces("dist: "+name, "mean: "+figure(mean), "scv: "+figure(scv))
	}
	switch family {
	case "Exponential":
		return braces("dist: exp", "rate: "+figure(get("lambda")))
	case "DeterministicDistr":
		return figure(get("t"))
	case "Uniform":
		return braces("dist: uniform", "min: "+figure(get("min")), "max: "+figure(get("max")))
	case "Erlang":
		return braces("dist: erlang", "k: "+figure(get("r")), "mean: "+figure(get("r")/get("alpha")))
	case "HyperExp":
		return braces("dist: hyperexp", "probs: "+figures(get("p"), 1-get("p")), "means: "+figures(1/get("lambda1"), 1/get("lambda2")))
	case "CoxianDistr":
		return braces("dist: coxian", "rates: "+figures(get("lambda0"), get("lambda1")), "continue: "+figures(1-get("phi0")))
	case "GammaDistr":
		return moments("gamma", get("alpha")*get("beta"), 1/get("alpha"))
	case "Pareto":
		return braces("dist: pareto", "shape: "+figure(get("alpha")), "min: "+figure(get("k")))
	case "Lognormal":
		variance := get("sigma") * get("sigma")
		return moments("lognormal", math.Exp(get("mu")+variance/2), math.Expm1(variance))
	case "Weibull":
		first := math.Gamma(1 + 1/get("r"))
		return moments("weibull", get("alpha")*first, math.Gamma(1+2/get("r"))/(first*first)-1)
	case "PhaseTypeDistr":
		return d.phaseType(e.named("distrPar"), where)
	case "Normal":
		d.warn("the normal distribution at %q; a gamma of the same mean and variance stands for it", where)
		spread := get("standardDeviation") / get("mean")
		return moments("gamma", get("mean"), spread*spread)
	}
	d.refuse("the distribution %s at %q", family, where)
	return "0"
}

func (d *document) phaseType(settings *element, where string) string {
	rows := func(name string) (list []string) {
		for _, vector := range settings.named(name).all("subParameter") {
			var values []float64
			for _, entry := range vector.all("subParameter") {
				values = append(values, d.number(entry.value(), "a phase at "+where))
			}
			list = append(list, figures(values...))
		}
		return list
	}
	return braces("dist: phase_type", "initial: "+strings.Join(rows("alpha"), ""), "rates: ["+strings.Join(rows("T"), ", ")+"]")
}

// arrivals returns the line for an open class, or "" if no job of it arrives.
func (d *document) arrivals(strategy *element, class, where string, alone bool) string {
	switch family, get := d.settings(strategy, where); family {
	case "Exponential":
		return "arrivals: " + braces("rate: "+d.param("rate", class, alone, get("lambda")))
	case "MMPP2Distr":
		phase := func(i string) string {
			return braces("rate: "+figure(get("lambda"+i)), "stay: "+figure(1/get("sigma"+i)))
		}
		return "arrivals: " + braces("phases: ["+phase("0")+", "+phase("1")+"]")
	}
	if gap := d.service(strategy, where); gap != "" {
		return "arrivals: " + braces("every: "+gap)
	}
	return ""
}

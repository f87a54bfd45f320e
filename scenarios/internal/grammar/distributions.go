package grammar

func distributionForms() map[string]*form {
	mean := key{"mean", "number", "the mean"}
	scv := key{"scv", "number", "the squared coefficient of variation: variance over squared mean"}
	return map[string]*form{
		"distributions": {what: "a list of distributions", items: "distribution"},
		"distribution": {
			what: "a distribution", example: "5ms or {dist: exp, mean: 5ms}", scalar: true, tabled: true, tag: "dist",
			keys: []key{{"dist", "name!", "the family"}},
			variants: []variant{
				{"constant", "always one value", []key{{"value", "number", "the value"}, mean}},
				{"exp", "exponential", []key{mean, {"rate", "number", "one over the mean"}}},
				{"uniform", "even between two ends", []key{{"min", "number", "the least value"}, {"max", "number", "the greatest value"}}},
				{"erlang", "the sum of like exponential phases", []key{{"k", "number", "how many phases"}, mean}},
				{"hyperexp", "one of several exponentials; mean and scv give two with balanced means", []key{
					mean, scv,
					{"probs", "numbers", "the probability of each branch"},
					{"means", "numbers", "the mean of each branch"},
				}},
				{"gamma", "gamma", []key{mean, scv}},
				{"lognormal", "log-normal", []key{mean, scv}},
				{"weibull", "Weibull", []key{mean, scv}},
				{"pareto", "Pareto, with a heavy tail", []key{
					{"shape", "number", "the power with which the tail falls"},
					{"min", "number", "the least value"},
					mean, scv,
				}},
				{"geometric", "geometric on 1, 2, 3 and so on", []key{mean, {"p", "number", "the probability of stopping: one over the mean"}}},
				{"coxian", "exponential phases in a row, with a chance of stopping after each", []key{
					{"means", "numbers", "the mean of each phase"},
					{"rates", "numbers", "one over each mean, in place of means"},
					{"continue", "numbers", "the probability of going on after each phase but the last"},
				}},
				{"phase_type", "the time until a Markov chain ends", []key{
					{"initial", "numbers", "the probability of starting in each phase"},
					{"rates", "matrix", "the rate from each phase to each other, with minus the rate of leaving on the diagonal"},
				}},
				{"mixture", "one of several distributions", []key{
					{"probs", "numbers!", "the probability of each part"},
					{"parts", "distributions!", "the distributions"},
				}},
				{"empirical", "one of the values listed", []key{
					{"values", "numbers", "the values"},
					{"weights", "numbers", "how often each occurs; equally unless given"},
				}},
			},
		},
	}
}

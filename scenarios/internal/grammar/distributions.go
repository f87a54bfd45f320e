package grammar

func distributionForms() map[string]*form {
	mean := key{"mean", "number", "the mean"}
	scv := key{"scv", "number", "the squared coefficient of variation: variance over squared mean"}
	return map[string]*form{
		"distribution": {
			what: "a distribution", example: "5ms or {dist: exp, mean: 5ms}", scalar: true, tag: "dist",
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
				{"empirical", "one of the values listed", []key{
					{"values", "numbers", "the values"},
					{"weights", "numbers", "how often each occurs; equally unless given"},
				}},
			},
		},
	}
}

package grammar

import "github.com/lindley-sim/lindley/sim/discipline"

func resourceForms() map[string]*form {
	return map[string]*form{
		"stations": {what: "a mapping of names to stations", example: "{cpu: {servers: 2}}", values: "station", optional: true},
		"station": {what: "a station", example: "{servers: 2, service: 10ms}", optional: true, keys: []key{
			{"servers", "number", "how many jobs it serves at once; 1 unless given, and may be inf"},
			{"speed", "number", "the work that one server does in unit time; 1 unless given"},
			{"capacity", "number", "room for jobs, waiting or in service; further arrivals are lost"},
			{"discipline", "discipline", "who is served next; fcfs unless given"},
			{"service", "distribution", "the work of a visit whose step gives none"},
		}},
		"discipline": {what: "a discipline", example: "fcfs", scalar: true, words: discipline.Names()},
		"pools":      {what: "a mapping of names to pools", example: "{memory: {size: 4}}", values: "pool", optional: true},
		"pool": {what: "a pool", example: "{size: 4}", keys: []key{
			{"size", "number!", "how many units it has; may be inf"},
			{"admission", "admission", "who gets units next; fcfs unless given"},
		}},
		"admission": {what: "an admission", example: "first_fit", scalar: true, words: Admissions()},
	}
}

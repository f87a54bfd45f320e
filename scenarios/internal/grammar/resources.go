package grammar

import (
	"slices"

	"github.com/lindley-sim/lindley/sim/discipline"
)

func countKey() key {
	return key{"count", "number", "makes so many copies, called NAME1, NAME2 and so on; index is the number of each"}
}

func resourceForms() map[string]*form {
	return map[string]*form{
		"stations": {what: "a mapping of names to stations", example: "{cpu: {servers: 2}}", values: "station", optional: true},
		"station": {what: "a station", example: "{servers: 2, service: 10ms}", optional: true, tag: "device", variants: devices(), keys: []key{
			{"servers", "varying", "how many jobs it serves at once; 1 unless given, and may be inf"},
			{"speed", "varying", "the work that one server does in unit time; 1 unless given"},
			{"capacity", "number", "room for jobs, waiting or in service; further arrivals are lost"},
			{"discipline", "discipline", "who is served next; fcfs unless given"},
			{"service", "distribution", "the work of a visit whose step gives none"},
			{"failures", "failures", "take each server down and bring it back"},
			{"device", "name", "the kind of hardware, which adds keys of its own"},
			countKey(),
			{"quantum", "number", "the time slice of round_robin, service_ratio, or the first level of feedback"},
			{"levels", "number", "of feedback, each with twice the quantum of the one before; 8 unless given"},
			{"slices", "numbers", "the time slice at each level of feedback, in place of quantum"},
			{"residual", "flag", "under feedback, an interrupted job finishes its slice and gets no new one"},
			{"pause", "number", "under fluid_priority, the mean time between the bursts of a job"},
			{"window", "number", "under fluid_priority, the time between rankings by recent use"},
		}},
		"discipline": {what: "a discipline", example: "fcfs", scalar: true, words: slices.Concat(discipline.Names(), Orders()[1:])},
		"order":      {what: "an order", example: "look", scalar: true, words: Orders()},
		"failures": {what: "the failures", example: "{up: {dist: exp, mean: 100h}, down: 1h}", keys: []key{
			{"up", "distribution!", "the time from a repair to the next failure"},
			{"down", "distribution!", "the time that a repair takes"},
		}},
		"pools": {what: "a mapping of names to pools", example: "{memory: {size: 4}}", values: "pool", optional: true},
		"pool": {what: "a pool", example: "{size: 4}", keys: []key{
			{"size", "varying!", "how many units it has; may be inf"},
			{"admission", "admission", "who gets units next; fcfs unless given"},
			{"per", "name", "class, or a field of the job: each of its values has a stock of this size"},
			countKey(),
		}},
		"admission":   {what: "an admission", example: "first_fit", scalar: true, words: Admissions()},
		"controllers": {what: "a mapping of names to controllers", values: "controller", optional: true},
		"controller": {what: "a controller", example: "{every: 1s, set: {servers: 2}}", keys: []key{
			{"every", "distribution!", "the time from one turn to the next"},
			{"first", "number", "the time of the first turn; one interval unless given"},
			{"set", "assignments!", "new values, in order, for parameters or for job.FIELD of every job present"},
		}},
		"assignments": {what: "a mapping of names to values", example: "{job.pages: job.pages + 1}", values: "distribution"},
	}
}

func devices() []variant {
	size := key{"size", "distribution", "the bytes of a request whose step gives none; else job.size"}
	return []variant{
		{"cpu", "a processor: speed is in instructions for each unit of time, and work in instructions", []key{
			{"cores", "varying", "another name for servers"},
			{"slice", "number", "the longest that a job keeps a core; no limit unless given"},
			{"switch", "number", "the time that a context switch takes"},
		}},
		{"disk", "a disk with one arm, or a flash disk", []key{
			{"cylinders", "number", "how many it has"},
			{"seek_min", "number", "the time of a seek over one cylinder"},
			{"seek_max", "number", "the time of a seek over all cylinders"},
			{"seek_power", "number", "the power of the distance with which the seek time grows; 0.5 unless given"},
			{"rotation", "number", "the time of one revolution"},
			{"rpm", "number", "revolutions a minute, in place of rotation"},
			{"transfer_rate", "number", "bytes in unit time; the transfer takes no time unless given"},
			{"overhead", "number", "a time for each request"},
			{"bytes", "number", "the size of the disk; with it an address is an offset in bytes, and without it a cylinder"},
			{"order", "order", "which request is served next"},
			{"bus", "name", "the bus that it holds during a transfer"},
			{"reconnect", "flag", "lose a revolution when the bus is busy, and not queue for it"},
			{"channels", "number", "makes it a flash disk that serves so many requests at once"},
			{"address", "distribution", "of a request whose step gives none; anywhere unless given"},
			size,
		}},
		{"bus", "carries one transfer at a time; the discipline is fcfs, priority or turns", []key{
			{"bandwidth", "number!", "bytes in unit time"},
			{"overhead", "number", "a time for each transfer"},
			{"arbitration", "discipline", "another name for discipline"},
			size,
		}},
		{"file_processor", "a back-end machine with a CPU, a channel and several arms", []key{
			{"arms", "number", "how many it has; 1 unless given"},
			{"seek_min", "number", "the mean seek time with a very long queue"},
			{"seek_max", "number", "the time of the longest seek"},
			{"accesses", "number", "the mean number for each request; 1 unless given"},
			{"channel", "distribution", "the time on the channel for each access"},
			{"cpu", "distribution", "the time on its CPU for each access"},
			{"cache", "number", "the share of requests that need neither an arm nor the channel"},
		}},
	}
}

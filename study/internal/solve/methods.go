package solve

// methods lists every method. Within each kind of row, the first to apply
// gives the leading answer.
func methods() []method {
	return []method{
		{name: "mmc", solve: mmc},
		{name: "mg1", solve: mg1},
		{name: "processor-sharing", solve: processorSharing},
		{name: "cobham", solve: cobham},
		{name: "finite-source", solve: finiteSource},
		{name: "flow-balance", solve: flowBalance, accepts: traitFormulas(pooled)},
		{name: "mean-value-bounds", solve: meanValueBounds, accepts: traitFormulas(pooled)},
		{name: "balanced-bounds", solve: balancedBounds},
		{name: "kingman", solve: kingman},
		{name: "kingman-tail", solve: kingmanTail},
		{name: "allen-cunneen", solve: allenCunneen},
		{name: "heavy-traffic", solve: heavyTraffic},
		{name: "relative-urgency", solve: relativeUrgency},
		{name: "shortest-first", solve: shortestFirst, special: true},
		{name: "service-ratio", solve: serviceRatio, special: true, accepts: []string{"Rule.Quantum"}},
		{name: "slice-renewal", solve: sliceRenewal, special: true, accepts: []string{"Rule.Slices", "Rule.Residual"}},
		{name: "clocked-schedule", solve: clockedSchedule, special: true, accepts: []string{pooled}},
		{name: "page-limit", solve: pageLimit, special: true, accepts: pageLimitFeatures()},
	}
}

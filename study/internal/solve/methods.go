package solve

// methods lists every method. Within each kind of row, the first to apply
// gives the leading answer.
func methods() []method {
	return []method{
		// Exact.
		{name: "mmc", solve: mmc},
		{name: "mg1", solve: mg1},
		{name: "processor-sharing", solve: processorSharing},
		{name: "cobham", solve: cobham},
		{name: "mmck", solve: mmck, accepts: []string{lossy}},
		{name: "mg1k", solve: mg1k, accepts: []string{lossy}},
		{name: "erlang-loss", solve: erlangLoss, accepts: []string{lossy, pooled}},
		{name: "multirate", solve: multirate, accepts: []string{lossy, pooled}},
		{name: "finite-source", solve: finiteSource},
		{name: "finite-source-mg1", solve: finiteSourceMG1},
		{name: "mva", solve: mva},
		{name: "convolution", solve: convolution, accepts: []string{paced}},
		{name: "power-sums", solve: powerSums},
		{name: "window-link", solve: windowLink},
		{name: "fork-join", solve: forkJoin, special: true, accepts: []string{forked}},
		{name: "unequal-servers", solve: unequalServers, special: true, accepts: bankFeatures()},
		{name: "threshold", solve: threshold, special: true, accepts: bankFeatures()},
		{name: "shorter-queue", solve: shorterQueue, special: true, accepts: bankFeatures()},
		{name: "coupled-processors", solve: coupledProcessors, special: true, accepts: bankFeatures()},
		{name: "markov-chain", solve: unlessVast(markovChain), accepts: markovFeatures()},
		{name: "flow-balance", solve: flowBalance, accepts: traitFormulas(rangedKeys(pooled, forked)...)},

		// Bounds.
		{name: "mean-value-bounds", solve: meanValueBounds, accepts: traitFormulas(rangedKeys(pooled)...)},
		{name: "capacity-bound", solve: capacityBound, accepts: traitFormulas(pooled, forked), special: true},
		{name: "balanced-bounds", solve: balancedBounds},
		{name: "kingman", solve: kingman},
		{name: "kingman-tail", solve: kingmanTail},

		// Approximations, the better ones first.
		{name: "flow-equivalent", solve: flowEquivalent, accepts: []string{pooled}},
		{name: "bard", solve: bard},
		{name: "reiser", solve: reiser},
		{name: "schweitzer", solve: schweitzer},
		{name: "homogeneous", solve: homogeneous},
		{name: "bard-limit", solve: bardLimit, accepts: []string{pooled, forked}},
		{name: "roode", solve: roode},
		{name: "pujolle-soula", solve: pujolleSoula},
		{name: "allen-network", solve: allenNetwork},
		{name: "allen-cunneen", solve: allenCunneen},
		{name: "heavy-traffic", solve: heavyTraffic},
		{name: "relative-urgency", solve: relativeUrgency},

		// Each for the system of one paper.
		{name: "three-level", solve: threeLevel, special: true, accepts: []string{pooled, paced, "Hold.Quantum", "Hold.Entry", "Hold.Interrupt"}},
		{name: "kurinckx-pujolle", solve: kurinckxPujolle, special: true, accepts: bankFeatures()},
		{name: "shortest-first", solve: shortestFirst, special: true},
		{name: "service-ratio", solve: serviceRatio, special: true},
		{name: "slice-renewal", solve: sliceRenewal, special: true},
		{name: "clocked-schedule", solve: clockedSchedule, special: true, accepts: []string{pooled}},
		{name: "flow-graph", solve: flowGraph, special: true},
		{name: "two-windows", solve: twoWindows, special: true, accepts: []string{forked}},
		{name: "page-limit", solve: pageLimit, special: true, accepts: pageLimitFeatures()},
		{name: "multirate-variance", solve: multirateErlang(true), accepts: []string{lossy, pooled}, special: true},
		{name: "multirate-mean", solve: multirateErlang(false), accepts: []string{lossy, pooled}, special: true},
	}
}

package analytic

import "math"

// Executors are like machines that each hold one process in memory at a time,
// and share a file processor (Guillemaud's M2, 1979). Times are means.
type Executors struct {
	Count     int
	Terminals int // at each
	Think     float64

	Swap    float64 // at the start of each residence in memory
	Quantum float64 // the longest residence, after the swap; may be +Inf
	Compute float64 // the processor time of one interaction

	// The processor time between accesses of the local disk, and between requests
	// to the file processor. Either may be +Inf.
	LocalGap, RemoteGap float64
	LocalIO             float64 // one access of the local disk
	Bus                 float64 // a delay for each request

	// A request seeks on one of the arms, and then makes its accesses, each on the
	// file processor's channel and CPU.
	Arms         int
	Seek         func(requests float64) float64 // while the arm has so many
	Accesses     float64
	Channel, CPU float64
}

// ThreeLevel approximates the response of an interaction, and that of a request
// to the file processor, by three nested models: the file processor alone, an
// executor for each load on that, and the requests outstanding (Guillemaud, 1979).
// It takes the time that an interaction holds its executor to be exponential,
// and so tends to be a few percent high.
func ThreeLevel(e Executors) (response, request float64) {
	shares, responses, requests := e.levels()
	for i, p := range shares {
		response, request = response+p*responses[i], request+p*requests[i]
	}
	return response, request
}

// levels returns, for each number of requests at the file processor, its share
// of the time and the two responses.
func (e Executors) levels() (shares, responses, requests []float64) {
	arm := Station{Speeds: make([]float64, e.Count)}
	for i := range arm.Speeds {
		arm.Speeds[i] = 1 / e.Seek(float64(i+1))
	}
	stations, demands := []Station{{}, {}}, []float64{e.Accesses * e.Channel, e.Accesses * e.CPU}
	for range e.Arms {
		stations, demands = append(stations, arm), append(demands, 1/float64(e.Arms))
	}
	done := throughputs(stations, Chain{Jobs: e.Count, Demands: demands})

	requests, responses, asking := make([]float64, e.Count+1), make([]float64, e.Count+1), make([]float64, e.Count+1)
	for i := range requests {
		requests[i] = float64(max(i, 1))/done[max(i, 1)] + e.Bus
		resident := e.Compute * (1 + e.LocalIO/e.LocalGap + requests[i]/e.RemoteGap)
		executor := FiniteSource(e.Terminals, e.Think, resident+e.Swap/-math.Expm1(-e.Quantum/resident), 1)
		rate := executor.Throughput * e.Compute / e.RemoteGap
		responses[i], asking[i] = executor.Response, float64(e.Count-i)*rate/(1-rate*requests[i])
	}
	outstanding := BirthDeath(e.Count, func(i int) float64 { return asking[i] }, func(i int) float64 { return done[i] })
	return outstanding.Jobs, responses, requests
}

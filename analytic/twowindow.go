package analytic

import "math"

// A Sender sends a window of packets one after another, each in an exponential
// time at a rate, and then stops.
type Sender struct {
	Window int
	Rate   float64
}

// TwoWindows gives the exact mean time until both ends of a link have stopped
// (Boguslavskii and Gelenbe, 1979). A cycle is that and the mean time to exchange
// acknowledgements, and each end's throughput is its window over the cycle. The
// paper's formula for large windows, the longer of the two means, is a lower bound.
func TwoWindows(a, b Sender) float64 {
	left := make([]float64, b.Window+1) // the time left, by the packets that b has yet to send
	for j := range left {
		left[j] = float64(j) / b.Rate
	}
	for i := 1; i <= a.Window; i++ {
		left[0] = float64(i) / a.Rate
		for j := 1; j < len(left); j++ {
			left[j] = (1 + a.Rate*left[j] + b.Rate*left[j-1]) / (a.Rate + b.Rate)
		}
	}
	return left[b.Window]
}

// HDLC approximates the throughput of each end of a link between like senders
// whose windows slide. Boguslavskii and Gelenbe set it beside their own protocol.
func HDLC(s Sender, acknowledgement float64) float64 {
	return s.Rate * (1 - math.Exp2(-float64(s.Window))) / (1 + s.Rate*acknowledgement)
}

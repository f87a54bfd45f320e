package analytic

import (
	"math"
	"slices"
)

// A Channel is the steady state of a slotted channel. Its unit of time is the slot.
type Channel struct {
	Throughput float64
	Wait       float64   // until a packet's own slot begins
	Collisions float64   // the share of slots spent on reservations
	Backlog    []float64 // the chance that a period begins with so many packets
}

// SlottedChannel solves a channel with reservations exactly (Spaniol, 1979). Each
// user thinks for an exponential time at a rate, and then waits until its packet
// is sent. A period serves those waiting at its start, in any order: one alone in
// one slot, and several after a slot in which they collide.
//
// The paper's wait weighs periods by their length, and is too low. This one
// weighs them by their packets, and so agrees with Little's law.
func SlottedChannel(users int, rate float64) Channel {
	next, early := make([][]float64, users+1), make([]float64, users+1)
	for waiting := range next {
		next[waiting] = []float64{1}
		for user := range users {
			free := period(waiting) // the slots of the period in which this user thinks
			if user < waiting {
				free = float64(user)
			}
			makes := -math.Expm1(-rate * free)
			next[waiting] = withTrial(next[waiting], makes, math.Exp(-rate*free))
			early[waiting] += free - makes/rate
		}
	}
	c := Channel{Backlog: equilibrium(next)}
	slots, packets := 0.0, meanOf(c.Backlog)
	for waiting, p := range c.Backlog {
		n := float64(waiting)
		slots += p * period(waiting)
		c.Wait += p * early[waiting] / packets
		if waiting > 1 {
			c.Wait += p * n * (n + 1) / 2 / packets
			c.Collisions += p
		}
	}
	c.Throughput, c.Collisions = packets/slots, c.Collisions/slots
	return c
}

func period(waiting int) float64 {
	if waiting < 2 {
		return 1
	}
	return float64(waiting + 1)
}

// withTrial adds one more trial to the distribution of a number of successes.
func withTrial(pmf []float64, success, failure float64) []float64 {
	pmf = append(pmf, 0)
	for n := range slices.Backward(pmf) {
		if pmf[n] *= failure; n > 0 {
			pmf[n] += pmf[n-1] * success
		}
	}
	return pmf
}

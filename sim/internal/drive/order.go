package drive

import "github.com/lindley-sim/lindley/sim/internal/serve"

// sweep keeps the requests on either side of the head, each side with its next
// one on top. A request at the head's own cylinder lies ahead.
type sweep struct {
	arm      *Arm
	sides    [2]serve.Heap
	ahead    int32
	upwards  bool
	order    string
	circular bool
}

// Queue returns the queue that takes requests in the order of the arm's disk.
func (a *Arm) Queue() serve.Queue {
	return &sweep{arm: a, upwards: true, order: a.disk.Order, circular: a.disk.Order == "clook"}
}

func (s *sweep) Add(j *serve.Job) {
	cylinder := s.arm.cylinder(j)
	key := float64(cylinder)
	above := cylinder > s.arm.head || cylinder == s.arm.head && s.upwards
	if !above && !s.circular {
		key = -key
	}
	if j.Level = s.ahead; above != s.upwards {
		j.Level = 1 - s.ahead
	}
	s.sides[j.Level].Push(j, key)
}

func (s *sweep) Remove(j *serve.Job) { s.sides[j.Level].Remove(j) }

func (s *sweep) Pop(float64) *serve.Job {
	if s.sides[s.ahead].Len() == 0 || s.order == "sstf" && s.nearerBehind() {
		s.turn()
	}
	return s.sides[s.ahead].Pop()
}

func (s *sweep) nearerBehind() bool {
	if s.sides[1-s.ahead].Len() == 0 {
		return false
	}
	front, _ := s.sides[s.ahead].Top()
	back, _ := s.sides[1-s.ahead].Top()
	forth, rear := s.distance(front), s.distance(back)
	return rear < forth || rear == forth && back.Order < front.Order
}

func (s *sweep) distance(j *serve.Job) int {
	d := s.arm.cylinder(j) - s.arm.head
	return max(d, -d)
}

func (s *sweep) turn() {
	if s.order == "scan" {
		if s.arm.edge = 0; s.upwards {
			s.arm.edge = s.arm.disk.Cylinders - 1
		}
	}
	s.ahead, s.upwards = 1-s.ahead, s.circular || !s.upwards
}

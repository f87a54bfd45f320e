package serve

// A Line is a first-in, first-out queue in a ring that grows as needed.
type Line[T comparable] struct {
	ring       []T // its length is a power of two
	head, tail uint
}

// Len returns the number of items.
func (l *Line[T]) Len() int { return int(l.tail - l.head) }

func (l *Line[T]) at(i uint) *T { return &l.ring[i&uint(len(l.ring)-1)] }

// At returns the item that has i others before it.
func (l *Line[T]) At(i int) T { return *l.at(l.head + uint(i)) }

// Push adds x at the tail.
func (l *Line[T]) Push(x T) {
	if l.Len() == len(l.ring) {
		l.grow()
	}
	*l.at(l.tail) = x
	l.tail++
}

// PushFront adds x at the head.
func (l *Line[T]) PushFront(x T) {
	if l.Len() == len(l.ring) {
		l.grow()
	}
	l.head--
	*l.at(l.head) = x
}

// Pop removes and returns the head. The line must not be empty.
func (l *Line[T]) Pop() T {
	l.head++
	return *l.at(l.head - 1)
}

// Remove takes out x, which must be in the line, in time that grows with its
// distance from the head.
func (l *Line[T]) Remove(x T) {
	carried := l.Pop()
	for i := l.head; carried != x; i++ {
		carried, *l.at(i) = *l.at(i), carried
	}
}

func (l *Line[T]) grow() {
	ring := make([]T, max(4, 2*len(l.ring)))
	for i := range l.Len() {
		ring[i] = l.At(i)
	}
	l.ring, l.head, l.tail = ring, 0, uint(l.Len())
}

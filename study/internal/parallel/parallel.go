// Package parallel spreads numbered tasks over threads without letting the
// threads change the outcome.
package parallel

import (
	"context"
	"runtime"
	"sync"
)

// Workers returns the number of threads to use, given the number asked for or 0.
func Workers(asked int) int {
	if asked > 0 {
		return asked
	}
	return runtime.GOMAXPROCS(0)
}

// InOrder does tasks 0 to n-1 on several threads, and hands their results to
// use one at a time, in order. At most ahead results wait for an earlier one,
// which bounds the memory. The error is that of the first task, in order, that
// has one; the context of later tasks is then cancelled.
func InOrder[T any](ctx context.Context, n, workers, ahead int, do func(context.Context, int) (T, error), use func(int, T) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	workers = min(workers, n)
	q := &queue[T]{n: n, slots: make([]slot[T], workers+min(ahead, n)), use: use, cancel: cancel}
	q.moved.L = &q.lock
	work := func() {
		for i, ok := q.take(); ok; i, ok = q.take() {
			s := slot[T]{ready: true, err: ctx.Err()}
			if s.err == nil {
				s.value, s.err = do(ctx, i)
			}
			q.finish(i, s)
		}
	}
	var group sync.WaitGroup
	for range workers - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	return q.err
}

type slot[T any] struct {
	value T
	err   error
	ready bool
}

type queue[T any] struct {
	lock          sync.Mutex
	moved         sync.Cond
	n, next, used int
	slots         []slot[T] // a ring, from the next result to use
	using         bool
	use           func(int, T) error
	cancel        func()
	err           error
}

// take returns the next task, once there is a slot for its result.
func (q *queue[T]) take() (int, bool) {
	q.lock.Lock()
	defer q.lock.Unlock()
	for q.err == nil && q.next < q.n && q.next >= q.used+len(q.slots) {
		q.moved.Wait()
	}
	if q.err != nil || q.next == q.n {
		return 0, false
	}
	q.next++
	return q.next - 1, true
}

// finish stores a result and, unless another thread is at it, uses all that are due.
func (q *queue[T]) finish(i int, done slot[T]) {
	q.lock.Lock()
	defer q.lock.Unlock()
	q.slots[i%len(q.slots)] = done
	for !q.using && q.err == nil && q.slots[q.used%len(q.slots)].ready {
		due := q.used
		s := q.slots[due%len(q.slots)]
		q.slots[due%len(q.slots)], q.using = slot[T]{}, true
		q.lock.Unlock()
		if s.err == nil {
			s.err = q.use(due, s.value)
		}
		q.lock.Lock()
		q.used, q.using, q.err = due+1, false, s.err
		if q.err != nil {
			q.cancel()
		}
		q.moved.Broadcast()
	}
}

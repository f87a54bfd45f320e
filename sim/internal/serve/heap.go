package serve

// A Heap orders jobs by a key and then by arrival. It keeps each job's place
// in Notes.Index, so a job can be in one Heap only. It is written out because
// container/heap costs an interface call for each comparison.
type Heap struct{ items []item }

type item struct {
	key float64
	job *Job
}

func (a item) before(b item) bool {
	return a.key < b.key || a.key == b.key && a.job.Order < b.job.Order
}

// Len returns the number of jobs.
func (h *Heap) Len() int { return len(h.items) }

// Top returns the first job and its key. The heap must not be empty.
func (h *Heap) Top() (*Job, float64) { return h.items[0].job, h.items[0].key }

// Second returns the job after the first, and its key. The heap must hold two.
func (h *Heap) Second() (*Job, float64) {
	x := h.items[1]
	if len(h.items) > 2 && h.items[2].before(x) {
		x = h.items[2]
	}
	return x.job, x.key
}

// Key returns the key of a job in the heap.
func (h *Heap) Key(j *Job) float64 { return h.items[j.Index].key }

// Push adds a job.
func (h *Heap) Push(j *Job, key float64) {
	n := len(h.items)
	h.items, j.Index = append(h.items, item{key, j}), int32(n)
	if n > 0 {
		h.rise(n, item{key, j})
	}
}

// Pop removes and returns the first job.
func (h *Heap) Pop() *Job {
	j := h.items[0].job
	h.Remove(j)
	return j
}

// Remove takes out a job that is in the heap.
func (h *Heap) Remove(j *Job) {
	n := len(h.items) - 1
	i, last := int(j.Index), h.items[n]
	h.items = h.items[:n]
	if i == n {
		return
	}
	// The last item nearly always belongs at the bottom, so the gap goes all
	// the way down first, at one comparison a level.
	items := h.items
	for child := 2*i + 1; child < n; child = 2*i + 1 {
		if child+1 < n && items[child+1].before(items[child]) {
			child++
		}
		h.put(i, items[child])
		i = child
	}
	h.rise(i, last)
}

func (h *Heap) rise(i int, x item) {
	for i > 0 && x.before(h.items[(i-1)/2]) {
		h.put(i, h.items[(i-1)/2])
		i = (i - 1) / 2
	}
	h.put(i, x)
}

func (h *Heap) put(i int, x item) {
	h.items[i] = x
	x.job.Index = int32(i)
}

package sink

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lindley-sim/lindley/internal/safetext"
)

const (
	// MaxClasses is the most classes that a trace may have.
	MaxClasses = 10_000
	// maxCandidates is the most names from which the commonest are chosen. Later
	// ones go straight to "other", so that paths made of ids cannot fill the memory.
	maxCandidates = 100_000
	maxNameBytes  = 256

	otherClass = "other"
	noClass    = "none"
)

// classes numbers the names of classes as they are met.
type classes struct {
	names   []string
	numbers map[string]int
	batches []*Batch
}

type classCount struct {
	written string
	number  int
	jobs    int64
}

// Class returns the number of a class, for the row that is added next.
func (b *Batch) Class(name []byte) (float64, error) {
	// Most logs have a few classes, which a glance tells apart sooner than a hash.
	recent := &b.recent[glance(name)%len(b.recent)]
	c := *recent
	if c == nil || c.written != string(name) {
		c = b.classes[string(name)]
	}
	if c == nil {
		if len(b.classes) >= maxCandidates && b.log.Layout.Commonest > 0 && string(name) != otherClass {
			return b.Class([]byte(otherClass))
		}
		number, err := b.log.numberClass(name)
		if err != nil {
			return 0, err
		}
		c = &classCount{written: string(name), number: number}
		b.classes[c.written] = c
	}
	if c.jobs++; *recent != c {
		*recent = c
	}
	return float64(c.number), nil
}

func glance(name []byte) int {
	if len(name) == 0 {
		return 0
	}
	return 5*int(name[0]) + int(name[len(name)-1]) + 3*len(name)
}

func (l *Log) numberClass(written []byte) (int, error) {
	name := safetext.FromCell(l.Text(written[:min(len(written), maxNameBytes)]))
	switch name {
	case "":
		name = noClass
	case "all": // the results call the sum of the classes so
		name = "all_"
		l.Notef("the class all is called all_, to tell it from the total")
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	c := &l.classes
	if number, known := c.numbers[name]; known {
		return number, nil
	}
	if l.Layout.Commonest == 0 && len(c.names) == MaxClasses {
		return 0, fmt.Errorf("there are more than %d classes, which is the limit; take them from another column with --column class=NAME, or use none with --column class=", MaxClasses)
	}
	if c.numbers == nil {
		c.numbers = map[string]int{}
	}
	c.numbers[name], c.names = len(c.names), append(c.names, name)
	return len(c.names) - 1, nil
}

// Classes returns the final names, and the index in them of each class number.
// They are sorted, so that they do not depend on the order of the records.
func (l *Log) Classes() (names []string, index []int) {
	final := slices.Clone(l.classes.names)
	if len(final) == 0 || len(final) == 1 && final[0] == noClass {
		return nil, []int{0}
	}
	if keep := l.Layout.Commonest; keep > 0 && len(final) > keep {
		for _, number := range l.classes.byJobs()[keep:] {
			final[number] = otherClass
		}
		l.Notef("the %d commonest classes are kept, and the rest are called %s", keep, otherClass)
	}
	names = slices.Compact(slices.Sorted(slices.Values(final)))
	for _, name := range final {
		i, _ := slices.BinarySearch(names, name)
		index = append(index, i)
	}
	return names, index
}

// byJobs returns the class numbers, the commonest first.
func (c *classes) byJobs() []int {
	jobs, numbers := make([]int64, len(c.names)), make([]int, len(c.names))
	for _, b := range c.batches {
		for _, count := range b.classes {
			jobs[count.number] += count.jobs
		}
	}
	if other, met := c.numbers[otherClass]; met {
		jobs[other] = 0 // it stays in any case
	}
	for i := range numbers {
		numbers[i] = i
	}
	slices.SortFunc(numbers, func(a, b int) int {
		return cmp.Or(cmp.Compare(jobs[b], jobs[a]), cmp.Compare(c.names[a], c.names[b]))
	})
	return numbers
}

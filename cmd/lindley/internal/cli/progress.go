package cli

import (
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/lindley-sim/lindley/internal/safetext"
	"github.com/lindley-sim/lindley/study"
)

const (
	// Work that is over by quietTime shows no bar.
	quietTime = 500 * time.Millisecond
	barSteps  = 1000
)

// A progress is the bar on standard error. It is nil where that is no terminal,
// and then does nothing.
type progress struct {
	mutex sync.Mutex
	out   *os.File
	began time.Time
	stage string
	bar   *progressbar.ProgressBar
}

func newProgress(out *os.File) *progress {
	if !isTerminal(out) {
		return nil
	}
	return &progress{out: out, began: time.Now()}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" }

// show moves the bar of a stage to done, which is from 0 to 1.
func (p *progress) show(stage string, done float64) {
	if p == nil || time.Since(p.began) < quietTime {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar == nil || stage != p.stage {
		p.erase()
		p.stage, p.bar = stage, progressbar.NewOptions(barSteps,
			progressbar.OptionSetWriter(p.out),
			progressbar.OptionSetDescription(safetext.Line(stage)),
			progressbar.OptionSetWidth(30),
			progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(false),
			progressbar.OptionThrottle(100*time.Millisecond),
		)
	}
	// A full bar would count as finished, and could then be neither moved nor erased.
	_ = p.bar.Set(min(int(done*barSteps), barSteps-1))
}

// clear takes the bar off the screen, until it is next shown.
func (p *progress) clear() {
	if p == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.erase()
}

func (p *progress) erase() {
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}

func (p *progress) study() func(study.Progress) {
	if p == nil {
		return nil
	}
	return func(s study.Progress) { p.show(s.Stage, s.Done) }
}

func (p *progress) reading() func(done, total int64) {
	if p == nil {
		return nil
	}
	return func(done, total int64) {
		if total > 0 {
			p.show("reading", float64(done)/float64(total))
		}
	}
}

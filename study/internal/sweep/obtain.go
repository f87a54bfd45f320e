package sweep

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/lindley-sim/lindley/study/internal/folder"
)

// A process that holds a claim for this long may have been suspended, so the
// point is then computed here too.
const (
	patience = 2 * time.Minute
	pause    = 20 * time.Millisecond
)

// obtain returns a point, from the folder if it can. While another process is
// computing it, this one goes on to points after the i-th.
func (s *Sweep) obtain(ctx context.Context, c Case, i int) (*folder.Point, error) {
	if c.Invalid != "" {
		return &folder.Point{Key: c.Key, Params: c.Params, Invalid: c.Invalid}, nil
	}
	if s.Folder == nil {
		return s.compute(ctx, c)
	}
	for waited := time.Duration(0); ; {
		release, claimed := s.Folder.Claim(c.Key)
		if claimed {
			defer release()
		}
		if claimed || waited >= patience {
			return s.loadOrCompute(ctx, c)
		}
		if found, err := s.scoutAhead(ctx, i); err != nil {
			return nil, err
		} else if found {
			continue
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pause):
			waited += pause
		}
	}
}

func (s *Sweep) loadOrCompute(ctx context.Context, c Case) (*folder.Point, error) {
	p, err := s.Folder.Load(c.Key)
	damaged, isDamaged := errors.AsType[*folder.DamagedError](err)
	s.lock.Lock()
	early := s.early[c.Key]
	if delete(s.early, c.Key); isDamaged {
		s.damaged = append(s.damaged, fmt.Sprintf("%s: %v, and was computed again", Label(varied(c.Params, s.Design.Names)), damaged))
	}
	s.lock.Unlock()
	switch {
	case err != nil && !isDamaged:
		return nil, err
	case p == nil:
		return s.compute(ctx, c)
	case !early:
		s.reused.Add(1)
	}
	return p, nil
}

func (s *Sweep) compute(ctx context.Context, c Case) (*folder.Point, error) {
	if f := s.Folder; f != nil && f.Foreign {
		return nil, fmt.Errorf("the engine has changed: version %s made %s, and its points are not mixed with new ones; "+
			"`lindley sweep --dir` alone prints what it holds, and another --dir starts afresh", f.Engine, f.Path())
	}
	p, err := c.Compute(ctx, s.threads)
	if err != nil {
		return nil, err
	}
	p.Key, p.Params, p.Varied = c.Key, c.Params, s.Design.Names
	if s.computed.Add(1); s.Folder != nil {
		err = s.Folder.Save(p)
	}
	return p, err
}

// scoutAhead computes and stores one later point that nobody has or claims.
func (s *Sweep) scoutAhead(ctx context.Context, after int) (found bool, err error) {
	for ctx.Err() == nil {
		i := int(s.scout.Add(1)) - 1
		if i >= s.size() {
			break
		}
		if i <= after {
			continue
		}
		c := s.Resolve(s.Design.Point(s.index(i)))
		release, claimed := s.Folder.Claim(c.Key)
		if !claimed {
			continue
		}
		if found = c.Invalid == "" && !s.Folder.Has(c.Key); found {
			_, err = s.compute(ctx, c)
			s.lock.Lock()
			s.early[c.Key] = true
			s.lock.Unlock()
		}
		if release(); found {
			return true, err
		}
	}
	return false, ctx.Err()
}

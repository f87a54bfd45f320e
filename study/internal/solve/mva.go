package solve

import (
	"cmp"
	"errors"

	"github.com/lindley-sim/lindley/analytic"
	"github.com/lindley-sim/lindley/sim/result"
)

// mva solves a product-form network of single servers.
func mva(s *system, out *sheet) error {
	if err := cmp.Or(s.productForm(), s.singleServers()); err != nil {
		return err
	}
	return s.addSteady(out, result.Exact, s.net(), analytic.MVA)
}

// powerSums solves the same for one closed chain, in quite another way.
func powerSums(s *system, out *sheet) error {
	_, err := s.single()
	if err = cmp.Or(err, s.productForm(), s.singleServers()); err != nil {
		return err
	}
	return s.addSteady(out, result.Exact, s.net(), func(_ []analytic.Station, chains []analytic.Chain) (analytic.Steady, error) {
		return analytic.PowerSums(chains[0])
	})
}

// iterative fails unless the approximations of mean value analysis have something to do.
func (s *system) iterative() error {
	switch {
	case s.opened() == nil:
		return s.closed()
	case len(s.queues()) == 0:
		return errNoQueue
	}
	return s.productForm()
}

func schweitzer(s *system, out *sheet) error {
	if err := s.iterative(); err != nil {
		return err
	}
	return s.addSteady(out, result.Approximation, s.net(), analytic.Schweitzer)
}

func reiser(s *system, out *sheet) error {
	if err := s.iterative(); err != nil {
		return err
	}
	if len(s.chains) == 1 {
		return errOneChain
	}
	return s.addSteady(out, result.Approximation, s.net(), analytic.Reiser)
}

var (
	errOneChain    = errors.New("only one class brings jobs")
	errProductForm = errors.New("the network has product form, so nothing needs correcting")
)

// lacksProductForm fails unless a closed network lacks it for its service times alone.
func (s *system) lacksProductForm() error {
	if err := cmp.Or(s.closed(), s.evenHanded()); err != nil {
		return err
	}
	if s.productForm() == nil {
		return errProductForm
	}
	return nil
}

// homogeneous solves a closed network as if it had product form, from the mean
// service times alone (Balbo and Denning's homogeneous, load-independent model).
func homogeneous(s *system, out *sheet) error {
	if err := s.lacksProductForm(); err != nil {
		return err
	}
	return s.addSteady(out, result.Approximation, s.net(), func(stations []analytic.Station, chains []analytic.Chain) (analytic.Steady, error) {
		steady, err := analytic.Convolution(stations, chains)
		if err != nil {
			return analytic.Schweitzer(stations, chains)
		}
		return steady, nil
	})
}

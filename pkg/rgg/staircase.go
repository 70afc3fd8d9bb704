package rgg

import (
	"context"

	"github.com/fiedler/fiedler/pkg/graph"
)

// A stair is a power at which links appear. Since p does not rise, p·λ₂ is
// highest at the very start of each stair.
type stair struct {
	power  float64
	links  int
	p      float64
	bound  float64 // at least p·λ₂
	solved bool    // bound is p·λ₂ itself
}

// A staircase holds upper bounds on p·λ₂ from the connecting power upwards.
//
// Any unit vector x of mean 0 gives λ₂(L(P)) ≤ xᵀL(P)x, which for all P at
// once is a running sum over the links. The Fiedler vector of one stair makes
// that bound tight near it, so a few solves settle thousands of stairs.
type staircase struct {
	gauge
	horizon float64      // the power up to which stairs are listed
	beyond  float64      // bounds p·λ₂ past the horizon
	links   []graph.Link // at the horizon
	stairs  []stair
	vectors [][]float64 // of the solved stairs
}

func newStaircase(g gauge) (*staircase, error) {
	s := &staircase{gauge: g}
	return s, s.listTo(g.d.connecting())
}

// extend moves the horizon out.
func (s *staircase) extend(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return s.listTo(s.next(s.horizon))
}

func (s *staircase) listTo(horizon float64) error {
	list, err := s.d.covering(horizon)
	if err != nil {
		return err
	}
	first, count := len(s.stairs), list.count(horizon)
	for k := len(s.links); k < count; k++ {
		power := list.linkPowers[k]
		if power < s.d.connecting() || k+1 < count && list.linkPowers[k+1] == power {
			continue
		}
		p, err := s.probability(power)
		if err != nil {
			return err
		}
		s.stairs = append(s.stairs, stair{power: power, links: k + 1, p: p, bound: p * s.nodes()})
	}
	s.horizon, s.links, s.beyond = horizon, list.links[:count], 0
	for _, x := range s.vectors {
		s.tighten(s.stairs[first:], x)
	}
	if s.d.complete(count) {
		return nil
	}
	return s.boundBeyond()
}

// boundBeyond uses Fiedler's bound.
func (s *staircase) boundBeyond() error {
	for k, threshold := range s.remote {
		p, err := s.probability(max(threshold, s.horizon))
		if err != nil {
			return err
		}
		s.beyond = max(s.beyond, p*s.perLink()*float64(k+1))
	}
	return nil
}

// solve makes the bound of stair k exact, and tightens all others.
func (s *staircase) solve(ctx context.Context, k int) error {
	at := &s.stairs[k]
	fiedler, err := s.d.solve(ctx, at.power)
	if err != nil {
		return err
	}
	at.bound, at.solved = at.p*fiedler.Value, true
	s.vectors = append(s.vectors, fiedler.Vector)
	s.tighten(s.stairs, fiedler.Vector)
	return nil
}

func (s *staircase) tighten(stairs []stair, x []float64) {
	const slack = 1 + 2e-9 // for the solver's error and the rounding of the sum
	sum, done := 0.0, 0
	for k := range stairs {
		at := &stairs[k]
		for _, l := range s.links[done:at.links] {
			across := x[l.I] - x[l.J]
			sum += float64(across * across)
		}
		done = at.links
		if !at.solved {
			at.bound = min(at.bound, at.p*sum*slack)
		}
	}
}

// highest returns the first stair with the highest bound, and that bound.
func (s *staircase) highest() (index int, bound float64) {
	for k := range s.stairs {
		if s.stairs[k].bound > bound {
			index, bound = k, s.stairs[k].bound
		}
	}
	return index, bound
}

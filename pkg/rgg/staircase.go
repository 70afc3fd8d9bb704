package rgg

import (
	"context"
	"slices"

	"github.com/fiedler/fiedler/pkg/graph"
)

// slack widens a bound for the solver's error and the rounding of the sum.
const slack = 1 + 2e-9

// A stair is a power at which links appear. Since p does not rise, p·λ₂ is
// highest at the very start of each stair.
type stair struct {
	power  float64
	p      float64
	bound  float64 // at least p·λ₂
	links  int32
	solved bool // bound is p·λ₂ itself
}

// A staircase holds upper bounds on p·λ₂ from the connecting power upwards.
//
// Any unit vector x of mean 0 gives λ₂(L(P)) ≤ xᵀL(P)x, which for all P at
// once is a running sum over the links. The Fiedler vector of one stair makes
// that bound tight near it, so a few solves settle thousands of stairs.
type staircase struct {
	gauge
	links   []graph.Link // at the horizon, the power up to which stairs are listed
	stairs  []stair
	far     []stretch   // all powers past the horizon, unless the graph is complete there
	vectors [][]float64 // of the solved stairs
}

func newStaircase(g gauge) (*staircase, error) {
	s := &staircase{gauge: g}
	if err := s.addRest(g.d.connecting()); err != nil {
		return nil, err
	}
	return s, s.listTo(g.d.connecting())
}

func (s *staircase) listTo(horizon float64) error {
	list, err := s.d.covering(horizon)
	if err != nil {
		return err
	}
	first, count := len(s.stairs), list.count(horizon)
	k, _ := slices.BinarySearch(list.linkPowers, s.d.connecting())
	k = max(k, len(s.links))
	for s.stairs = slices.Grow(s.stairs, count-k); k < count; k++ {
		power := list.linkPowers[k]
		if k+1 < count && list.linkPowers[k+1] == power {
			continue
		}
		p, err := s.probability(power)
		if err != nil {
			return err
		}
		s.stairs = append(s.stairs, stair{power: power, links: int32(k + 1), p: p, bound: p * s.nodes()})
	}
	s.links = list.links[:count]
	for _, x := range s.vectors {
		s.tighten(s.stairs[first:], x)
	}
	if s.d.complete(count) {
		s.far = nil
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
	sum, done := 0.0, int32(0)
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

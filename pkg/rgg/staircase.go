package rgg

import (
	"context"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/eigen"
	"github.com/fiedler/fiedler/pkg/graph"
)

const (
	slack = 1 + 2e-9 // widens a bound for the solver's error and the rounding of the sum

	// A stair of this many links is first solved roughly, from the last vectors
	// and factor. Any vector gives true bounds, so only the answer needs more.
	roughLinks     = 500_000
	roughTolerance = 1e-8
)

// A stair is a power at which links appear. Since p does not rise, p·λ₂ is
// highest at the very start of each stair.
type stair struct {
	power  float64
	p      float64
	bound  float64 // at least p·λ₂
	links  int32
	tried  bool // bound is close to p·λ₂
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
	vectors [][]float64 // of the tried stairs

	roughFrom int32 // links
	rough     eigen.Tracker[graph.Link]
}

func newStaircase(g gauge) (*staircase, error) {
	s := &staircase{gauge: g, roughFrom: roughLinks, rough: eigen.Tracker[graph.Link]{Count: 1, Tolerance: roughTolerance, Rough: true}}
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

// solve makes the bound of stair k close or, by the second call, exact. It
// tightens all others.
func (s *staircase) solve(ctx context.Context, k int) error {
	at := &s.stairs[k]
	var vector []float64
	if !at.tried && at.links >= s.roughFrom {
		// If this fails, the exact solve finds the answer or the reason.
		if pairs, _ := s.rough.Solve(ctx, len(s.d.points), s.links[:at.links], nil); pairs != nil {
			vector = pairs[0].Vector
		}
	}
	if at.tried = true; vector == nil {
		s.rough.Reset() // to free its memory
		fiedler, err := s.d.solve(ctx, at.power)
		if err != nil {
			return err
		}
		at.bound, at.solved, vector = at.p*fiedler.Value, true, fiedler.Vector
	}
	s.vectors = append(s.vectors, vector)
	s.tighten(s.stairs, vector)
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

// first returns the least power with p·λ₂ ≥ level, and whether there is one.
func (s *staircase) first(ctx context.Context, level float64) (power float64, found bool, err error) {
	for k := 0; err == nil; {
		switch {
		case k == len(s.stairs) && s.beyond() < level:
			return 0, false, nil
		case k == len(s.stairs):
			err = s.extend(ctx, level)
		case s.stairs[k].bound < level:
			k++
		case s.stairs[k].solved:
			return s.stairs[k].power, true, nil
		default:
			err = s.solve(ctx, k)
		}
	}
	return 0, false, err
}

// best solves the stair with the highest bound until none can beat the best value.
func (s *staircase) best(ctx context.Context) (power, value float64, err error) {
	for leader := -1; err == nil; {
		k, bound := s.highest()
		level, beyond := value*(1+bestTolerance), s.beyond()
		switch {
		case beyond > max(bound, level) && len(s.vectors) > 0:
			err = s.extend(ctx, math.Nextafter(max(bound, level), beyond))
		case max(bound, beyond) > level:
			if err = s.solve(ctx, k); s.stairs[k].bound > value {
				leader, value = k, s.stairs[k].bound
			}
		case leader < 0:
			return s.d.connecting(), 0, nil
		case s.stairs[leader].solved:
			return s.stairs[leader].power, value, nil
		default:
			err = s.solve(ctx, leader)
			value = s.stairs[leader].bound
		}
	}
	return 0, 0, err
}

package rgg

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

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
	d       *Deployment
	p       func(power float64) float64
	horizon float64      // the power up to which stairs are listed
	beyond  float64      // bounds p·λ₂ past the horizon
	links   []graph.Link // at the horizon
	stairs  []stair
	vectors [][]float64 // of the solved stairs
	remote  []float64   // the powers of all links of a node at the rim, ascending
}

func (d *Deployment) newStaircase(p func(power float64) float64) (*staircase, error) {
	if p == nil {
		p = func(float64) float64 { return 1 }
	}
	power, err := d.ConnectingPower()
	if err != nil {
		return nil, err
	}
	s := &staircase{d: d, p: p, remote: d.remoteLinkPowers()}
	return s, s.listTo(power)
}

func (d *Deployment) remoteLinkPowers() []float64 {
	sites := d.tree.sites
	remote := slices.MaxFunc(sites, func(a, b site) int {
		return cmp.Compare(squaredDistance(&sites[0].at, &a.at), squaredDistance(&sites[0].at, &b.at))
	})
	linkPowers := make([]float64, len(sites))
	for k := range sites {
		linkPowers[k] = d.radio.powerAt(squaredDistance(&remote.at, &sites[k].at))
	}
	slices.Sort(linkPowers)
	return linkPowers[1:] // without the node itself
}

// extend moves the horizon out.
func (s *staircase) extend(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return s.listTo(max(s.d.widen(s.horizon), s.horizon*1.01, math.Nextafter(s.horizon, math.Inf(1))))
}

func (s *staircase) listTo(horizon float64) error {
	list, err := s.d.covering(horizon)
	if err != nil {
		return err
	}
	nodes := float64(len(s.d.points)) // no λ₂ is larger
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
		s.stairs = append(s.stairs, stair{power: power, links: k + 1, p: p, bound: p * nodes})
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

// boundBeyond uses Fiedler's bound λ₂ ≤ N/(N−1)·d for the degree d of any node.
func (s *staircase) boundBeyond() error {
	perLink := float64(len(s.remote)+1) / float64(len(s.remote))
	for k, threshold := range s.remote {
		p, err := s.probability(max(threshold, s.horizon))
		if err != nil {
			return err
		}
		s.beyond = max(s.beyond, p*perLink*float64(k+1))
	}
	return nil
}

func (s *staircase) probability(power float64) (float64, error) {
	p := s.p(power)
	if !(p >= 0 && p <= math.MaxFloat64) {
		return 0, fmt.Errorf("rgg: p(%g mW) is %g; it must be finite and 0 or more", power, p)
	}
	return p, nil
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

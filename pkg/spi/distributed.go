package spi

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/mac"
)

// Distributed is the paper's Table 2: Table 1, with two runs of average consensus
// in each step for the sums that no node can see. Every node keeps its own x, m
// and z, and uses only what its neighbours sent. Links are drawn anew for each
// round, and must fail in both directions at once.
//
// A sequence c is δ-converged when |c[k+1] − c[k]| ≤ δ·|c[k]|. A consensus run
// ends when that holds for all its values at every node. The simulation tells the
// nodes so for free; a real network would need further messages.
//
// The first run can end while the Fiedler vector is still in it, and z then
// settles on a wrong value with no sign of trouble. Keep ConsensusStep·λ₂ above
// Delta1, or use [Epochs]. The second run leaves an error in each node's norm that
// does not shrink with ε[k], so a long run needs a smaller Delta2.
//
// Consensus does not cross a split. On a disconnected network each component
// estimates its own λ₂, and a node alone reads 1/ε̄, so the result is not 0.
type Distributed struct {
	Centralized
	Delta1        float64 // δ₁, above 0: the precision of the mean m
	Delta2        float64 // δ₂, above 0: the precision of the quotient and the norm
	Delta3        float64 // δ₃: stop once z is δ₃-converged at every node; 0 never stops
	ConsensusStep float64 // ε_c, above 0 and below 2/λ_N
	MaxRounds     int     // at least 1: the cap on one consensus run
}

// Start implements [Method].
func (m Distributed) Start(links mac.Source, from Origin) (Stepper, error) {
	if links.OneWay() {
		return nil, ErrOneWay
	}
	if err := m.validate(); err != nil {
		return nil, err
	}
	if !positive(m.Delta1) || !positive(m.Delta2) || !(m.Delta3 >= 0) || !positive(m.ConsensusStep) || m.MaxRounds < 1 {
		return nil, fmt.Errorf("spi: in %+v, Delta1, Delta2, ConsensusStep and MaxRounds must be above 0, and Delta3 at least 0", m)
	}
	n := len(from.X)
	return &distributed{
		method: m, random: from.Random, epsilon: m.Epsilon.sizes(), alpha: m.Alpha.sizes(),
		consensus: newConsensus(links, n, m.ConsensusStep, m.MaxRounds),
		x:         from.X, z: slices.Repeat([]vec{from.estimate(m.EpsilonBar)}, n),
		mean: make([]vec, n), lx: make([]vec, n), xb: make([]vec, n), xx: make([]vec, n), bb: make([]vec, n),
	}, nil
}

type distributed struct {
	*consensus
	method         Distributed
	random         *rand.PCG
	epsilon, alpha stepSizes
	x, z, mean, lx []vec
	xb, xx, bb     []vec // the terms of (21) and (23), then each node's average of them
}

func (d *distributed) Step(k int, running uint8) uint8 {
	copy(d.mean, d.x)
	d.average(running, d.method.Delta1, d.mean)

	d.links.Next().Mul(d.lx, d.x)
	for lane := range d.traffic {
		d.traffic[lane].send(1, 1)
	}
	d.localTerms(d.epsilon.at(k))

	d.average(running, d.method.Delta2, d.xb, d.xx, d.bb)
	moving := d.update(d.alpha.at(k))
	if d.method.Delta3 == 0 {
		return 0
	}
	return ^moving
}

// localTerms leaves b₂ in x.
func (d *distributed) localTerms(epsilon float64) {
	epsilonBar := d.method.EpsilonBar
	for i := range d.x {
		x, lx, mean := &d.x[i], &d.lx[i], &d.mean[i]
		xb, xx, bb := &d.xb[i], &d.xx[i], &d.bb[i]
		for lane, v := range x {
			b := v - float64(epsilonBar*lx[lane]) - mean[lane] // (19)
			b2 := v - float64(epsilon*lx[lane]) - mean[lane]   // (20)
			xb[lane], xx[lane], bb[lane], x[lane] = v*b, v*v, b2*b2, b2
		}
	}
}

// update returns the lanes in which z is not δ₃-converged.
func (d *distributed) update(alpha float64) (moving uint8) {
	scale, delta := 1/d.method.EpsilonBar, d.method.Delta3
	for i := range d.x {
		x, z := &d.x[i], &d.z[i]
		xb, xx, bb := &d.xb[i], &d.xx[i], &d.bb[i]
		for lane := range kernel.Lanes {
			change := float64(alpha * (float64((1-xb[lane]/xx[lane])*scale) - z[lane])) // (11), (12), (21)
			if !(math.Abs(change) <= delta*math.Abs(z[lane])) {
				moving |= 1 << lane
			}
			if xx[lane] != 0 { // else the node has heard nobody, and has no quotient
				z[lane] += change
			}
			// (22), (23). A step above 1/degree can leave a node's average of
			// squares negative when consensus ends early.
			x[lane] /= math.Sqrt(math.Abs(bb[lane]))
			if bb[lane] == 0 { // a node alone has b₂ = 0, and must not bring 0/0 back to the others
				x[lane] = randomEntry(d.random)
			}
		}
	}
	return moving
}

func (d *distributed) Result(lane int) Result { return d.traffic[lane].result(d.z, lane) }

func (d *distributed) Vector() []vec { return d.x }

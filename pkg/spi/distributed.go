package spi

import (
	"fmt"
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
// A large first ε drives z towards λ_N, where it rests long enough for the δ₃ rule
// to hold. PlateauGuard departs from the paper to prevent that, by Fiedler's bounds
// λ₂ ≤ d_min·N/(N − 1) and λ_N > d_max on the mean degrees. With d the mean of the
// degrees that a node has seen, a run stops only if z ≤ 1.25·d at every node, and
// z ≤ d at one. That can rule out λ₂ too if L̄ is nearly complete, or N is below 5.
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
	PlateauGuard  bool    // Delta3 does not stop a run while z is as high as λ_N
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
	d := &distributed{
		method: m, random: from.Random, epsilon: m.Epsilon.sizes(), alpha: m.Alpha.sizes(),
		consensus: newConsensus(links, n, m.ConsensusStep, m.MaxRounds),
		nodes: kernel.Quotients{
			X: from.X, Z: slices.Repeat([]vec{from.estimate(m.EpsilonBar)}, n),
			Mean: make([]vec, n), LX: make([]vec, n), XB: make([]vec, n), XX: make([]vec, n), BB: make([]vec, n),
		},
	}
	if m.PlateauGuard && m.Delta3 > 0 {
		d.degrees, d.degreeSums = make([]vec, n), make([]vec, n)
	}
	return d, nil
}

type distributed struct {
	*consensus
	method         Distributed
	random         *rand.PCG
	epsilon, alpha stepSizes
	nodes          kernel.Quotients

	degrees, degreeSums []vec // in this step and in all; nil without the guard
}

func (d *distributed) Step(k int, running uint8) uint8 {
	m, n := &d.method, &d.nodes
	copy(n.Mean, n.X)
	d.average(running, m.Delta1, n.Mean)

	draw := d.links.Next()
	draw.Mul(n.LX, n.X)
	if d.degrees != nil {
		draw.Degrees(d.degrees)
		one := kernel.Splat(1)
		kernel.Blend(d.degreeSums, d.degrees, &one, &one)
	}
	for lane := range d.traffic {
		d.traffic[lane].send(1, 1)
	}
	n.Terms(m.EpsilonBar, d.epsilon.at(k)) // (19), (20)

	d.average(running, m.Delta2, n.XB, n.XX, n.BB)
	moving, vanished := n.Update(d.alpha.at(k), 1/m.EpsilonBar, m.Delta3) // (21) to (23)
	if vanished != 0 {                                                    // a node alone has b₂ = 0, and must not bring 0/0 back to the others
		revive(n.X, n.BB, d.random)
	}
	if m.Delta3 == 0 {
		return 0
	}
	if d.degrees != nil {
		return ^moving & d.belowPlateau(k+1)
	}
	return ^moving
}

// degreeSlack stands for N/(N − 1), which no node knows, and leaves room for noise.
const degreeSlack = 1.25

// belowPlateau returns the lanes in which the degrees allow z to be λ₂, and not λ_N.
func (d *distributed) belowPlateau(steps int) uint8 {
	var belowOne, tooHigh uint8
	for i := range d.degreeSums {
		for lane, sum := range &d.degreeSums[i] {
			switch z, degree := d.nodes.Z[i][lane], sum/float64(steps); {
			case z <= degree:
				belowOne |= 1 << lane
			case z > degreeSlack*degree:
				tooHigh |= 1 << lane
			}
		}
	}
	return belowOne &^ tooHigh
}

// revive gives a new random x to each node whose square is 0.
func revive(x, squares []vec, random *rand.PCG) {
	for i := range x {
		for lane, square := range &squares[i] {
			if square == 0 {
				x[i][lane] = randomEntry(random)
			}
		}
	}
}

func (d *distributed) Result(lane int) Result { return d.traffic[lane].result(d.nodes.Z, lane) }

func (d *distributed) Vector() []vec { return d.nodes.X }

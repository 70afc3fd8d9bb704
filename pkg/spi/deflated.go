package spi

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/mac"
)

// Deflated estimates λ₂, λ₃, … up to λ_Order in turn, as the paper's remark on
// Theorem 1 suggests. Each stage runs Table 1 from k = 0 and a random vector, on
//
//	C  = B  − Σ (1 − ε̄·z)·uuᵀ
//	C₂ = B₂ − Σ (1 − ε[k]·z)·uuᵀ,
//
// summed over the estimates (z, u) with which the earlier stages ended. Their
// errors carry over to it. The last stage never ends.
type Deflated struct {
	Centralized
	Order           int // the last eigenvalue: from 2 to the number of nodes
	StageIterations int // at least 1
}

// Start implements [Method].
func (m Deflated) Start(links mac.Source, from Origin) (Stepper, error) {
	if err := m.validate(); err != nil {
		return nil, err
	}
	if m.Order < 2 || m.Order > len(from.X) || m.StageIterations < 1 {
		return nil, fmt.Errorf("spi: Order is %d and StageIterations %d; they must be from 2 to %d, and at least 1",
			m.Order, m.StageIterations, len(from.X))
	}
	d := &deflated{centralized: m.stepper(links, from), method: m, random: from.Random, pairs: make([]pair, m.Order-2)}
	for i := range d.pairs {
		d.pairs[i].u = make([]vec, len(from.X))
	}
	return d, nil
}

type deflated struct {
	*centralized
	method Deflated
	random *rand.PCG
	pairs  []pair
	found  int
}

// pair is the outcome of a stage.
type pair struct {
	z       vec
	u       []vec // of unit length
	overlap vec   // uᵀx/‖x‖ in the present step
}

func (d *deflated) Step(k int, running uint8) uint8 {
	k -= d.found * d.method.StageIterations
	if k == d.method.StageIterations && d.found < len(d.pairs) {
		d.nextStage()
		k = 0
	}
	found := d.pairs[:d.found]
	for i := range found {
		found[i].overlap = kernel.Dot(found[i].u, d.x)
		for lane, square := range d.power.Square {
			found[i].overlap[lane] /= math.Sqrt(square)
		}
	}
	d.centralized.Step(k, running)

	// C and C₂ differ from B and B₂ by terms that can be added afterwards.
	one, alpha := kernel.Splat(1), d.alpha.at(k)
	for _, p := range found {
		var shift vec
		for lane, overlap := range p.overlap {
			d.power.Estimate[lane] += float64(alpha * (1/d.method.EpsilonBar - p.z[lane]) * overlap * overlap)
			shift[lane] = (float64(d.power.Epsilon[lane]*p.z[lane]) - 1) * overlap
		}
		kernel.Blend(d.x, p.u, &one, &shift)
	}
	d.power.Measure(d.x)
	return 0
}

func (d *deflated) nextStage() {
	p := &d.pairs[d.found]
	d.found++
	var zero, scale vec
	for lane, square := range d.power.Square {
		scale[lane] = 1 / math.Sqrt(square)
	}
	kernel.Blend(p.u, d.x, &zero, &scale)
	p.z = d.power.Estimate
	randomize(d.x, d.random)
	d.power.Measure(d.x)
}

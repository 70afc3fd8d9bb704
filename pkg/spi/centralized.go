package spi

import (
	"errors"
	"fmt"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/mac"
)

// Centralized is the paper's Table 1. With B = I − ε̄·L[k] − 11ᵀ/N, and B₂ the
// same with ε[k] in place of ε̄,
//
//	y[k+1] = y[k] + α[k]·(xᵀBx/xᵀx − y[k])    (10), (11)
//	z[k+1] = (1 − y[k+1])/ε̄                   (12)
//	x[k+1] = B₂x/‖B₂x‖                        (13)
//
// Failures may be one-way, and correlated within a step. A constant ε must stay
// below 2/(λ₂ + λ_N), or z tends to λ_N; it also biases z upward.
type Centralized struct {
	Epsilon    Schedule // ε[k], the step of the vector
	Alpha      Schedule // α[k], the step of the estimate
	EpsilonBar float64  // ε̄, above 0; condition (5) asks for less than 2/λ_N
}

func (m Centralized) validate() error {
	err := errors.Join(m.Epsilon.validate("Epsilon"), m.Alpha.validate("Alpha"))
	if !positive(m.EpsilonBar) {
		err = errors.Join(err, fmt.Errorf("spi: EpsilonBar is %v; it must be above 0", m.EpsilonBar))
	}
	return err
}

// Start implements [Method].
func (m Centralized) Start(links mac.Source, from Origin) (Stepper, error) {
	if err := m.validate(); err != nil {
		return nil, err
	}
	return m.stepper(links, from), nil
}

// centralized keeps z and not y. Put into (12), the quotient of (10) is
// (xᵀLx + (1ᵀx)²/(N·ε̄))/xᵀx, which spares a subtraction from 1.
type centralized struct {
	power          kernel.Power
	links          mac.Source
	epsilon, alpha stepSizes
	x, lx          []vec
}

func (m Centralized) stepper(links mac.Source, from Origin) *centralized {
	n := float64(len(from.X))
	c := &centralized{
		power: kernel.Power{Estimate: from.estimate(m.EpsilonBar), PerNode: 1 / n, MeanWeight: 1 / (n * m.EpsilonBar)},
		links: links, epsilon: m.Epsilon.sizes(), alpha: m.Alpha.sizes(),
		x: from.X, lx: make([]vec, len(from.X)),
	}
	c.power.Measure(c.x)
	return c
}

func (c *centralized) Step(k int, _ uint8) uint8 {
	c.power.Epsilon = kernel.Splat(c.epsilon.at(k))
	alpha := c.alpha.at(k)
	c.links.Next().Mul(c.lx, c.x)
	c.power.Iterate(c.x, c.lx, alpha)
	return 0
}

func (c *centralized) Result(lane int) Result { return pointResult(c.power.Estimate[lane]) }

func (c *centralized) Vector() []vec { return c.x }

package rgg

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// ErrUnreachable is wrapped by the error of PowerFor if no power meets the target.
var ErrUnreachable = errors.New("no power reaches the target")

const (
	bestTolerance   = 1e-3  // how far BestPower may stay below the maximum
	targetTolerance = 1e-12 // rounding must not hide that a whole-number λ₂ is met
)

// smooth reports whether λ₂ is a curve and not a staircase. Nodes at one place
// hear each other at every power, even under fading.
func (d *Deployment) smooth() bool { return d.rayleigh && d.connecting() > 0 }

// PowerFor returns the least power P in mW with p(P)·λ₂(L(P)) ≥ target, up to
// a rounding error of 10⁻¹² relative. The probability p that a link works must
// not rise with P; nil stands for 1.
//
// Under Rayleigh fading P holds to about 10⁻⁹, and a peak that exceeds the
// target for less than 0.01% of P may be passed over.
func (d *Deployment) PowerFor(ctx context.Context, target float64, p func(power float64) float64) (float64, error) {
	if math.IsNaN(target) {
		return 0, errors.New("rgg: the target λ2 is not a number")
	}
	if target <= 0 {
		return 0, nil
	}
	g, err := d.newGauge(p)
	if err != nil {
		return 0, err
	}
	enough, unreachable := target*(1-targetTolerance), fmt.Errorf("%w λ2 = %g", ErrUnreachable, target)
	if d.smooth() {
		c, err := newCurve(ctx, g)
		if err != nil {
			return 0, err
		}
		power, err := c.first(ctx, enough)
		if err == nil && power == 0 {
			err = unreachable
		}
		return power, err
	}
	s, err := newStaircase(g)
	if err != nil {
		return 0, err
	}
	power, found, err := s.first(ctx, enough)
	if err == nil && !found {
		err = unreachable
	}
	return power, err
}

// BestPower returns a power P in mW at which p(P)·λ₂(L(P)) is within 0.1% of
// its global maximum, and that product. The probability p that a link works
// must not rise with P; nil stands for 1. If the product is 0 everywhere, P is
// the ConnectingPower.
func (d *Deployment) BestPower(ctx context.Context, p func(power float64) float64) (power, lambda2 float64, err error) {
	g, err := d.newGauge(p)
	if err != nil {
		return 0, 0, err
	}
	if d.smooth() {
		c, err := newCurve(ctx, g)
		if err != nil {
			return 0, 0, err
		}
		return c.best(ctx)
	}
	s, err := newStaircase(g)
	if err != nil {
		return 0, 0, err
	}
	return s.best(ctx)
}

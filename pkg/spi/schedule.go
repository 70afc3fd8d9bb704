package spi

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/fiedler/fiedler/internal/fmath"
)

// Schedule is the sequence of steps Initial/(k+1)^Exponent of equation (16).
//
// An exponent above ½ and at most 1 meets the conditions (14) and (15) for
// convergence. The exponent 0 gives a constant step, which can track a change.
type Schedule struct {
	Initial  float64 // above 0
	Exponent float64 // from 0 to 2
}

// At returns the size of step k, counted from 0.
func (s Schedule) At(k int) float64 { return s.Initial * fmath.Pow(float64(k+1), -s.Exponent) }

func (s Schedule) validate(name string) error {
	if !positive(s.Initial) || !(s.Exponent >= 0 && s.Exponent <= 2) {
		return fmt.Errorf("spi: %s is %+v; Initial must be above 0, and Exponent from 0 to 2", name, s)
	}
	return nil
}

func positive(x float64) bool { return x > 0 && !math.IsInf(x, 1) }

// stepSizes evaluates a Schedule without a table and almost without powers, one
// of which would cost as much as a whole step on a small network.
//
// It writes k+1 as a·(1+t), where a keeps the leading bits and t < 1/16, and
// sums the binomial series of (1+t)^−γ. Only a needs a power.
type stepSizes struct {
	Schedule
	series            [14]float64
	anchor            int
	atAnchor, inverse float64
}

const anchorBits = 5

func (s Schedule) sizes() stepSizes {
	sizes := stepSizes{Schedule: s}
	sizes.series[0] = 1
	for n := 1; n < len(sizes.series); n++ {
		sizes.series[n] = sizes.series[n-1] * (1 - s.Exponent - float64(n)) / float64(n)
	}
	return sizes
}

func (s *stepSizes) at(k int) float64 {
	dropped := max(0, bits.Len(uint(k+1))-anchorBits)
	if anchor := (k + 1) >> dropped << dropped; anchor != s.anchor {
		s.anchor, s.atAnchor, s.inverse = anchor, s.At(anchor-1), 1/float64(anchor)
	}
	t := float64(k+1-s.anchor) * s.inverse
	t2, c := t*t, &s.series
	even, odd := c[len(c)-2], c[len(c)-1] // two short chains run faster than one long one
	for n := len(c) - 4; n >= 0; n -= 2 {
		even, odd = c[n]+float64(even*t2), c[n+1]+float64(odd*t2)
	}
	return s.atAnchor * (even + float64(odd*t))
}

// RateBound returns the bound of equation (18) after each of the given numbers
// of steps, which must not decrease:
//
//	exp(−(λ₃ − λ₂)·Σ ε[l]).
//
// It bounds how far the slowest unwanted mode of the mean iteration has decayed,
// provided that ε[l]·λ₃ ≤ 1. It does not cover the noise of the draws.
func RateBound(gap float64, epsilon Schedule, iterations []int) []float64 {
	bounds, sizes := make([]float64, len(iterations)), epsilon.sizes()
	sum, k := 0.0, 0
	for i, steps := range iterations {
		for ; k < steps; k++ {
			sum += float64(sizes.at(k))
		}
		bounds[i] = fmath.Exp(float64(-gap * sum))
	}
	return bounds
}

// Package kw finds the maximum of a function that can only be measured with
// noise, by the method of Kiefer and Wolfowitz.
//
// [Linear] is equation (28) of Di Lorenzo and Barbarossa, arXiv:1309.3200:
//
//	x[t+1] = x[t] + q[t]·(f(x[t] + c[t]) − f(x[t] − c[t]))/(2·c[t]),
//	q[t] = Gain/t,    c[t] = Width/∛t.
//
// Its gain has the units of x²/f, so it must be tuned to each function. [Log]
// takes the same step on log f against log x, where one gain serves all.
//
// The caller does the measuring: ask a [Search] for its two probes, and tell it
// what they read. Measuring both with the same random numbers removes much of the
// noise from their difference.
package kw

import (
	"fmt"
	"math"
)

// Search is a climb in progress. It is not safe for concurrent use.
type Search interface {
	// X returns the present argument.
	X() float64
	// Probes returns the two arguments at which to measure next. Both lie within
	// the bounds.
	Probes() (low, high float64)
	// Update takes the measurements at the probes, and moves X. It ignores a pair
	// that is not finite.
	Update(atLow, atHigh float64)
}

// Bounds is the range of the argument.
type Bounds struct {
	Min, Max float64 // finite, with Min < Max
}

func (b Bounds) clamp(x float64) float64 { return min(max(x, b.Min), b.Max) }

func (b Bounds) validate(start, gain, width float64) error {
	if !(b.Min < b.Max && b.Min <= start && start <= b.Max) || !finite(b.Min, b.Max) {
		return fmt.Errorf("kw: the start is %v and the bounds are %+v; they must be finite and apart, with the start between them", start, b)
	}
	if !(gain > 0 && width > 0) || !finite(gain, width) {
		return fmt.Errorf("kw: Gain is %v and Width %v; both must be above 0", gain, width)
	}
	return nil
}

func finite(a, b float64) bool {
	return math.Abs(a) <= math.MaxFloat64 && math.Abs(b) <= math.MaxFloat64
}

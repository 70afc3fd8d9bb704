// Package power steers a network's algebraic connectivity to a target λ* through
// the power P_T with which its nodes transmit.
//
// [Proportional] is equation (24) of Di Lorenzo and Barbarossa, arXiv:1309.3200:
//
//	P_T[k+1] = P_T[k] + μ·(λ* − z[k+1]),
//
// where z is an estimate of λ₂(L̄), such as package spi gives. It believes every
// estimate, and early ones are too high, so started cold it can lower the power
// until the network falls apart. [Settled] waits for an estimate to settle, and
// tries a lower power before it commits to it.
//
// Both assume that connectivity rises with the power. Under collisions it does so
// only up to a peak; package kw finds that peak.
package power

import (
	"fmt"
	"math"
)

// Limits is the range of a radio's power, in mW.
type Limits struct {
	Min, Max float64 // 0 < Min ≤ Max
}

func (l Limits) clamp(power float64) float64 { return min(max(power, l.Min), l.Max) }

func (l Limits) validate(start float64) error {
	if !(l.Min > 0 && l.Min <= start && start <= l.Max) || math.IsInf(l.Max, 1) {
		return fmt.Errorf("power: the start is %v mW and the limits are %+v; they must be finite, with 0 < Min ≤ start ≤ Max", start, l)
	}
	return nil
}

// Controller sets the power of one network. It is not safe for concurrent use.
type Controller interface {
	// Update takes the next estimate of λ₂(L̄), made on the links within Trial.
	// It ignores one that is not finite.
	Update(z float64)
	// Power returns the power to transmit with, in mW.
	Power() float64
	// Trial returns the power whose connectivity should be estimated next. When it
	// is below Power, the estimator leaves out the packets that would not have
	// arrived at that power, which a receiver can tell from their strength.
	Trial() float64
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func positive(x float64) bool { return x > 0 && finite(x) }

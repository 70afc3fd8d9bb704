package power

import (
	"fmt"
	"math"
)

// Settled searches for the target by bisection on log P_T, and acts only on a
// settled estimate.
//
// Each estimate that it is given should come from a long run of its own at the
// trial power. It has settled when two in a row agree within the tolerance. The
// power drops to a trial power only when both put that at or above the target's
// range. So a connected network stays connected, unless two runs in a row are
// too short to notice a split. That needs an estimator that reads 0 on a split
// network, which the distributed ones of package spi do not.
//
// λ₂ is a staircase in P_T. When no stair is within the tolerance, the search
// ends on the first one above the target. It starts again if the estimate there
// moves, as it does when the network changes.
//
// The controller is also a [Surveyor], and as one needs a few estimates in place of dozens.
type Settled struct {
	Limits
	Target    float64 // λ*, above 0
	Tolerance float64 // relative, above 0 and below 1
}

const (
	stride     = 1.5      // the factor by which the power moves until the target is bracketed
	resolution = 1.000001 // the ratio of powers at which a bracket holds one stair's edge
	changed    = 3        // tolerances by which a held estimate must move to count as a change
)

// Start returns the controller at a first power, in mW.
func (s Settled) Start(power float64) (Controller, error) {
	if !(positive(s.Target) && s.Tolerance > 0 && s.Tolerance < 1) {
		return nil, fmt.Errorf("power: in %+v, Target must be finite and above 0, and Tolerance between 0 and 1", s)
	}
	if err := s.validate(power); err != nil {
		return nil, err
	}
	return &search{Settled: s, power: power, trial: power, previous: math.NaN()}, nil
}

type search struct {
	Settled
	power, trial float64
	previous     float64 // the last estimate at the trial power; NaN if there is none
	low, high    float64 // the powers known to be too low and high enough; 0 if none is
	atHigh       float64 // the estimate at high
	holding      bool    // the search has ended at high
}

func (s *search) Power() float64 { return s.power }

func (s *search) Trial() float64 { return s.trial }

func (s *search) Update(z float64) {
	if !finite(z) {
		return
	}
	previous := s.previous
	s.previous = z
	if !s.close(z, previous, 1) {
		return
	}
	z = (z + previous) / 2
	if s.holding && s.close(z, s.atHigh, changed) {
		return
	}
	if s.holding {
		s.low, s.high = 0, 0
	}
	s.act(z)
}

// close reports whether a and b differ by at most that many tolerances.
func (s *search) close(a, b, tolerances float64) bool {
	return math.Abs(a-b) <= tolerances*s.Tolerance*max(s.Target, b)
}

// act moves on from a trial power whose connectivity is z.
func (s *search) act(z float64) {
	onTarget := s.close(z, s.Target, 1)
	if z > s.Target || onTarget || s.trial == s.Max {
		s.high, s.atHigh = s.trial, z
	} else {
		s.low = s.trial
	}
	s.holding = onTarget || s.high == s.Min || s.high == s.Max && s.atHigh < s.Target || s.high != 0 && s.high <= s.low*resolution
	switch {
	case s.holding:
		s.trial = s.high
	case s.high == 0:
		s.trial = s.clamp(s.low * stride)
	case s.low == 0:
		s.trial = s.clamp(s.high / stride)
	default:
		s.trial = math.Sqrt(s.low * s.high)
	}
	s.power, s.previous = max(s.high, s.trial), math.NaN()
}

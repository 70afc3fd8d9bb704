package kw

import (
	"fmt"
	"math"

	"github.com/fiedler/fiedler/internal/fmath"
)

// Log is (28) on log f against log x, for a positive argument and a function that
// is not negative. The slope is then a pure number, whatever the units.
//
// Three rules make it safe far from the maximum. A step changes log x by at most
// ½. The counter t advances only when the slope changes sign (Kesten's rule), so
// the gain stays high until the peak is found. And where f reads 0 at both probes,
// as the connectivity of a disconnected network does, x takes a full step up.
//
// The probes close in as c[t] = Width/√t, faster than in (28), so that the search
// ends on a tooth of a jagged function and not between two. That is at the edge of
// the condition Σ q²/c² < ∞, and suits probes whose noise is small or shared.
type Log struct {
	Bounds         // Min must be above 0
	Gain   float64 // q[1], above 0; about ½ suits a peak like that of x²·e⁻ˣ
	Width  float64 // c[1], above 0; the probes are x·e^(±c), and 0.2 suits the same peak
}

const maxLogStep = 0.5

// Start begins a search at x.
func (m Log) Start(x float64) (Search, error) {
	if err := m.validate(x, m.Gain, m.Width); err != nil {
		return nil, err
	}
	if m.Min <= 0 {
		return nil, fmt.Errorf("kw: Min is %v; in log units it must be above 0", m.Min)
	}
	return &logarithmic{Log: m, x: x, t: 1}, nil
}

type logarithmic struct {
	Log
	x, t, lastSlope float64
}

func (s *logarithmic) X() float64 { return s.x }

func (s *logarithmic) Probes() (low, high float64) {
	factor := fmath.Exp(s.Width / math.Sqrt(s.t))
	return s.clamp(s.x / factor), s.clamp(s.x * factor)
}

func (s *logarithmic) Update(atLow, atHigh float64) {
	low, high := s.Probes()
	if !finite(atLow, atHigh) || low == high {
		return
	}
	slope := math.Inf(1)
	if atLow > 0 {
		slope = fmath.Log(max(atHigh, 0)/atLow) / fmath.Log(high/low)
	}
	if slope*s.lastSlope < 0 {
		s.t++
	}
	s.lastSlope = slope
	s.x = s.clamp(s.x * fmath.Exp(min(max(s.Gain/s.t*slope, -maxLogStep), maxLogStep)))
}

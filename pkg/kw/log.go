package kw

import (
	"fmt"
	"math"

	"github.com/fiedler/fiedler/internal/fmath"
)

// Log is (28) on log f against log x, for a positive argument and a function that
// is not negative. The slope is then a pure number, whatever the units.
//
// It differs from (28) in four more ways, for functions with teeth and cliffs:
//   - The counter t advances only when the slope changes sign (Kesten's rule), so
//     the search keeps its stride until it has found the peak.
//   - The probes close in as c[t] = Width/t. They first see over small teeth, and
//     end on one. That breaks the condition Σ q²/c² < ∞, so the noise in their
//     difference should be small or shared.
//   - A step never goes beyond a probe.
//   - Where f reads 0 at both probes, as the connectivity of a disconnected network
//     does, x takes a full step up and the search starts afresh.
type Log struct {
	Bounds         // Min must be above 0
	Gain   float64 // q[1], above 0; ½ suits a peak like that of x²·e⁻ˣ
	Width  float64 // c[1], above 0: the probes are x·e^(±c); ½ suits the same peak
}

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
	factor := fmath.Exp(s.Width / s.t)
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
	switch {
	case atLow <= 0 && atHigh <= 0:
		s.t = 1
	case slope*s.lastSlope < 0:
		s.t++
	}
	s.lastSlope = slope
	s.x = s.clamp(s.x * fmath.Exp(min(max(s.Gain*slope, -s.Width), s.Width)/s.t))
}

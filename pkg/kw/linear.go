package kw

import "github.com/fiedler/fiedler/internal/fmath"

// Linear is the recursion (28). The paper has Gain = Width = 1. A probe that
// would cross a bound stays on it, and the slope is taken between the probes.
type Linear struct {
	Bounds
	Gain  float64 // q[1], above 0
	Width float64 // c[1], above 0
}

// Start begins a search at x.
func (m Linear) Start(x float64) (Search, error) {
	if err := m.validate(x, m.Gain, m.Width); err != nil {
		return nil, err
	}
	return &linear{Linear: m, x: x, t: 1}, nil
}

type linear struct {
	Linear
	x, t float64
}

func (s *linear) X() float64 { return s.x }

func (s *linear) Probes() (low, high float64) {
	c := s.Width / fmath.Pow(s.t, 1.0/3)
	return s.clamp(s.x - c), s.clamp(s.x + c)
}

func (s *linear) Update(atLow, atHigh float64) {
	if low, high := s.Probes(); finite(atLow, atHigh) && low < high {
		s.x = s.clamp(s.x + s.Gain/s.t*(atHigh-atLow)/(high-low)) // (28)
		s.t++
	}
}

package power

import "fmt"

// Proportional is the controller (24), with limits and a warm-up.
type Proportional struct {
	Limits
	Target float64 // λ*, above 0
	Mu     float64 // μ, above 0, in mW per unit of λ₂
	Warmup int     // at least 0: the estimates to ignore at first; the paper has none
}

// Start returns the controller at a first power, in mW.
func (p Proportional) Start(power float64) (Controller, error) {
	if !positive(p.Target) || !positive(p.Mu) || p.Warmup < 0 {
		return nil, fmt.Errorf("power: in %+v, Target and Mu must be finite and above 0, and Warmup at least 0", p)
	}
	if err := p.validate(power); err != nil {
		return nil, err
	}
	return &proportional{Proportional: p, power: power}, nil
}

type proportional struct {
	Proportional
	power float64
}

func (p *proportional) Update(z float64) {
	switch {
	case p.Warmup > 0:
		p.Warmup--
	case finite(z):
		p.power = p.clamp(p.power + float64(p.Mu*(p.Target-z))) // (24)
	}
}

func (p *proportional) Power() float64 { return p.power }

func (p *proportional) Trial() float64 { return p.power }

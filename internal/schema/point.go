package schema

import (
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/schema/metric"
	"github.com/fiedler/fiedler/pkg/kw"
	"github.com/fiedler/fiedler/pkg/power"
)

// Point is the settings of a sweep point as typed values. Nothing that runs reads
// a key.
type Point struct {
	Kind     Kind
	Seed     uint64
	Scenario scenario.Spec
	Layout   metric.Layout

	// Of the kinds that take steps.
	Iterations int
	Changes    bool // the exact value can change during a run
	Drifts     bool // and does so at times that no phase marks
	Outdates   bool // a change makes earlier draws wrong, and does not restart the estimator
	Noisy      bool // the numbers that nodes exchange are distorted
	Method     Method
	StepCost   float64 // for each node and link, where Table 1 on independent links is 1

	// Of the kind estimate.
	Node     int // whose entry of the vector is recorded; -1 for none
	Decay    bool
	Warnings []string

	// Of the kinds control and maximize.
	Limits   power.Limits
	Target   float64
	Steering Steering
	Search   Search
	Probes   Probes
}

// Probes says how the kind maximize measures.
type Probes struct {
	Iterations             int
	WarmStart, SharedDraws bool
	Spread                 float64 // of the runs' starts
}

// Resolve returns the typed form of valid settings.
func Resolve(s Settings) *Point {
	v := s.Values
	p := &Point{Kind: s.Kind(), Seed: s.Seed(), Scenario: s.scenario(), Layout: s.Layout()}
	if p.Kind == Exact {
		return p
	}
	p.Iterations, p.Method, p.StepCost = s.iterations(), s.method(), estimators.chosen(v).Cost*s.linkCost()
	p.Changes, p.Drifts, p.Outdates = s.Changes(), s.drifts(), s.outdates()
	p.Noisy = len(s.undistorted()) > 0
	switch p.Kind {
	case Control:
		p.Limits, p.Target = powerLimits(v), v.Float(targetKey)
		p.Steering = controllers.chosen(v).Resolve(s, p.Limits, p.Target)
		p.Steering.Part = controllers.label(v)
	case Maximize:
		p.Limits = powerLimits(v)
		p.Search = optimizers.chosen(v).Resolve(v, kw.Bounds(p.Limits))
		p.Search.Part = optimizers.label(v)
		p.Probes = Probes{v.Int(probeIterationsKey), v.Bool(warmStartKey), v.Bool(sharedDrawsKey), v.Float(spreadKey)}
	default:
		p.Node, p.Decay, p.Warnings = -1, v.Bool(decayKey), s.warnOfReplay()
		if v.Has(nodeKey) {
			p.Node = s.timeline()[0].index(v.Text(nodeKey))
		}
	}
	return p
}

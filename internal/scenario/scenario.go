package scenario

import (
	"context"
	"math/rand/v2"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/scenario/mobility"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// Scenario is the networks of one deployment over time. They are the same in every
// run, so that the runs share one exact value. It is safe for concurrent use.
type Scenario struct {
	// Phases has the network of each phase, with the nodes where they start and
	// before any fails at random.
	Phases []*Network

	spec  Spec
	site  site
	whole []*Network // of each phase, with its failed nodes
}

// New builds a deployment of spec.
func New(ctx context.Context, spec Spec, deployment int, memo *Memo) (*Scenario, error) {
	first := spec.Phases[0]
	at, err := findSite(ctx, first, site{deployment: deployment, motion: spec.Motion})
	if err != nil {
		return nil, err
	}
	s := &Scenario{spec: spec, site: at}
	for i, phase := range spec.Phases {
		if phase.Data != first.Data {
			if phase.Data, err = reorder(phase.Data, first.Data); err != nil {
				return nil, err
			}
		}
		whole, err := buildNetwork(phase, at, memo)
		if err != nil {
			return nil, err
		}
		whole.Phase = i
		n, err := whole.without(phase.Failed, nil)
		if err != nil {
			return nil, err
		}
		s.whole, s.Phases = append(s.whole, whole), append(s.Phases, n)
	}
	return s, nil
}

// site says which of a seed's random networks a point uses.
type site struct {
	deployment, attempt int
	motion              mobility.Model
}

// The random numbers of a site.
const (
	forNetwork = iota
	forMotion
	forFailures
	forShadowing
)

func (at site) source(p Phase, purpose uint64) rand.Source {
	seed := kernel.Derive(p.Seed, uint64(at.deployment))
	stream := kernel.Derive(seed, uint64(at.attempt))
	if purpose != forNetwork {
		stream = kernel.Derive(stream, purpose)
	}
	return rand.NewPCG(seed, stream)
}

// place returns the positions at the start.
func (at site) place(p Phase) []rgg.Point {
	switch {
	case p.Data != nil:
		return p.Data.Positions
	case at.motion != nil:
		return at.mover(p).Positions()
	}
	return rgg.Uniform(p.Nodes, p.Geometry.Area, at.source(p, forNetwork))
}

func (at site) mover(p Phase) mobility.Mover {
	random := rand.New(at.source(p, forMotion))
	if p.Data != nil {
		return at.motion.From(p.Data.Positions, mobility.Around(p.Data.Positions), random)
	}
	return at.motion.Steady(p.Nodes, mobility.Square(p.Geometry.Area), random)
}

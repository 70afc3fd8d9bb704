package scenario

import "context"

// Scenario is the networks of one deployment over time. It is safe for concurrent use.
type Scenario struct {
	Phases []*Network // as each phase begins
}

// New builds a deployment of spec.
func New(ctx context.Context, spec Spec, deployment int, memo *Memo) (*Scenario, error) {
	first := spec.Phases[0]
	at, err := findSite(ctx, first, deployment)
	if err != nil {
		return nil, err
	}
	s := &Scenario{Phases: make([]*Network, len(spec.Phases))}
	for i, phase := range spec.Phases {
		if phase.Data != first.Data {
			if phase.Data, err = reorder(phase.Data, first.Data); err != nil {
				return nil, err
			}
		}
		if s.Phases[i], err = buildNetwork(phase, at, memo); err != nil {
			return nil, err
		}
		s.Phases[i].Phase = i
	}
	return s, nil
}

// Changes reports whether the network changes during a run.
func (s *Scenario) Changes() bool { return len(s.Phases) > 1 }

// Clock walks through a scenario, for one batch.
type Clock struct {
	scenario *Scenario
	network  *Network
}

// Clock returns a clock before the first step.
func (s *Scenario) Clock() *Clock { return &Clock{scenario: s, network: s.Phases[0]} }

// At returns the network for the step after k completed ones. The calls must count
// up from 0. While nothing changes, it returns the same pointer.
func (c *Clock) At(k int) (*Network, error) {
	if phases, next := c.scenario.Phases, c.network.Phase+1; next < len(phases) && phases[next].Start == k {
		c.network = phases[next]
	}
	return c.network, nil
}

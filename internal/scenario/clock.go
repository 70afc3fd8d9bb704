package scenario

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/fiedler/fiedler/internal/scenario/mobility"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// Clock walks through a scenario, for one batch.
type Clock struct {
	scenario *Scenario
	steps    int      // begun
	still    bool     // nothing changes any more
	network  *Network // with the nodes where they started
	present  *Network // with the nodes where they are; nil until it is asked for

	mover  mobility.Mover
	tracks Tracks
	points []rgg.Point // nil while the nodes are where they started
	moved  int         // the step of the last move

	failures *rand.Rand
	down     []bool

	replay *replay
}

// Clock returns a clock before the first step.
func (s *Scenario) Clock() *Clock {
	c, first := &Clock{scenario: s, network: s.Phases[0]}, s.spec.Phases[0]
	if s.spec.Motion != nil {
		c.mover = s.site.mover(first)
	}
	if s.spec.Uptime > 0 {
		c.failures, c.down = rand.New(s.site.source(first, forFailures)), make([]bool, first.Nodes)
	}
	if first.Data != nil && first.Data.Tracks != nil {
		c.tracks = first.Data.Tracks()
		c.tracks.Next()
	}
	if first.Data != nil && first.Data.Replay != nil {
		c.replay = newReplay(first.Data, s.spec.Window)
	}
	return c
}

// Network returns the nodes, radio and link model of the present step. While these stay,
// it is the same pointer. Its nodes are where they started; [Clock.Reference] moves them.
func (c *Clock) Network() *Network { return c.network }

// Tick goes to the next step, and at first to step 1.
func (c *Clock) Tick() error {
	if c.steps++; c.still {
		return nil
	}
	return c.change()
}

// Still reports whether the present step and all later ones are as the step before.
func (c *Clock) Still() bool { return c.still }

func (c *Clock) change() error {
	s, k, phase := c.scenario, c.steps-1, c.network.Phase
	c.still = k > 0 && phase+1 == len(s.whole) && c.replay == nil && c.mover == nil && c.tracks == nil && c.down == nil
	if c.replay != nil {
		c.replay.advance()
	}
	entered := phase+1 < len(s.whole) && s.whole[phase+1].Start == k
	if entered {
		phase++
	}
	moved, failed := k > 0 && c.move(k), k > 0 && c.fail()
	if entered || moved || failed {
		c.present = nil
	}
	if entered || failed {
		return c.enter(phase)
	}
	return nil
}

// enter sets the network of a phase, less the nodes that are down.
func (c *Clock) enter(phase int) (err error) {
	s := c.scenario
	if c.network = s.Phases[phase]; slices.Contains(c.down, true) {
		c.network, err = s.whole[phase].without(s.spec.Phases[phase].Failed, c.down)
	}
	return err
}

// move reports whether the nodes have new positions after k steps.
func (c *Clock) move(k int) bool {
	every := c.scenario.spec.Moves
	switch {
	case c.mover != nil && k%every == 0:
		for range every {
			c.mover.Move()
		}
		c.points = c.mover.Positions()
	case c.tracks != nil && k%every == 0:
		loop(c.tracks)
		if c.points = c.tracks.Positions(); !c.tracks.Changed() {
			return false
		}
	default:
		return false
	}
	c.moved = k
	return true
}

// fail reports whether a node has failed or returned.
func (c *Clock) fail() (changed bool) {
	for i, down := range c.down {
		mean := c.scenario.spec.Uptime
		if down {
			mean = c.scenario.spec.Downtime
		}
		if c.failures.Float64()*mean < 1 {
			c.down[i], changed = !down, true
		}
	}
	return changed
}

// Reference returns the network whose λ₂(L̄) is the exact value in the present step.
func (c *Clock) Reference() (*Network, error) {
	switch s, phase := c.scenario, c.network.Phase; {
	case c.replay != nil && c.replay.window > 0:
		return c.network.reweighted(c.replay.mean, fmt.Sprint("window ", c.replay.window, " to ", c.steps))
	case c.points == nil:
		return c.network, nil
	case c.present == nil:
		whole, err := s.whole[phase].moved(c.points, fmt.Sprint("at ", c.moved, " by ", s.spec.Moves))
		if err != nil {
			return nil, err
		}
		if c.present, err = whole.without(s.spec.Phases[phase].Failed, c.down); err != nil {
			return nil, err
		}
	}
	return c.present, nil
}

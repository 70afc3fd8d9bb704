package scenario

import "fmt"

// What a checkpoint leaves out; see package snapshot.

// Unsaved returns the network, which is that of the clock.
func (c *Channel) Unsaved() []any { return []any{&c.network} }

// Unsaved returns the networks, which [Clock.Rebuild] makes again.
func (c *Clock) Unsaved() []any { return []any{&c.scenario, &c.whole, &c.network} }

// Rebuild gives a clock that was loaded from a snapshot the network of its step.
func (c *Clock) Rebuild() (err error) {
	s, phase := c.scenario, 0
	for phase+1 < len(s.whole) && s.whole[phase+1].Start < c.steps {
		phase++
	}
	c.whole, c.network = s.whole[phase], s.Phases[phase]
	if c.points == nil && c.down == nil {
		return nil
	}
	if c.points != nil {
		if c.whole, err = c.whole.moved(c.points, fmt.Sprint("at ", c.moved, " by ", s.spec.Moves)); err != nil {
			return err
		}
	}
	c.network, err = c.whole.without(s.spec.Phases[phase].Failed, c.down)
	return err
}

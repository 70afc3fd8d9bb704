package scenario

// What a checkpoint leaves out; see package snapshot.

// Unsaved returns the network, which is that of the clock.
func (c *Channel) Unsaved() []any { return []any{&c.network} }

// Unsaved returns the networks, which [Clock.Rebuild] makes again.
func (c *Clock) Unsaved() []any { return []any{&c.scenario, &c.network, &c.present} }

// Rebuild gives a clock that was loaded from a snapshot the network of its step.
func (c *Clock) Rebuild() error {
	s, phase := c.scenario, 0
	for phase+1 < len(s.whole) && s.whole[phase+1].Start < c.steps {
		phase++
	}
	return c.enter(phase)
}

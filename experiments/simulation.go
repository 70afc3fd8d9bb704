package experiments

import (
	"cmp"
	"context"
	"slices"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/pkg/spi"
)

// simulation is an estimator on the links of a scenario, for one batch.
type simulation struct {
	*spi.Batch
	method spi.Method
	links  *scenario.Channel

	seed     uint64
	headroom float64
	earlier  [Lanes]spi.Result // the steps and the traffic before the nodes last changed

	// The context is looked at about once a millisecond, not at every step.
	ctx         context.Context
	every, left int
}

// simulate starts a method on n. The caller closes the simulation.
func (e *Experiment) simulate(ctx context.Context, n *scenario.Network, method spi.Method, seed uint64, headroom float64) (*simulation, error) {
	links, err := scenario.NewChannel(n, seed, headroom)
	if err != nil {
		return nil, err
	}
	batch, err := spi.Simulate(method, links.Source(), seed)
	if err != nil {
		return nil, err
	}
	work := float64(n.Graph.Nodes()+len(n.Graph.Links())) * e.point.StepCost
	return &simulation{Batch: batch, method: method, links: links, seed: seed, headroom: headroom, ctx: ctx, every: int(min(1e6/work, 1000))}, nil
}

// restart begins a method at k = 0, from the present vectors.
func (s *simulation) restart(method spi.Method) error {
	s.method = method
	return s.Restart(method)
}

// admit starts the method again if n has other nodes than it has had. So no method
// needs to know that nodes can fail.
func (s *simulation) admit(n *scenario.Network) (err error) {
	before := s.links.Network()
	if n == before || slices.Equal(n.Alive, before.Alive) {
		return nil
	}
	for lane := range Lanes {
		s.earlier[lane] = s.result(lane)
	}
	s.seed = kernel.Derive(s.seed, 4) // the stream and the batch take 0 to 3
	if s.links, err = scenario.NewChannel(n, s.seed, s.headroom); err != nil {
		return err
	}
	return s.RestartOn(s.method, s.links.Source(), n.Origins(before))
}

// follow gives every run the links of the clock's present step.
func (s *simulation) follow(clock *scenario.Clock) error {
	if err := s.admit(clock.Network()); err != nil {
		return err
	}
	return s.links.Follow(clock)
}

// tune gives every run the links of n at its own power; see [scenario.Channel.Tune].
func (s *simulation) tune(n *scenario.Network, reach, transmit *vec) error {
	if err := s.admit(n); err != nil {
		return err
	}
	return s.links.Tune(n, reach, transmit)
}

// steer is tune for the clock's present step; see [scenario.Channel.Steer].
func (s *simulation) steer(clock *scenario.Clock, reach, transmit *vec, ordered bool) error {
	if err := s.admit(clock.Network()); err != nil {
		return err
	}
	return s.links.Steer(clock, reach, transmit, ordered)
}

// result returns the state of a run, with all that it has cost.
func (s *simulation) result(lane int) spi.Result {
	r, earlier := s.Result(lane), &s.earlier[lane]
	r.Iterations, r.Rounds = r.Iterations+earlier.Iterations, r.Rounds+earlier.Rounds
	r.Scalars, r.Capped = r.Scalars+earlier.Scalars, r.Capped+earlier.Capped
	return r
}

// step takes one step, unless the run is cancelled or the method has failed.
func (s *simulation) step() error {
	if s.left--; s.left <= 0 {
		s.left = s.every
		if err := cmp.Or(s.ctx.Err(), s.Err()); err != nil {
			return err
		}
	}
	s.Step()
	return nil
}

// close frees the method, and sets *err if the method has failed.
func (s *simulation) close(err *error) { *err = cmp.Or(*err, s.Err(), s.Close()) }

func (s *simulation) estimates() (z vec) {
	for lane := range z {
		z[lane] = s.Result(lane).Estimate
	}
	return z
}

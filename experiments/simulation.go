package experiments

import (
	"cmp"
	"context"

	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/pkg/spi"
)

// simulation is an estimator on the links of a scenario, for one batch.
type simulation struct {
	*spi.Batch
	links *scenario.Channel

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
	return &simulation{Batch: batch, links: links, ctx: ctx, every: int(min(1e6/work, 1000))}, nil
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

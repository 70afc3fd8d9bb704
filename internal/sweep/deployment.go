package sweep

import (
	"context"
	"fmt"
	"sync"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/pool"
	"github.com/fiedler/fiedler/internal/results"
)

// deployment is a point on one network.
type deployment struct {
	*point
	index  int
	layout experiments.Layout

	once       sync.Once
	experiment experiment
	err        error
}

func (d *deployment) run(ctx context.Context, deliver func(outcome) error) error {
	total := outcome{moments: new(results.Moments)}
	picture := d.index == 0 && d.needsPicture()
	// Preparing before other workers can join keeps them from waiting for it.
	if picture || !d.stored() {
		if err := d.prepare(ctx); err != nil {
			return err
		}
	}
	if picture {
		var err error
		if total.picture, err = d.experiment.Picture(ctx); err != nil {
			return fmt.Errorf("%s: %w", d.name(), err)
		}
	}
	return pool.Sequence[outcome]{
		Parts: d.blocks(),
		Start: d.runBlock,
		Fold: func(o outcome) {
			total.moments.Merge(o.moments)
			total.lasts = append(total.lasts, o.lasts...)
			total.warnings = o.warnings // Every block has the deployment's.
		},
		Done: func() error { return deliver(total) },
	}.Run(ctx, d.sweep.pool)
}

// stored reports whether the store lists all blocks that this shard owns.
func (d *deployment) stored() bool {
	for block := range d.blocks() {
		if d.owns(block) && !d.sweep.store.Has(d.key(block), d.runsIn(block)) {
			return false
		}
	}
	return true
}

func (d *deployment) owns(block int) bool {
	return d.sweep.shard.owns(d.firstBlock + d.index*d.blocks() + block)
}

func (d *deployment) prepare(ctx context.Context) error {
	d.once.Do(func() {
		if d.experiment, d.err = d.sweep.prepare(ctx, d.settings, d.index); d.err != nil {
			d.err = fmt.Errorf("%s: %w", d.name(), d.err)
		}
	})
	return d.err
}

func (d *deployment) name() string {
	if d.deployments == 1 {
		return d.requests[0].Name
	}
	return fmt.Sprintf("%s, deployment %d", d.requests[0].Name, d.index+1)
}

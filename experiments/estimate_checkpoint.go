package experiments

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/snapshot"
)

// progress is all that a batch of the kind estimate carries from one step to the next.
type progress struct {
	steps   int // completed
	clock   *scenario.Clock
	sim     *simulation
	vectors *vectorRecord
	tracker *tracker
	out     sheet
}

// Unsaved implements [snapshot.Partial]. The clock is saved before the rest, whose
// twin can only be made on the clock's network.
func (p *progress) Unsaved() []any { return []any{&p.clock} }

// Unsaved implements [snapshot.Partial].
func (s *simulation) Unsaved() []any { return []any{&s.ctx, &s.method} }

// Unsaved implements [snapshot.Partial].
func (s *sheet) Unsaved() []any { return []any{&s.layout, &s.keeper, &s.gauge} }

func (p *progress) save(w io.Writer) error {
	name := kernel.Name()
	return cmp.Or(snapshot.Save(w, &name), snapshot.Save(w, p.clock), snapshot.Save(w, p))
}

// resume returns the batch that save wrote, and fills out as far as that had come.
// After an error, out is as it was.
func (e *estimation) resume(ctx context.Context, seed uint64, out *sheet, data []byte) (*progress, error) {
	var name string
	data, err := snapshot.Load(data, &name)
	if err != nil || name != kernel.Name() { // each kernel is free to lay out its memory
		return nil, errors.New("the checkpoint is of another kernel")
	}
	p := &progress{clock: e.scenario.Clock(), out: *out}
	if data, err = snapshot.Load(data, p.clock); err != nil {
		return nil, err
	}
	if err := p.clock.Rebuild(); err != nil {
		return nil, err
	}
	if p.sim, err = e.simulate(ctx, p.clock.Network(), e.method, seed, 1); err != nil {
		return nil, err
	}
	if _, err := snapshot.Load(data, p); err != nil {
		return nil, err
	}
	copy(out.cells, p.out.cells)
	p.out.cells = out.cells
	return p, nil
}

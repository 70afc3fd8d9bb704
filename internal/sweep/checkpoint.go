package sweep

import (
	"context"
	"io"
	"time"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/cache"
	"github.com/fiedler/fiedler/internal/snapshot"
)

const (
	// checkpointInterval is the least time between two checkpoints of a batch.
	checkpointInterval = 4 * time.Second
	// Checkpoints take at most one part in checkpointShare of a batch's time.
	checkpointShare = 50
	// slowBatch is the time from which a finished batch is worth a checkpoint of its own.
	slowBatch = time.Second
	// meterStep is the least part of a batch, in estimated nanoseconds, that the meter
	// is told of. All workers share its lock.
	meterStep = 1e7
)

// runBatch computes a batch of a deployment's block, which has that key, from as far as
// its checkpoint has it, and tells the meter.
//
// A checkpoint holds a Batch. While that has no values, the state of the work follows.
func (d *deployment) runBatch(ctx context.Context, block int, key cache.Key, batch int, out *experiments.Batch) error {
	s, inBlock, start := d.sweep, batch-block*d.blockRuns/experiments.Lanes, time.Now()
	var stored experiments.Batch
	state := s.store.Checkpoint(key, inBlock)
	if state != nil {
		var err error
		if state, err = snapshot.Load(state, &stored); err == nil && stored.Values != nil {
			*out = stored
			s.resumed.Add(1)
			s.meter.Skip(d.cost)
			return nil
		}
	}
	// A checkpoint that fails costs only time, and the store reports it.
	put := func(result *experiments.Batch, saveState func(io.Writer) error) {
		_ = s.store.PutCheckpoint(key, inBlock, func(w io.Writer) error {
			if err := snapshot.Save(w, result); err != nil || saveState == nil {
				return err
			}
			return saveState(w)
		})
	}

	var keeper *snapshot.Keeper
	if d.resumable {
		keeper = &snapshot.Keeper{Last: state}
		timer := time.AfterFunc(checkpointInterval, func() { keeper.Due.Store(true) })
		defer timer.Stop()
		var saving time.Duration // in all, so that one slow write need not delay the next
		keeper.Keep = func(save func(io.Writer) error) {
			began := time.Now()
			put(new(experiments.Batch), save)
			saving += time.Since(began)
			keeper.Due.Store(false)
			timer.Reset(max(checkpointInterval, checkpointShare*saving-time.Since(start)))
		}
	}
	resuming := keeper != nil && state != nil
	told := 0.0
	report := func(share float64) {
		switch work := share * d.cost; {
		case told == 0 && resuming && keeper.Refusal == nil:
			s.meter.Skip(work)
			told = work
		case work-told >= meterStep:
			s.meter.Add(work - told)
			told = work
		}
	}
	if err := d.experiment.Continue(ctx, batch, out, keeper, report); err != nil {
		return err
	}
	s.meter.Add(d.cost - told)
	if resuming && keeper.Refusal == nil {
		s.resumed.Add(1)
	}
	// The block may have to wait long for its other batches.
	if d.runsIn(block) > experiments.Lanes && time.Since(start) >= slowBatch {
		put(out, nil)
	}
	return nil
}

package sweep

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/cache"
	"github.com/fiedler/fiedler/internal/pool"
	"github.com/fiedler/fiedler/internal/results"
)

const (
	// blockCost is the most nanoseconds that a block of several batches should
	// take by the estimate. The cache grows by an entry that often.
	blockCost = 1e9
	// saveInterval is how often an unfinished block is stored, so that a kill
	// loses little even if the estimate is far too low.
	saveInterval = 2 * time.Second
	// maxBlockRuns bounds the rounding error of a block's sums.
	maxBlockRuns = 1 << 16
	// blockFormat is the version of what encode writes. It is part of an entry's key, so
	// one of another version is never decoded. Version 1 had no last values.
	blockFormat = 2
)

// blockRuns returns the runs of a full block, given the cost of a batch.
func blockRuns(cost, limit float64) int {
	runs := experiments.Lanes
	for cost *= 2; cost <= limit && runs < maxBlockRuns; cost *= 2 {
		runs *= 2
	}
	return runs
}

// block is the state of a block after some of its runs. It is a cache entry.
type block struct {
	sums     *results.Sums
	lasts    results.Lasts // none unless runs are recorded
	warnings []string
}

// encode returns the sums, the last values, then each warning after a zero byte.
func (b block) encode() []byte {
	data := b.lasts.Append(b.sums.Append(nil))
	for _, w := range b.warnings {
		data = append(append(data, 0), w...)
	}
	return data
}

// decodeBlock returns a block of no runs if data does not hold one.
func decodeBlock(data []byte, cells, lastsPerRun int) block {
	if sums, rest := results.ParseSums(data, cells); sums != nil {
		if lasts, rest, ok := results.ParseLasts(rest, sums.Runs*lastsPerRun); ok {
			return block{sums, lasts, strings.Split(string(rest), "\x00")[1:]}
		}
	}
	return block{sums: results.NewSums(cells)}
}

func (b block) outcome() outcome {
	return outcome{moments: b.sums.Moments(), lasts: b.lasts, warnings: b.warnings}
}

func (d *deployment) key(block int) cache.Key {
	return cache.NewKey(fmt.Sprintf("format %d %x deployment %d run %d", blockFormat, d.identity, d.index, block*d.blockRuns))
}

func (d *deployment) lastsPerRun() int {
	if d.recordsRuns {
		return len(d.layout.Metrics)
	}
	return 0
}

// runBlock continues block i from as far as the store has it.
func (d *deployment) runBlock(ctx context.Context, i int, deliver func(outcome) error) error {
	if !d.owns(i) {
		return deliver(outcome{moments: new(results.Moments)})
	}
	s, key, runs := d.sweep, d.key(i), d.runsIn(i)
	b := decodeBlock(s.store.Get(key, runs), d.layout.Cells(), d.lastsPerRun())
	s.store.DropCheckpoints(key, b.sums.Runs/experiments.Lanes) // those that a kill left behind
	s.reused.Add(int64(b.sums.Runs))
	if b.sums.Runs == runs {
		s.meter.Skip(d.work(runs))
		return deliver(b.outcome())
	}
	s.meter.Skip(d.cost * float64(b.sums.Runs/experiments.Lanes))
	if err := d.prepare(ctx); err != nil {
		return err
	}
	b.warnings = d.experiment.Warnings()
	return d.addRuns(ctx, i, b, deliver)
}

// addRuns adds the runs that b lacks to be block i, and stores it.
func (d *deployment) addRuns(ctx context.Context, i int, b block, deliver func(outcome) error) error {
	const lanes = experiments.Lanes
	s, key, start, runs := d.sweep, d.key(i), i*d.blockRuns, d.runsIn(i)
	from, end := start+b.sums.Runs, start+runs
	saved := time.Now()
	save := func() error {
		saved = time.Now()
		return s.store.Put(key, b.sums.Runs, b.encode())
	}
	return pool.Sequence[*experiments.Batch]{
		Parts: ceilDiv(end, lanes) - from/lanes,
		Start: func(ctx context.Context, part int, deliver func(*experiments.Batch) error) error {
			batch, out := from/lanes+part, s.buffers.Get().(*experiments.Batch)
			if err := d.runBatch(ctx, i, key, batch, out); err != nil {
				return fmt.Errorf("%s, %s: %w", d.name(), runRange(max(batch*lanes, from), min((batch+1)*lanes, end)), err)
			}
			return deliver(out)
		},
		Fold: func(batch *experiments.Batch) {
			lane := b.sums.Runs % lanes
			n := min(lanes-lane, runs-b.sums.Runs)
			b.sums.Add(batch, lane, lane+n)
			if d.recordsRuns {
				b.lasts = b.lasts.Add(d.layout, batch, lane, lane+n)
			}
			s.computed.Add(int64(n))
			s.buffers.Put(batch)
			if b.sums.Runs < runs && time.Since(saved) >= saveInterval {
				_ = save() // The last save reports a failure.
			}
		},
		Done: func() error {
			if err := save(); err != nil {
				return err
			}
			s.store.DropCheckpoints(key, ceilDiv(runs, lanes))
			return deliver(b.outcome())
		},
	}.Run(ctx, s.pool)
}

// runRange names the runs from to end−1 as people count them.
func runRange(from, end int) string {
	if end-from == 1 {
		return fmt.Sprintf("run %d", end)
	}
	return fmt.Sprintf("runs %d to %d", from+1, end)
}

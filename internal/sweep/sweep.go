// Package sweep turns sweep points into statistics, on a pool of workers.
//
// A point has deployments, a deployment's runs fall into blocks, and a block
// into batches. The batch is what one worker computes; the block is what the
// cache keeps and what shards share out. Each level is folded in order, and
// where blocks begin depends on the settings alone. So workers, shards and the
// cache never change a bit of the result.
package sweep

import (
	"context"
	"io"
	"sync"
	"sync/atomic"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/cache"
	"github.com/fiedler/fiedler/internal/pool"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/snapshot"
)

// Request asks for the outcome of one point.
type Request struct {
	Settings experiments.Settings
	Name     string // for errors
	Picture  bool   // whether the outcome needs one
}

// Meter is told of progress, in the unit of Sweep.Work.
type Meter interface {
	Add(work float64)
	Skip(work float64)
}

// Store keeps blocks, and checkpoints of their batches. *cache.Cache is one.
type Store interface {
	Has(key cache.Key, runs int) bool
	Get(key cache.Key, limit int) []byte
	Put(key cache.Key, runs int, data []byte) error

	Checkpoint(key cache.Key, batch int) []byte
	PutCheckpoint(key cache.Key, batch int, write func(io.Writer) error) error
	DropCheckpoints(key cache.Key, batches int)
}

// experiment is what a sweep needs of an *experiments.Experiment.
type experiment interface {
	Warnings() []string
	Picture(ctx context.Context) (*experiments.Picture, error)
	Continue(ctx context.Context, batch int, out *experiments.Batch, keeper *snapshot.Keeper, report func(share float64)) error
}

// Sweep is the points of one or more configs. Add them all, then call Start.
type Sweep struct {
	shard  Shard
	points []*point
	known  map[pointID]*point
	blocks int // of all points

	prepare   func(context.Context, experiments.Settings, int) (experiment, error)
	blockCost float64

	pool             *pool.Pool
	store            Store
	meter            Meter
	buffers          sync.Pool // of *experiments.Batch
	computed, reused atomic.Int64
	resumed          atomic.Int64 // batches
}

// New returns a sweep without points that computes the given shard.
func New(shard Shard) *Sweep {
	memo := experiments.NewMemo()
	return &Sweep{
		shard: shard,
		known: map[pointID]*point{},
		prepare: func(ctx context.Context, s experiments.Settings, deployment int) (experiment, error) {
			return experiments.Prepare(ctx, s, deployment, memo)
		},
		blockCost: blockCost,
		buffers:   sync.Pool{New: func() any { return new(experiments.Batch) }},
	}
}

// Add adds a request. Those with the same numbers are computed once, and share their
// outcome, so it must not be changed. The channel gets that outcome, all but its
// Values, unless the sweep is a shard.
func (s *Sweep) Add(r Request) <-chan results.Point {
	id := pointID{cache.NewKey(r.Settings.Identity()), r.Settings.Runs(), r.Settings.Deployments()}
	p := s.known[id]
	if p == nil {
		p = &point{pointID: id, sweep: s, settings: r.Settings, cost: r.Settings.Cost(), firstBlock: s.blocks}
		p.blockRuns, p.recordsRuns, p.resumable = blockRuns(p.cost, s.blockCost), r.Settings.RecordsRuns(), r.Settings.Resumable()
		s.blocks += p.deployments * p.blocks()
		s.known[id] = p
		s.points = append(s.points, p)
	}
	outcome := make(chan results.Point, 1)
	p.requests, p.outcomes = append(p.requests, r), append(p.outcomes, outcome)
	return outcome
}

// Work estimates the nanoseconds that one worker needs with an empty cache.
func (s *Sweep) Work() float64 {
	var work float64
	for _, p := range s.points {
		if !s.shard.Partial() {
			work += p.work(p.runs) * float64(p.deployments)
			continue
		}
		for i := range p.deployments * p.blocks() {
			if s.shard.owns(p.firstBlock + i) {
				work += p.work(p.runsIn(i % p.blocks()))
			}
		}
	}
	return work
}

// Start queues the points on p, which the caller then runs.
func (s *Sweep) Start(p *pool.Pool, store Store, meter Meter) {
	s.pool, s.store, s.meter = p, store, meter
	for _, point := range s.points {
		p.Add(point.run)
	}
}

// Runs returns how many runs have been computed, and how many came from the store.
func (s *Sweep) Runs() (computed, reused int) {
	return int(s.computed.Load()), int(s.reused.Load())
}

// Resumed returns how many batches went on from a checkpoint.
func (s *Sweep) Resumed() int { return int(s.resumed.Load()) }

package pool

import (
	"context"
	"sync"
)

// Sequence is work in numbered parts whose results must be combined in order.
type Sequence[T any] struct {
	Parts int // at least 1

	// Start computes part i. It calls deliver once with the result, or leaves
	// that to a later task, as it does when the part is a Sequence itself.
	Start func(ctx context.Context, i int, deliver func(T) error) error
	// Fold receives the results one at a time, in the order of the parts.
	Fold func(T)
	// Done is called after the last Fold.
	Done func() error
}

// Run works through the parts on the calling task. Workers that have nothing
// else to do join in, so Run may return before they finish and Done is called.
func (s Sequence[T]) Run(ctx context.Context, p *Pool) error {
	r := &sequenceRun[T]{Sequence: s, pool: p}
	return r.work(ctx)
}

// partsAhead is how far each worker may run ahead of the oldest unfinished
// part. It bounds the memory of results that wait for their turn.
const partsAhead = 8

type sequenceRun[T any] struct {
	Sequence[T]
	pool *Pool

	mu              sync.Mutex
	started, folded int
	early           map[int]T
	withdraw        func() // of the queued call for help; nil if there is none
}

func (r *sequenceRun[T]) work(ctx context.Context) error {
	for {
		i, ok := r.claim()
		if !ok {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := r.Start(ctx, i, func(v T) error { return r.deliver(i, v) }); err != nil {
			return err
		}
	}
}

func (r *sequenceRun[T]) claim() (int, bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.startable() {
		return 0, false
	}
	r.started++
	r.updateCall()
	return r.started - 1, true
}

func (r *sequenceRun[T]) startable() bool {
	return r.started < min(r.Parts, r.folded+partsAhead*r.pool.workers)
}

// updateCall keeps a call for help in the queue just while a part can start.
func (r *sequenceRun[T]) updateCall() {
	switch startable := r.startable(); {
	case startable && r.withdraw == nil:
		r.withdraw = r.pool.Add(r.help)
	case !startable && r.withdraw != nil:
		r.withdraw()
		r.withdraw = nil
	}
}

func (r *sequenceRun[T]) help(ctx context.Context) error {
	r.mu.Lock()
	if r.withdraw != nil {
		r.withdraw()
		r.withdraw = nil
	}
	r.mu.Unlock()
	return r.work(ctx)
}

func (r *sequenceRun[T]) deliver(i int, v T) error {
	if r.fold(i, v) {
		return r.Done()
	}
	return nil
}

// fold folds part i and those that waited for it, or makes it wait. It reports
// whether all are folded.
func (r *sequenceRun[T]) fold(i int, v T) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	if i > r.folded {
		if r.early == nil {
			r.early = map[int]T{}
		}
		r.early[i] = v
		return false
	}
	for ready := true; ready; v, ready = r.early[r.folded] {
		delete(r.early, r.folded)
		// Until folded grows, other results go to early, so Fold needs no lock.
		r.mu.Unlock()
		r.Fold(v)
		r.mu.Lock()
		r.folded++
	}
	r.updateCall()
	return r.folded == r.Parts
}

package pool

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
)

func TestQueueOrder(t *testing.T) {
	p := New(1)
	var got string
	task := func(name string) Task {
		return func(context.Context) error {
			got += name
			return nil
		}
	}
	p.Add(task("b"))
	withdraw := p.Add(task("x"))
	p.Add(task("c"))
	p.AddFirst(task("a"))
	withdraw()
	if err := p.Run(t.Context()); err != nil || got != "abc" {
		t.Errorf("ran %q with error %v, want abc", got, err)
	}
}

func TestFirstFailureStopsTheRest(t *testing.T) {
	p, broken := New(2), errors.New("broken")
	p.Add(func(ctx context.Context) error {
		<-ctx.Done()
		return ctx.Err()
	})
	p.Add(func(context.Context) error { return broken })
	p.Add(func(context.Context) error {
		t.Error("a task started after the failure")
		return nil
	})
	if err := p.Run(t.Context()); !errors.Is(err, broken) {
		t.Errorf("got %v, want the first failure", err)
	}
}

// No part ends until all have started, so this returns only if idle workers join in.
func TestIdleWorkersJoinASequence(t *testing.T) {
	const workers = 4
	var started sync.WaitGroup
	started.Add(workers)
	p, sum := New(workers), 0
	p.Add(func(ctx context.Context) error {
		return Sequence[int]{
			Parts: workers,
			Start: func(_ context.Context, i int, deliver func(int) error) error {
				started.Done()
				started.Wait()
				return deliver(i)
			},
			Fold: func(i int) { sum += i },
			Done: func() error { return nil },
		}.Run(ctx, p)
	})
	if err := p.Run(t.Context()); err != nil || sum != 6 {
		t.Errorf("sum %d with error %v, want 6", sum, err)
	}
}

func TestNestedSequencesFoldInOrder(t *testing.T) {
	const outer, inner = 60, 70
	for _, workers := range []int{1, 2, 7} {
		p := New(workers)
		var got []int
		var done, running, tooMany atomic.Int32
		part := func(ctx context.Context, i int, deliver func([]int) error) error {
			var row []int
			return Sequence[int]{
				Parts: inner,
				Start: func(_ context.Context, j int, deliver func(int) error) error {
					if int(running.Add(1)) > workers {
						tooMany.Add(1)
					}
					for range (i + j) % 5 {
						runtime.Gosched()
					}
					running.Add(-1)
					return deliver(i*inner + j)
				},
				Fold: func(v int) { row = append(row, v) },
				Done: func() error { return deliver(row) },
			}.Run(ctx, p)
		}
		p.Add(func(ctx context.Context) error {
			return Sequence[[]int]{
				Parts: outer, Start: part,
				Fold: func(row []int) { got = append(got, row...) },
				Done: func() error {
					done.Add(1)
					return nil
				},
			}.Run(ctx, p)
		})
		err := p.Run(t.Context())
		if err != nil || done.Load() != 1 || tooMany.Load() > 0 || len(got) != outer*inner || !slices.IsSorted(got) {
			t.Errorf("%d workers: error %v, done %d times, %d parts too many, %d results, sorted %v",
				workers, err, done.Load(), tooMany.Load(), len(got), slices.IsSorted(got))
		}
	}
}

func TestALatePartBoundsThoseAhead(t *testing.T) {
	const parts = 1000
	p := New(1)
	var started, startedWhileLate, folded int
	p.Add(func(ctx context.Context) error {
		return Sequence[int]{
			Parts: parts,
			Start: func(_ context.Context, i int, deliver func(int) error) error {
				if started++; i > 0 {
					return deliver(i)
				}
				p.Add(func(context.Context) error {
					startedWhileLate = started
					return deliver(i)
				})
				return nil
			},
			Fold: func(int) { folded++ },
			Done: func() error { return nil },
		}.Run(ctx, p)
	})
	if err := p.Run(t.Context()); err != nil || startedWhileLate != partsAhead || folded != parts {
		t.Errorf("error %v, %d parts started while the first was late, %d folded", err, startedWhileLate, folded)
	}
}

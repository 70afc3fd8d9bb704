// Package pool runs tasks on a fixed number of workers. Tasks add further
// tasks and never wait for each other, so no worker idles while there is work.
package pool

import (
	"container/list"
	"context"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Task is a piece of work. Its error stops the pool.
type Task func(context.Context) error

// Pool is a queue of tasks. It is safe for concurrent use.
type Pool struct {
	workers int

	mu      sync.Mutex
	changed sync.Cond
	queue   list.List // of Task
	busy    int
}

// running counts the tasks under way in all pools.
var running atomic.Int32

// Busy returns the number of workers, in all pools, that are running a task.
func Busy() int { return int(running.Load()) }

// New returns an empty pool with at least one worker.
func New(workers int) *Pool {
	p := &Pool{workers: max(workers, 1)}
	p.changed.L = &p.mu
	return p
}

// Add queues t behind the waiting tasks. Calling withdraw drops it, unless it
// has started.
func (p *Pool) Add(t Task) (withdraw func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	e := p.queue.PushBack(t)
	p.changed.Signal()
	return func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.queue.Remove(e)
	}
}

// AddFirst queues t ahead of the waiting tasks.
func (p *Pool) AddFirst(t Task) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.queue.PushFront(t)
	p.changed.Signal()
}

// Run works until no task is left, one fails, or ctx is cancelled.
func (p *Pool) Run(ctx context.Context) error {
	g, ctx := errgroup.WithContext(ctx)
	for range p.workers {
		g.Go(func() error {
			for t := p.take(); t != nil; t = p.take() {
				err := ctx.Err()
				if err == nil {
					err = t(ctx)
				}
				p.finish()
				if err != nil {
					return err
				}
			}
			return nil
		})
	}
	return g.Wait()
}

// take returns the next task, or nil if there is none and none can come.
func (p *Pool) take() Task {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.queue.Len() == 0 {
		if p.busy == 0 {
			return nil
		}
		p.changed.Wait()
	}
	p.busy++
	running.Add(1)
	return p.queue.Remove(p.queue.Front()).(Task)
}

func (p *Pool) finish() {
	p.mu.Lock()
	defer p.mu.Unlock()
	running.Add(-1)
	if p.busy--; p.busy == 0 {
		p.changed.Broadcast()
	}
}

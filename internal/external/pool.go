package external

import (
	"slices"
	"sync"
)

// programs are those of the whole process.
var programs pool

// pool keeps programs between batches, since an interpreter takes longer to start than many batches do.
type pool struct {
	mu         sync.Mutex
	idle, busy []*program
}

// take returns an idle program, or starts one. That displaces an idle one of another
// command, so there are never more than were at work at once.
func (l *pool) take(command []string, dir string) (*program, error) {
	p := l.takeIdle(command, dir)
	if p != nil && p.runs(command, dir) {
		return p, nil
	}
	if p != nil {
		l.retire(p)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	p, err := launch(command, dir)
	if err == nil {
		l.busy = append(l.busy, p)
	}
	return p, err
}

func (p *program) runs(command []string, dir string) bool {
	return p.dir == dir && slices.Equal(p.command, command)
}

// takeIdle prefers a program that runs the command.
func (l *pool) takeIdle(command []string, dir string) *program {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.idle) == 0 {
		return nil
	}
	i := max(0, slices.IndexFunc(l.idle, func(p *program) bool { return p.runs(command, dir) }))
	p := l.idle[i]
	l.idle, l.busy = slices.Delete(l.idle, i, i+1), append(l.busy, p)
	return p
}

func (l *pool) retire(p *program) {
	p.stop(grace)
	p.relay()
	l.release(p, false)
}

// release keeps a program for later, or ends it.
func (l *pool) release(p *program, keep bool) {
	if !keep {
		p.stop(0)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if i := slices.Index(l.busy, p); i >= 0 { // else Shutdown has taken it
		if l.busy = slices.Delete(l.busy, i, i+1); keep {
			l.idle = append(l.idle, p)
		}
	}
}

// Shutdown ends every program and all that they have started. Idle ones get a moment
// to exit by themselves, and a batch at work fails with [context.Canceled].
func Shutdown() {
	programs.mu.Lock()
	idle, busy := programs.idle, programs.busy
	programs.idle, programs.busy = nil, nil
	programs.mu.Unlock()

	var group sync.WaitGroup
	for _, p := range idle {
		group.Go(func() { programs.retire(p) })
	}
	for _, p := range busy {
		group.Go(func() { p.stop(0) })
	}
	group.Wait()
}

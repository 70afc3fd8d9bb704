// Package parallel shares the blocks of one computation with the cores that
// have nothing else to do.
//
// A core is idle if neither a worker of a pool nor another computation uses it,
// so a full sweep is never oversubscribed. GOMAXPROCS is the number of cores.
// Results have the same bits for any number of them, provided that the blocks
// depend on the problem alone and that their sums are added up in order.
package parallel

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fiedler/fiedler/internal/pool"
)

// patience is how long a goroutine polls before it gives its core up. Waking a
// thread takes about as long, which would be a tenth of a step on 30,000 nodes.
const patience = 100 * time.Microsecond

// board is where callers offer work to helpers.
var board struct {
	sync.Mutex
	open    []*job       // those with free seats
	seats   atomic.Int32 // free, in all of them
	lent    int          // cores that are promised to helpers
	waiting int          // helpers without a job
	spare   []*job
}

// Run calls do(0) … do(blocks−1), each once and in no fixed order, and returns
// when all have. A block should take 10 µs or more. Calls may be nested and
// concurrent. If a block panics, Run panics with the same value once the
// running blocks have ended.
//
// Run allocates nothing, but do escapes: build it once, outside a hot loop.
func Run(blocks int, do func(block int)) {
	j := offer(blocks, do)
	if j == nil {
		for block := range blocks {
			do(block)
		}
		return
	}
	defer j.finish()
	j.work(0)
}

// Do runs different tasks as the blocks of one Run.
func Do(tasks ...func()) { Run(len(tasks), func(k int) { tasks[k]() }) }

// Blocks returns how many blocks of a given size cover n items.
func Blocks(n, size int) int { return (n + size - 1) / size }

// Span returns the items of one of those blocks.
func Span(block, n, size int) (from, to int) { return block * size, min((block+1)*size, n) }

// offer returns a job with a seat for each idle core, or nil if there is none.
func offer(blocks int, do func(int)) *job {
	if blocks < 2 {
		return nil
	}
	others := runtime.GOMAXPROCS(0) - max(pool.Busy(), 1)
	if others <= 0 {
		return nil
	}
	board.Lock()
	defer board.Unlock()
	seats := min(others-board.lent, blocks-1)
	if seats <= 0 {
		return nil
	}
	if len(board.spare) == 0 {
		board.spare = append(board.spare, &job{ended: make(chan struct{}, 1)})
	}
	j := board.spare[len(board.spare)-1]
	board.spare = board.spare[:len(board.spare)-1]
	j.divide(blocks, seats, do)
	board.open, board.lent = append(board.open, j), board.lent+seats
	for wanted := int(board.seats.Add(int32(seats))); board.waiting < wanted; board.waiting++ {
		go help()
	}
	return j
}

// help works on jobs until none has come for a while.
func help() {
	for {
		found := poll(func() bool { return board.seats.Load() > 0 })
		board.Lock()
		if len(board.open) == 0 {
			if found {
				board.Unlock()
				continue
			}
			board.waiting--
			board.Unlock()
			return
		}
		j := board.open[0]
		seat := j.seats
		j.close(1)
		j.helpers.Add(1)
		board.waiting--
		board.Unlock()

		j.assist(seat)
	}
}

// assist works in a seat, and keeps a panic for the caller.
func (j *job) assist(seat int) {
	defer func() {
		failure := recover()
		board.Lock()
		defer board.Unlock()
		if failure != nil {
			j.failure = failure
			j.abandon()
		}
		board.waiting++
		switch {
		case j.helpers.Add(-1) == 0 && j.asleep:
			j.ended <- struct{}{} // the caller takes this core over
		default:
			board.lent--
		}
	}()
	j.work(seat)
}

// close takes free seats off the board, which must be locked.
func (j *job) close(seats int) {
	board.seats.Add(int32(-seats))
	if j.seats -= seats; j.seats == 0 {
		board.open = slices.DeleteFunc(board.open, func(other *job) bool { return other == j })
	}
}

// finish withdraws the seats that nobody took, and waits for the helpers.
func (j *job) finish() {
	j.abandon() // blocks are left only after a panic
	poll(func() bool { return j.helpers.Load() == 0 })
	board.Lock()
	board.lent -= j.seats
	j.close(j.seats)
	if j.helpers.Load() > 0 {
		j.asleep = true
		board.lent-- // a long block may share its own work with this core
		board.Unlock()
		<-j.ended
		board.Lock()
	}
	failure := j.failure
	j.do, j.failure, j.asleep = nil, nil, false
	board.spare = append(board.spare, j)
	board.Unlock()
	if failure != nil {
		panic(failure)
	}
}

// poll reports whether the condition came true in time.
func poll(condition func() bool) bool {
	if condition() {
		return true
	}
	for start := time.Now(); time.Since(start) < patience; {
		for range 500 {
			if condition() {
				return true
			}
		}
	}
	return false
}

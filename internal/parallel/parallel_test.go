package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fiedler/fiedler/internal/pool"
)

func useCores(t *testing.T, cores int) {
	t.Helper()
	old := runtime.GOMAXPROCS(cores)
	t.Cleanup(func() {
		runtime.GOMAXPROCS(old)
		board.Lock()
		defer board.Unlock()
		if board.lent != 0 || len(board.open) != 0 {
			t.Errorf("%d cores are still lent, and %d jobs open", board.lent, len(board.open))
		}
	})
}

// meet returns a function that returns once n calls of it are under way.
func meet(n int) func() {
	var all sync.WaitGroup
	all.Add(n)
	return func() {
		all.Done()
		all.Wait()
	}
}

func TestEachBlockRunsOnceInNestedAndConcurrentCalls(t *testing.T) {
	useCores(t, 4)
	var callers sync.WaitGroup
	for range 3 {
		callers.Go(func() {
			for blocks := range 100 {
				counts := make([][7]int, blocks)
				Run(blocks, func(i int) { Run(7, func(k int) { counts[i][k]++ }) })
				for i, got := range counts {
					if got != [7]int{1, 1, 1, 1, 1, 1, 1} {
						t.Errorf("block %d of %d ran its parts %v times", i, blocks, got)
					}
				}
			}
		})
	}
	callers.Wait()
}

func TestIdleCoresJoin(t *testing.T) {
	useCores(t, 3)
	wait := meet(3)
	Run(3, func(int) { wait() }) // would never end on fewer cores
}

func TestBusyWorkersLendNothing(t *testing.T) {
	useCores(t, 2)
	p, begin, end := pool.New(2), meet(2), meet(2)
	for range 2 {
		p.Add(func(context.Context) error {
			begin()
			defer end()
			var running atomic.Int32
			Run(4, func(int) {
				if running.Add(1) > 1 {
					t.Error("a third goroutine works on two cores")
				}
				time.Sleep(time.Millisecond)
				running.Add(-1)
			})
			return nil
		})
	}
	if err := p.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	useCores(t, 2)
	for failing := range 2 {
		func() {
			defer func() {
				if got := recover(); got != failing {
					t.Errorf("recovered %v, want %d", got, failing)
				}
			}()
			wait := meet(2)
			Run(2, func(block int) {
				if wait(); block == failing {
					panic(block)
				}
			})
		}()
	}
}

func TestRunDoesNotAllocate(t *testing.T) {
	useCores(t, 2) // testing.AllocsPerRun would use one
	var sum atomic.Int64
	do := func(block int) { sum.Add(int64(block)) }
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	const calls = 10_000
	for range calls {
		Run(8, do)
	}
	runtime.ReadMemStats(&after)
	if made := after.Mallocs - before.Mallocs; made > calls/20 { // the runtime makes a few for new threads
		t.Errorf("%d calls made %d allocations", calls, made)
	}
}

func BenchmarkRun(b *testing.B) {
	do := func(int) {}
	for b.Loop() {
		Run(16, do)
	}
}

package sweep

import (
	"errors"
	"testing"
	"time"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/cache"
	"github.com/fiedler/fiedler/internal/pool"
	"github.com/fiedler/fiedler/internal/setting"
)

// timeSweep returns the seconds that points on 20 nodes take, with a new cache or none.
func timeSweep(b *testing.B, kind string, points, runs, workers int, cached bool) float64 {
	var store *cache.Cache
	dir, start := b.TempDir(), time.Now()
	if cached {
		var err error
		if store, err = cache.Open(dir, "benchmark"); err != nil {
			b.Fatal(err)
		}
	}
	s, p := New(Shard{}), pool.New(workers)
	for i := range points {
		s.Add(Request{Settings: experiments.Settings{Values: setting.Values{
			"experiment": setting.Word(kind), "runs": setting.Number(float64(runs)), "iterations": setting.Number(2000),
			"network.nodes": setting.Number(20), "network.seed": setting.Number(float64(i)),
		}}})
	}
	s.Start(p, store, new(meter))
	if err := errors.Join(p.Run(b.Context()), store.Close()); err != nil {
		b.Fatal(err)
	}
	return time.Since(start).Seconds()
}

// BenchmarkCache reports the time of a cold run relative to one without a cache.
func BenchmarkCache(b *testing.B) {
	for _, c := range []struct {
		name, kind   string
		points, runs int
	}{{"one point", "estimate", 1, 8000}, {"many points", "estimate", 100, 100}, {"tiny exact points", "exact", 5000, 1}} {
		b.Run(c.name, func(b *testing.B) {
			var with, without float64
			for b.Loop() {
				without += timeSweep(b, c.kind, c.points, c.runs, 1, false)
				with += timeSweep(b, c.kind, c.points, c.runs, 1, true)
			}
			b.ReportMetric(with/without, "cached/uncached")
		})
	}
}

// BenchmarkWorkers reports how much faster two workers are than one, on a single point of 128 runs.
func BenchmarkWorkers(b *testing.B) {
	var one, two float64
	for b.Loop() {
		one += timeSweep(b, "estimate", 1, 128, 1, false)
		two += timeSweep(b, "estimate", 1, 128, 2, false)
	}
	b.ReportMetric(one/two, "speedup")
}

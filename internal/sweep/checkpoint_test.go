package sweep

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/snapshot"
)

// stepping is noise that takes its time in steps, and keeps their count as its state.
type stepping struct {
	noise
	steps    func(batch int) int
	saveTime time.Duration
	killAt   time.Time
	taken    *atomic.Int64 // steps, by all batches
	saves    *atomic.Int64
}

const stepTime = 100 * time.Millisecond

func (s stepping) Continue(ctx context.Context, batch int, out *experiments.Batch, keeper *snapshot.Keeper, report func(float64)) error {
	step := 0
	if keeper.Last != nil {
		_, keeper.Refusal = snapshot.Load(keeper.Last, &step)
	}
	for step < s.steps(batch) {
		if time.Sleep(stepTime); !s.killAt.IsZero() && time.Now().After(s.killAt) {
			return errors.New("killed")
		}
		s.taken.Add(1)
		if step++; keeper.Due.Load() {
			keeper.Keep(func(w io.Writer) error {
				time.Sleep(s.saveTime)
				s.saves.Add(1)
				return snapshot.Save(w, &step)
			})
		}
	}
	return s.noise.Continue(ctx, batch, out, nil, report)
}

// run runs a trial, which is killed after a time unless that is 0. It returns the steps and the saves.
func (s stepping) run(t *testing.T, tr trial, kill time.Duration) (r trialResult, taken, saves int) {
	s.taken, s.saves = new(atomic.Int64), new(atomic.Int64)
	if kill > 0 {
		s.killAt, tr.failAt = time.Now().Add(kill), -1
	}
	tr.wrap = func(n noise) experiment {
		s.noise = n
		return s
	}
	r = tr.run(t)
	return r, int(s.taken.Load()), int(s.saves.Load())
}

func checkpointsIn(dir string) []string {
	paths, _ := filepath.Glob(filepath.Join(dir, "*", "*.checkpoint"))
	return paths
}

func TestAKillLosesSecondsOfALongBatch(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tr, s := trial{seeds: []int{1}, runs: 8, deployments: 1, workers: 1}, stepping{steps: func(int) int { return 3000 }}
		want := tr.run(t)
		tr.cache = t.TempDir()
		_, before, _ := s.run(t, tr, 203*time.Second)
		got, after, _ := s.run(t, tr, 0)
		if lost := time.Duration(before+after-3000) * stepTime; lost > 5*time.Second || got.bits != want.bits || checkpointsIn(tr.cache) != nil {
			t.Errorf("lost %v, and left %v; equal to a plain run: %v", lost, checkpointsIn(tr.cache), got.bits == want.bits)
		}
	})
}

func TestBatchesThatWaitForASlowOneAreKept(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tr := trial{seeds: []int{1}, runs: 32, deployments: 1, workers: 2}
		s := stepping{steps: func(batch int) int { return []int{3000, 30, 30, 30}[batch] }}
		want := tr.run(t)
		tr.cache = t.TempDir()
		s.run(t, tr, time.Minute)
		s.steps = func(batch int) int { return []int{0, 30, 30, 30}[batch] }
		if got, repeated, _ := s.run(t, tr, 0); repeated > 0 || got.bits != want.bits || checkpointsIn(tr.cache) != nil {
			t.Errorf("repeated %d steps, and left %v; equal to a plain run: %v", repeated, checkpointsIn(tr.cache), got.bits == want.bits)
		}
	})
}

func TestSlowCheckpointsAreRare(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := stepping{steps: func(int) int { return 30000 }, saveTime: time.Second}
		_, steps, saves := s.run(t, trial{seeds: []int{1}, runs: 8, deployments: 1, workers: 1, cache: t.TempDir()}, 0)
		if share := float64(saves) * s.saveTime.Seconds() / (float64(steps) * stepTime.Seconds()); share < 0.015 || share > 0.021 {
			t.Errorf("checkpoints take a share of %.3f", share)
		}
	})
}

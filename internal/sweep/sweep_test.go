package sweep

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/cache"
	"github.com/fiedler/fiedler/internal/pool"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/internal/snapshot"
)

// noise is an experiment of random numbers, in which one run in 20 diverges.
type noise struct {
	settings   experiments.Settings
	deployment int
	failAt     int // batch, from 1
	delay      time.Duration
}

func (n noise) Warnings() []string {
	if n.deployment == 1 {
		return nil
	}
	return []string{fmt.Sprintf("step %d.5 is too large", n.deployment)}
}

func (noise) Picture(context.Context) (*experiments.Picture, error) {
	return new(experiments.Picture), nil
}

func (n noise) Continue(_ context.Context, batch int, out *experiments.Batch, _ *snapshot.Keeper, report func(float64)) error {
	report(0.25) // the meter must count this part once
	report(0.5)
	if batch+1 == n.failAt {
		return errors.New("broken")
	}
	time.Sleep(n.delay)
	r := rand.New(rand.NewPCG(n.settings.Seed(), uint64(n.deployment<<20+batch)))
	out.Values = make([][experiments.Lanes]float64, n.settings.Layout().Cells())
	for lane := range experiments.Lanes {
		out.Diverged[lane] = r.IntN(20) == 0
		for i := range out.Values {
			out.Values[i][lane] = -math.Exp(r.NormFloat64()) // below 0, where no metric warns
		}
	}
	return nil
}

type meter struct {
	sync.Mutex
	total float64
}

func (m *meter) Skip(work float64) { m.Add(work) }

func (m *meter) Add(work float64) {
	m.Lock()
	defer m.Unlock()
	m.total += work
}

// trial is a sweep of noise with blocks of 32 runs.
type trial struct {
	seeds             []int
	runs, deployments int
	workers, failAt   int
	shard             Shard
	cache             string
	picture           bool
	delay             time.Duration          // of each batch
	wrap              func(noise) experiment // may be nil
}

type trialResult struct {
	points                     []results.Point
	bits                       string
	computed, reused, prepared int
	err                        error
}

func (tr trial) settings(seed int) experiments.Settings {
	return experiments.Settings{Values: setting.Values{
		"experiment": setting.Word("estimate"), "iterations": setting.Number(3), "network.nodes": setting.Number(20),
		"seed": setting.Number(float64(seed)), "runs": setting.Number(float64(tr.runs)),
		"network.deployments": setting.Number(float64(tr.deployments)),
	}}
}

func (tr trial) run(t *testing.T) trialResult {
	t.Helper()
	var (
		store    *cache.Cache
		prepared atomic.Int64
		m        meter
		err      error
	)
	if tr.cache != "" {
		if store, err = cache.Open(tr.cache, "test"); err != nil {
			t.Fatal(err)
		}
	}
	s := New(tr.shard)
	s.blockCost = 5 * tr.settings(1).Cost()
	s.prepare = func(_ context.Context, settings experiments.Settings, deployment int) (experiment, error) {
		prepared.Add(1)
		n := noise{settings, deployment, tr.failAt, tr.delay}
		if tr.wrap != nil {
			return tr.wrap(n), nil
		}
		return n, nil
	}
	r := trialResult{points: make([]results.Point, len(tr.seeds))}
	var outcomes []<-chan results.Point
	for _, seed := range tr.seeds {
		outcomes = append(outcomes, s.Add(Request{tr.settings(seed), fmt.Sprint("seed ", seed), tr.picture}))
	}
	p := pool.New(tr.workers)
	s.Start(p, store, &m)
	r.err = errors.Join(p.Run(t.Context()), store.Close())
	if tr.failAt == 0 && (r.err != nil || math.Abs(m.total-s.Work()) > 1e-9*s.Work()) {
		t.Fatalf("error %v, with %v of %v done", r.err, m.total, s.Work())
	}
	for i, outcome := range outcomes {
		if len(outcome) > 0 {
			r.points[i] = <-outcome
		}
	}
	r.computed, r.reused = s.Runs()
	r.prepared = int(prepared.Load())
	for _, p := range r.points {
		r.bits += fmt.Sprintln(p.Diverged, p.Warnings)
		for _, series := range p.Series {
			r.bits += fmt.Sprintln(series.Samples) // %v keeps every bit
		}
	}
	return r
}

var base = trial{seeds: []int{1, 2, 3}, runs: 107, deployments: 3, workers: 2}

func TestWorkersChangeNothing(t *testing.T) {
	want := base.run(t)
	for _, workers := range []int{1, 5, 40} {
		tr := base
		tr.workers = workers
		if tr.run(t).bits != want.bits {
			t.Errorf("%d workers give other numbers", workers)
		}
	}
	if p := want.points[0]; p.Diverged == 0 || p.Diverged+p.Series[0].Last().Runs != 3*107 {
		t.Errorf("%d runs diverged and %d count, of %d", p.Diverged, p.Series[0].Last().Runs, 3*107)
	}
}

func TestEachRunCountsOnce(t *testing.T) {
	tr := trial{seeds: []int{1}, runs: 107, deployments: 1, workers: 3}
	var sum, n float64
	for run := range tr.runs {
		var b experiments.Batch
		_ = noise{settings: tr.settings(1)}.Continue(t.Context(), run/experiments.Lanes, &b, nil, func(float64) {})
		if lane := run % experiments.Lanes; !b.Diverged[lane] {
			sum, n = sum+b.Values[0][lane], n+1
		}
	}
	if got := tr.run(t).points[0].Series[0].Samples[0]; !(math.Abs(got.Mean-sum/n) < 1e-13) || got.Runs != int(n) {
		t.Errorf("got %+v, want the mean %v of %v runs", got, sum/n, n)
	}
}

func TestOnlyNewWorkIsComputed(t *testing.T) {
	dir := t.TempDir()
	for _, step := range []struct {
		seeds                       []int
		runs, deployments, computed int
	}{
		{[]int{1}, 3, 1, 3},
		{[]int{1}, 5, 1, 2},
		{[]int{1}, 45, 1, 40},
		{[]int{1}, 107, 1, 62},
		{[]int{1}, 45, 1, 0},
		{[]int{1}, 50, 1, 5},
		{[]int{2, 1}, 107, 1, 107},
		{[]int{2, 1}, 107, 3, 4 * 107},
		{[]int{1, 2}, 107, 2, 0},
	} {
		tr := trial{seeds: step.seeds, runs: step.runs, deployments: step.deployments, workers: 3}
		cold := tr.run(t)
		tr.cache = dir
		got := tr.run(t)
		if got.bits != cold.bits || got.computed != step.computed || got.computed+got.reused != cold.computed {
			t.Errorf("%v: computed %d and reused %d; equal to a cold run: %v", step, got.computed, got.reused, got.bits == cold.bits)
		}
		if step.computed == 0 && got.prepared > 0 {
			t.Errorf("%v: built a network for nothing", step)
		}
	}
}

func TestShardsInAnyOrder(t *testing.T) {
	want := base.run(t)
	for _, count := range []int{1, 3, 7, 50} {
		for _, missing := range []int{0, 1} {
			tr := base
			tr.cache = t.TempDir()
			computed := 0
			for _, i := range rand.New(rand.NewPCG(1, uint64(count))).Perm(count)[missing:] {
				tr.shard = Shard{i + 1, count}
				r := tr.run(t)
				if computed += r.computed; r.reused > 0 || r.points[0].Series != nil {
					t.Errorf("shard %v overlaps another, or gave a result", tr.shard)
				}
			}
			tr.shard = Shard{}
			if got := tr.run(t); got.bits != want.bits || got.reused != computed || missing == 0 && got.computed > 0 {
				t.Errorf("%d shards less %d: the merge computed %d and reused %d of %d; equal to a plain run: %v",
					count, missing, got.computed, got.reused, computed, got.bits == want.bits)
			}
		}
	}
}

func TestShardsShareACostlyColumn(t *testing.T) {
	const count, rows = 4, 400
	for i := 1; i <= count; i++ {
		owned := 0
		for row := range rows {
			if (Shard{i, count}).owns(row * count) {
				owned++
			}
		}
		if owned < 70 || owned > 130 {
			t.Errorf("shard %d has %d of the column's %d blocks", i, owned, rows)
		}
	}
}

func TestEqualPointsAreComputedOnce(t *testing.T) {
	got := trial{seeds: []int{1, 2, 1}, runs: 10, deployments: 1}.run(t)
	if got.computed != 20 || got.points[2].Series == nil || got.points[2].Series[0].Last() != got.points[0].Series[0].Last() {
		t.Errorf("computed %d runs, want 20 with the first point's result for the third", got.computed)
	}
}

func TestWarningsAndPicturesSurviveTheCache(t *testing.T) {
	tr := base
	tr.cache = t.TempDir()
	tr.run(t)
	tr.picture = true
	got := tr.run(t)
	want := []string{"step 0.5 is too large (in 2 of 3 deployments)"}
	if p := got.points[0]; got.computed > 0 || p.Picture == nil || !slices.Equal(p.Warnings, want) {
		t.Errorf("computed %d runs; picture %v, warnings %q", got.computed, p.Picture, p.Warnings)
	}
}

func TestAFailureNamesItsPointAndRuns(t *testing.T) {
	tr := base
	tr.workers, tr.failAt = 1, 14
	got := tr.run(t)
	if want := "seed 1, deployment 1, runs 105 to 107: broken"; got.err == nil || got.err.Error() != want || got.computed != 104 {
		t.Errorf("got %v after %d runs, want %q after 104", got.err, got.computed, want)
	}
}

func TestASlowBlockIsStoredOnTheWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tr := trial{seeds: []int{1}, runs: 32, deployments: 1, workers: 1, delay: time.Minute}
		want := tr.run(t)
		tr.cache, tr.failAt = t.TempDir(), 4
		tr.run(t)
		tr.failAt = 0
		if got := tr.run(t); got.reused != 24 || got.bits != want.bits {
			t.Errorf("reused %d runs, want 24; equal to a plain run: %v", got.reused, got.bits == want.bits)
		}
	})
}

// The clock is simulated, so this counts the rounds of batches exactly.
func TestNoWorkerIdles(t *testing.T) {
	for _, tr := range []trial{
		{seeds: []int{1}, runs: 128, deployments: 1},
		{seeds: []int{1}, runs: 8, deployments: 16},
		{seeds: []int{1, 2, 3}, runs: 64, deployments: 1},
	} {
		for _, tr.workers = range []int{2, 8} {
			synctest.Test(t, func(t *testing.T) {
				tr.delay = time.Second
				start := time.Now()
				batches := tr.run(t).computed / experiments.Lanes
				if rounds := int(time.Since(start) / tr.delay); rounds*tr.workers != batches {
					t.Errorf("%+v: %d batches took %d rounds", tr, batches, rounds)
				}
			})
		}
	}
}

func TestBlockRuns(t *testing.T) {
	got := map[float64]int{}
	want := map[float64]int{0: maxBlockRuns, 2e5: 32768, 0.5e9: 16, 0.6e9: 8, 1e15: 8}
	for cost := range want {
		got[cost] = blockRuns(cost, blockCost)
	}
	if !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestShardFlag(t *testing.T) {
	var s Shard
	if err := s.Set("2/8"); err != nil || s.String() != "2/8" {
		t.Errorf("got %v, %v", s, err)
	}
	for _, text := range strings.Split(",2,0/3,4/3,-1/3,1/0,a/b,1/2/3,1/100001", ",") {
		if s.Set(text) == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

// Changing this layout needs a new blockFormat.
func TestStoredBlock(t *testing.T) {
	stored, _ := hex.DecodeString("0300000000000000" + "0100000000000000" + // 3 runs, 1 diverged
		"000000000000f03f" + "0000000000000040" + "0000000000001040" + // the values 1 and 3
		"00" + "6869") // the warning "hi"
	b := decodeBlock(stored, 1, 0)
	got := b.sums.Moments().Series(experiments.Layout{Metrics: []*experiments.Metric{{PerRun: true}}})[0].Last()
	if got.Mean != 2 || got.StdErr != 1 || got.Runs != 2 || !slices.Equal(b.warnings, []string{"hi"}) || !slices.Equal(b.encode(), stored) {
		t.Errorf("got %+v with the warnings %q", got, b.warnings)
	}

	lasts, _ := hex.DecodeString("000000000000f03f" + "000000000000f07f" + "0000000000000840")
	stored = slices.Insert(stored, 40, lasts...)
	if b = decodeBlock(stored, 1, 1); !slices.Equal(b.lasts, results.Lasts{1, math.Inf(1), 3}) || !slices.Equal(b.encode(), stored) {
		t.Errorf("got the last values %v and the warnings %q", b.lasts, b.warnings)
	}
}

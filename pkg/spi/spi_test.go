package spi_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

var methods = map[string]spi.Method{
	"centralized": figure3,
	"deflated":    spi.Deflated{Centralized: figure3, Order: 3, StageIterations: 5},
	"distributed": table2(1e-4),
	"averaged":    spi.Averaged{},
	"counted":     spi.Counted{Memory: 200},
	"epochs":      spi.Epochs{},
}

func TestClosedForms(t *testing.T) {
	const n = 6
	build := func(linked func(i, j int) bool) *graph.Graph {
		var links []graph.Link
		for j := range n {
			for i := range j {
				if linked(i, j) {
					links = append(links, graph.Link{I: i, J: j, Weight: 1})
				}
			}
		}
		return must(graph.New(n, links))
	}
	for name, c := range map[string]struct {
		g       *graph.Graph
		lambda2 float64
	}{
		"path":      {path(n), pathEigenvalue(n, 2)},
		"ring":      {build(func(i, j int) bool { return j == i+1 || j == i+n-1 }), 1},
		"star":      {build(func(i, _ int) bool { return i == 0 }), 1},
		"complete":  {build(func(_, _ int) bool { return true }), n},
		"bipartite": {build(func(i, j int) bool { return i/3 != j/3 }), 3}, // λ_N = 2D, which tempts a large step
		"barbell":   {build(func(i, j int) bool { return i/3 == j/3 || i == 2 && j == 3 }), (5 - math.Sqrt(17)) / 2},
	} {
		for _, method := range []string{"centralized", "distributed", "averaged", "epochs"} {
			t.Run(name+"/"+method, func(t *testing.T) {
				// Eight runs of 1,500 steps leave about 1% of noise.
				got := meanEstimate(run(methods[method], c.g, mac.Independent{P: 0.8}, 1, 1500))
				near(t, "z", got, 0.8*c.lambda2, 0.04*c.lambda2)
				near(t, "z without failures", meanEstimate(run(methods[method], c.g, mac.Independent{P: 1}, 1, 500)), c.lambda2, 0.01*c.lambda2)
			})
		}
	}
}

func TestConvergesWithoutFailures(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := chorded(rapid.IntRange(2, 12).Draw(t, "nodes"), rapid.Uint64().Draw(t, "network"), 1, 2, 3.5)
		pairs := must(g.Eigenpairs(t.Context(), 2))
		gap := pairs[len(pairs)-1].Value - pairs[0].Value
		b := run(spi.Averaged{}, g, mac.Independent{P: 1}, rapid.Uint64().Draw(t, "seed"), 3000)
		// A quotient is never below λ₂, and a gap too small to resolve bounds its error.
		if z := b.Result(0).Estimate; z < pairs[0].Value*(1-1e-9) || z > pairs[0].Value*1.02+min(gap, 0.1) {
			t.Fatalf("z = %v, want %v", z, pairs[0].Value)
		}
		if overlap := floats.Dot(b.AppendVector(nil, 0), pairs[0].Vector); gap > 0.5 && math.Abs(overlap) < 0.999 {
			t.Fatalf("the overlap with the Fiedler vector is %v", overlap)
		}
	})
}

func TestOneWayFailures(t *testing.T) {
	g := chorded(12, 4, 1)
	for _, model := range []mac.Model{mac.Independent{P: 0.6, OneWay: true}, mac.Packet{Channels: 4, P: 1}} {
		want := must(mac.Eigenpairs(t.Context(), g, model, 1))[0].Value
		near(t, fmt.Sprint("z under ", model), meanEstimate(run(figure3, g, model, 1, 20000)), want, 0.03*want)
		for _, m := range []spi.Method{table2(0.1), spi.Epochs{}} {
			if _, err := spi.NewBatch(m, must(mac.NewStream(g, model, 1)), 1); !errors.Is(err, spi.ErrOneWay) {
				t.Errorf("%T under %v: got %v", m, model, err)
			}
		}
	}
}

func TestDeflationFindsEachEigenvalueInTurn(t *testing.T) {
	const n, stage = 7, 4000
	b := run(spi.Deflated{Centralized: figure3, Order: 5, StageIterations: stage}, path(n), mac.Independent{P: 1}, 1, 0)
	for order := 2; order <= 5; order++ {
		for range stage {
			b.Step()
		}
		near(t, fmt.Sprint("λ", order), meanEstimate(b), pathEigenvalue(n, order), 1e-6)
	}
}

func TestConstantStepBeyondItsLimitFindsTheLargestEigenvalue(t *testing.T) {
	const n = 5
	lambda2, lambdaN := pathEigenvalue(n, 2), pathEigenvalue(n, n)
	for factor, want := range map[float64]float64{0.95: lambda2, 1.05: lambdaN} {
		m := spi.Centralized{Epsilon: spi.Schedule{Initial: factor * 2 / (lambda2 + lambdaN)}, Alpha: spi.Schedule{Initial: 0.1}, EpsilonBar: 0.1}
		near(t, "z", meanEstimate(run(m, path(n), mac.Independent{P: 1}, 1, 1000)), want, 1e-9)
	}
}

func TestEpochsHasNoWrongLimitWhereTable2Has(t *testing.T) {
	const n = 16
	want, model := 0.9*pathEigenvalue(n, 2), mac.Independent{P: 0.9}
	if z := meanEstimate(run(table2(0.1), path(n), model, 1, 1000)); z < 2*want {
		t.Errorf("Table 2 gave %v; the test needs a network on which it misses %v", z, want)
	}
	near(t, "z", meanEstimate(run(spi.Epochs{}, path(n), model, 1, 10000)), want, 0.02*want)
}

func TestEpochsSurvivesDegenerateNetworks(t *testing.T) {
	for _, g := range []*graph.Graph{path(2), must(graph.New(3, nil)), must(graph.New(4, path(3).Links()))} {
		for _, p := range []float64{0, 0.5, 1} {
			if z := meanEstimate(run(spi.Epochs{}, g, mac.Independent{P: p}, 1, 20000)); !(z >= 0 && z <= 2.001) {
				t.Errorf("%d nodes, %d links, p = %v: z = %v", g.Nodes(), len(g.Links()), p, z)
			}
		}
	}
}

func TestIntervalCovers(t *testing.T) {
	const n, batches = 8, 50
	want, covered := 0.6*pathEigenvalue(n, 2), 0.0
	for seed := range uint64(batches) {
		b := run(spi.Averaged{}, path(n), mac.Independent{P: 0.6}, seed, 3000)
		for lane := range mac.Lanes {
			if low, high := b.Result(lane).Interval(); low <= want && want <= high {
				covered++
			}
		}
	}
	near(t, "coverage", covered/(batches*mac.Lanes), 0.95, 0.035) // three standard deviations
}

func TestStopRulesFreezeARun(t *testing.T) {
	stopping := table2(0.01)
	stopping.Delta3 = 1e-3
	for _, m := range []spi.Method{spi.Averaged{Precision: 0.02}, spi.Counted{Precision: 0.02}, stopping} {
		b := run(m, chorded(8, 1, 1), mac.Independent{P: 0.6}, 1, 0)
		var first [mac.Lanes]spi.Result
		var vectors [mac.Lanes][]float64
		for k := 1; k <= 20000; k++ {
			b.Step()
			for lane := range first {
				if r := b.Result(lane); r.Stopped && !first[lane].Stopped {
					first[lane], vectors[lane] = r, b.AppendVector(nil, lane)
					near(t, "iterations", float64(r.Iterations), float64(k), 0)
				}
			}
		}
		for lane, r := range first {
			if !r.Stopped || b.Result(lane) != r || !slices.Equal(b.AppendVector(nil, lane), vectors[lane]) {
				t.Errorf("%T stopped at %+v, and ended at %+v", m, r, b.Result(lane))
			}
			if _, high := r.Interval(); m != spi.Method(stopping) && high > 1.02*r.Estimate {
				t.Errorf("it stopped with the interval up to %v around %v", high, r.Estimate)
			}
		}
	}
}

func TestRestartKeepsVectorAndEstimate(t *testing.T) {
	b := run(figure3, path(6), mac.Independent{P: 0.8}, 1, 100)
	z, x := b.Result(3).Estimate, b.AppendVector(nil, 3)
	if err := b.Restart(table2(0.1)); err != nil || b.Result(3).Iterations != 0 {
		t.Fatal(err, b.Result(3))
	}
	near(t, "z", b.Result(3).Estimate, z, 1e-15)
	sameVector(t, b.AppendVector(nil, 3), x)
}

func TestObservedLinksGiveWhatDrawnOnesDo(t *testing.T) {
	g, model := chorded(9, 5, 0.3, 1, 2), mac.Independent{P: 0.9, OneWay: true}
	e, twin := must(spi.New(spi.Averaged{}, g, 4)), must(mac.NewStream(g, model, 4))
	forward, backward := make([]bool, len(g.Links())), make([]bool, len(g.Links()))
	for range 500 {
		d := twin.Next()
		for link := range forward {
			forward[link], backward[link] = d.On(0, link)
		}
		if err := e.ObserveOneWay(forward, backward); err != nil {
			t.Fatal(err)
		}
	}
	if b := run(spi.Averaged{}, g, model, 4, 500); e.Result() != b.Result(0) || !slices.Equal(e.Vector(), b.AppendVector(nil, 0)) {
		t.Errorf("got %+v, want %+v", e.Result(), b.Result(0))
	}
	if e.Observe(forward[1:]) == nil {
		t.Error("too few links were accepted")
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	for _, m := range []spi.Method{
		nil, spi.Centralized{}, spi.Distributed{Centralized: figure3}, spi.Averaged{Precision: math.NaN()},
		spi.Counted{Precision: -1}, spi.Counted{Memory: -1},
		spi.Deflated{Centralized: figure3, Order: 5, StageIterations: 1},
		spi.Centralized{Epsilon: spi.Schedule{Initial: 1, Exponent: -1}, Alpha: figure3.Alpha, EpsilonBar: 1},
	} {
		if _, err := spi.NewBatch(m, must(mac.NewStream(path(4), mac.Independent{P: 1}, 1)), 1); err == nil {
			t.Errorf("%#v was accepted", m)
		}
	}
	if _, err := spi.New(spi.Epochs{}, path(4), 1); err == nil {
		t.Error("a distributed method was started without consensus rounds")
	}
}

func TestStepAllocatesNothing(t *testing.T) {
	for name, m := range methods {
		b := run(m, chorded(30, 1, 0.5, 1), mac.Independent{P: 0.8}, 1, 1)
		if n := testing.AllocsPerRun(1, func() {
			for range 300 {
				b.Step()
			}
		}); n != 0 {
			t.Errorf("%s: %v allocations", name, n)
		}
	}
}

func TestRateBound(t *testing.T) {
	for _, s := range []spi.Schedule{{Initial: 0.4, Exponent: 0.51}, {Initial: 2, Exponent: 1}, {Initial: 1e-4}, {Initial: 1, Exponent: 2}} {
		iterations, sum, k := []int{0, 1, 1, 33, 1000, 100000}, 0.0, 0
		for i, got := range spi.RateBound(0.1, s, iterations) {
			for ; k < iterations[i]; k++ {
				sum += stepSize(s, k)
			}
			near(t, fmt.Sprint(s, " after ", k), got/math.Exp(-0.1*sum), 1, 1e-11)
		}
	}
}

func BenchmarkStep(b *testing.B) {
	for _, name := range []string{"centralized", "averaged", "counted", "distributed", "epochs"} {
		for _, n := range []int{20, 400} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				m := methods[name]
				if d, ok := m.(spi.Distributed); ok {
					d.ConsensusStep, d.Delta1, d.Delta2 = 0.08, 0.1, 0.01
					m = d
				}
				batch := run(m, chorded(n, 1, 1), mac.Independent{P: 0.8}, 1, 0)
				for b.Loop() {
					batch.Step()
				}
			})
		}
	}
}

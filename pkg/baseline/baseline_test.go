package baseline_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/fiedler/fiedler/pkg/baseline"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

var defaults = map[string]spi.Method{"yang": baseline.Yang{}, "kempe": baseline.Kempe{}, "flooding": baseline.Flooding{}}

// 2,000 rounds are the default of a config.
func TestDefaultsConvergeWithoutFailures(t *testing.T) {
	for name, m := range defaults {
		for shape, g := range shapes {
			b := run(m, g, 1, 2000)
			if miss := worstError(b, g, 1); !(miss < 0.05) {
				t.Errorf("%s is off by %.3g on the %s network", name, miss, shape)
			}
			if shape != "path" { // its Fiedler vector is simple
				continue
			}
			var overlap float64
			exact := must(g.Eigenpairs(t.Context(), 1))[0].Vector
			for i, x := range b.AppendVector(nil, 0) {
				overlap += x * exact[i]
			}
			if !(math.Abs(overlap) > 0.999) {
				t.Errorf("the vector of %s has the overlap %.4f with the Fiedler vector", name, overlap)
			}
		}
	}
}

func TestYangConvergesWithFixedGains(t *testing.T) {
	g, m := shapes["barbell"], baseline.Yang{K1: 6, K2: 1, K3: 20, Gamma: 25, KP: 50, KI: 50, Step: 0.001}
	if miss := worstError(run(m, g, 1, 8000), g, 1); !(miss < 0.01) {
		t.Errorf("it is off by %.3g", miss)
	}
}

func TestKempeConvergesWithOneProductInACycle(t *testing.T) {
	g := shapes["ring"]
	if miss := worstError(run(baseline.Kempe{Products: 1}, g, 1, 8000), g, 1); !(miss < 0.01) {
		t.Errorf("it is off by %.3g", miss)
	}
}

func TestCosts(t *testing.T) {
	g := shapes["complete"]
	flood := 3*g.Nodes() + 2*len(g.Links())
	for want, m := range map[int]spi.Method{
		5 * 30:       baseline.Yang{},
		2*5 + 3*2*10: baseline.Kempe{Products: 5, Rounds: 10},
		28 + flood:   baseline.Flooding{First: 20}, // which takes two rounds
	} {
		if r := run(m, g, 1, 30).Result(0); r.Scalars != want || r.Rounds != 30 {
			t.Errorf("%T sent %d scalars in %d rounds, want %d in 30", m, r.Scalars, r.Rounds, want)
		}
	}
}

func TestFloodingSolvesTheCountsOfTheDraws(t *testing.T) {
	const p, rounds = 0.5, 400
	g := shapes["path"]
	links := must(mac.NewStream(g, mac.Independent{P: p}, 1))
	counted := slices.Clone(g.Links())
	for l := range counted {
		counted[l].Weight = 0
	}
	for range rounds {
		draw := links.Next()
		for l := range counted {
			if on, _ := draw.On(3, l); on {
				counted[l].Weight += 1.0 / rounds
			}
		}
	}
	want := must(must(graph.New(g.Nodes(), counted)).Lambda2(t.Context()))
	r := run(baseline.Flooding{First: rounds, Sends: 100}, g, p, rounds+100).Result(3)
	if math.Abs(r.Estimate-want) > 1e-9 || r.Spread > 1e-12 {
		t.Errorf("got %+v, want every node at %g", r, want)
	}
	if r := run(baseline.Flooding{First: rounds, Sends: 1}, g, p, rounds+100).Result(3); r.Estimate > want/2 {
		t.Errorf("with one try on each of nine lossy hops, the estimate is %g of %g", r.Estimate, want)
	}
}

func TestUnderFailures(t *testing.T) {
	g := shapes["grid"]
	for name, limit := range map[string]float64{"yang": 0.1, "kempe": 0.1, "flooding": 0.02} {
		if miss := worstError(run(defaults[name], g, 0.8, 2000), g, 0.8); !(miss < limit) {
			t.Errorf("%s is off by %.3g, want under %g", name, miss, limit)
		}
	}
}

func TestSplitAndEmptyNetworks(t *testing.T) {
	split, empty := build(7, func(i, j int) bool { return i/3 == j/3 }), build(3, func(_, _ int) bool { return false })
	for _, g := range []*graph.Graph{split, empty} {
		if z := run(baseline.Flooding{}, g, 1, 300).Result(0).Estimate; z != 0 {
			t.Errorf("flooding reads %g on a split network", z)
		}
		for name, m := range defaults {
			if z := run(m, g, 1, 300).Result(0).Estimate; math.IsNaN(z) || math.IsInf(z, 0) {
				t.Errorf("%s reads %g on a split network", name, z)
			}
		}
	}
}

func TestRestartKeepsTheVector(t *testing.T) {
	g := shapes["path"]
	b := run(baseline.Kempe{}, g, 1, 2030) // five whole cycles
	if err := b.Restart(baseline.Kempe{}); err != nil {
		t.Fatal(err)
	}
	for range 410 {
		b.Step()
	}
	if miss := worstError(b, g, 1); !(miss < 1e-3) {
		t.Errorf("one cycle after a restart it is off by %.3g", miss)
	}
}

func TestRefusals(t *testing.T) {
	g := shapes["pair"]
	for name, m := range defaults {
		if _, err := spi.NewBatch(m, must(mac.NewStream(g, mac.Independent{P: 1, OneWay: true}, 1)), 1); !errors.Is(err, spi.ErrOneWay) {
			t.Errorf("%s on one-way links: %v", name, err)
		}
	}
	for _, m := range []spi.Method{
		baseline.Yang{KP: -1}, baseline.Yang{Step: math.NaN()}, baseline.Kempe{Rounds: -1}, baseline.Kempe{Epsilon: math.Inf(1)},
		baseline.Flooding{Growth: 1}, baseline.Flooding{Sends: -1},
	} {
		if _, err := spi.NewBatch(m, must(mac.NewStream(g, mac.Independent{P: 1}, 1)), 1); err == nil {
			t.Errorf("%#v was started", m)
		}
	}
}

func BenchmarkRound(b *testing.B) {
	for name, m := range defaults {
		b.Run(name, func(b *testing.B) {
			batch := run(m, geometric(50, 1), 0.8, 1)
			for b.Loop() {
				batch.Step()
			}
		})
	}
}

func TestNoiseBreaksFloodingWithoutAStorm(t *testing.T) {
	g := shapes["grid"]
	most := 300 + 2*8*(3*g.Nodes()+2*len(g.Links())) // two floods, with every advertisement sent eight times
	for _, noise := range []mac.Noise{{StdDev: 0.5}, {StdDev: 1e300}, {Bits: 2}} {
		links := must(mac.NewStream(g, mac.Independent{P: 1}, 1))
		if err := links.SetNoise(noise); err != nil {
			t.Fatal(err)
		}
		b := must(spi.NewBatch(baseline.Flooding{}, links, 1))
		for range 300 {
			b.Step()
		}
		if miss := worstError(b, g, 1); miss < 0.05 {
			t.Errorf("under %+v it is off by only %.3g", noise, miss)
		}
		if sent := b.Result(0).Scalars; sent > most {
			t.Errorf("under %+v a node sends %d scalars, want at most %d", noise, sent, most)
		}
	}
}

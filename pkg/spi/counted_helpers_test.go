package spi_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/rgg"
	"github.com/fiedler/fiedler/pkg/spi"
)

// graphWhere links the pairs i < j for which weight is above 0.
func graphWhere(n int, weight func(i, j int) float64) *graph.Graph {
	var links []graph.Link
	for j := range n {
		for i := range j {
			if w := weight(i, j); w > 0 {
				links = append(links, graph.Link{I: i, J: j, Weight: w})
			}
		}
	}
	return must(graph.New(n, links))
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

func ringOf(n int) *graph.Graph {
	return graphWhere(n, func(i, j int) float64 { return oneIf(j == i+1 || j == i+n-1) })
}

func squareGrid(side int) *graph.Graph {
	return graphWhere(side*side, func(i, j int) float64 { return oneIf(j == i+side || j == i+1 && j%side != 0) })
}

func starOf(n int) *graph.Graph {
	return graphWhere(n, func(i, _ int) float64 { return oneIf(i == 0) })
}

// twoCliques has five nodes on each side of one link of that weight.
func twoCliques(bridge float64) *graph.Graph {
	return graphWhere(10, func(i, j int) float64 { return oneIf(i/5 == j/5) + bridge*oneIf(i == 4 && j == 5) })
}

// geometric returns a random geometric graph, with a fifth more range than connects it.
func geometric(n int, seed uint64) *graph.Graph {
	d := must(rgg.New(rgg.Uniform(n, 1, rand.NewPCG(seed, 0)), rgg.Radio{Threshold: 1, Exponent: 2}))
	return must(d.Graph(1.44 * must(d.ConnectingPower())))
}

// scripted is a source whose draws a function makes.
type scripted struct {
	nodes  int
	oneWay bool
	next   func() *drawn.Links
}

func (s scripted) Nodes() int           { return s.nodes }
func (s scripted) OneWay() bool         { return s.oneWay }
func (s scripted) Next() *mac.Draw      { return (*mac.Draw)(s.next()) }
func (s scripted) NextRound() *mac.Draw { return s.Next() }

// trial is a network, its draws and its exact value.
type trial struct {
	source func(seed uint64) mac.Source
	exact  float64
	bound  float64 // Cramér–Rao, for one step; only for two-way links of weights up to 1
}

func drawnTrial(t testing.TB, g *graph.Graph, model mac.Model) trial {
	fiedler := must(mac.Eigenpairs(t.Context(), g, model, 1))[0]
	tr := trial{source: func(seed uint64) mac.Source { return must(mac.NewStream(g, model, seed)) }, exact: fiedler.Value}
	reception := model.Reception(g)[0]
	for _, l := range g.Links() {
		p := reception * l.Weight
		tr.bound += p * (1 - p) * math.Pow(fiedler.Vector[l.I]-fiedler.Vector[l.J], 4)
	}
	return tr
}

func burstyTrial(t testing.TB, g *graph.Graph, p, burst float64) trial {
	tr := drawnTrial(t, g, mac.Independent{P: p})
	tr.bound *= 2*burst - 1
	tr.source = func(seed uint64) mac.Source {
		links := must(mac.NewStream(g, mac.Independent{P: p}, seed))
		return must(links, links.SetBurst(burst))
	}
	return tr
}

// outcome has shares of the runs, and their mean squared error over the bound, with the mean of its square.
type outcome struct{ covered, stated, stopped, stoppedAndCovered, overBound, overBoundSquared float64 }

func (tr trial) measure(m spi.Method, steps, batches int) (o outcome) {
	each := 1 / float64(batches*mac.Lanes)
	for seed := range uint64(batches) {
		b := must(spi.Simulate(m, tr.source(seed), seed))
		for range steps {
			b.Step()
		}
		for lane := range mac.Lanes {
			r := b.Result(lane)
			low, high := r.Interval()
			covered := low <= tr.exact && tr.exact <= high
			o.covered += each * oneIf(covered)
			o.stated += each * oneIf(!math.IsInf(high, 1))
			o.stopped += each * oneIf(r.Stopped)
			o.stoppedAndCovered += each * oneIf(r.Stopped && covered)
			ratio := (r.Estimate - tr.exact) * (r.Estimate - tr.exact) * float64(steps) / tr.bound
			o.overBound, o.overBoundSquared = o.overBound+each*ratio, o.overBoundSquared+each*ratio*ratio
		}
	}
	return o
}

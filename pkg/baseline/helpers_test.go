package baseline_test

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/rgg"
	"github.com/fiedler/fiedler/pkg/spi"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func build(nodes int, linked func(i, j int) bool) *graph.Graph {
	var links []graph.Link
	for j := range nodes {
		for i := range j {
			if linked(i, j) {
				links = append(links, graph.Link{I: i, J: j, Weight: 1})
			}
		}
	}
	return must(graph.New(nodes, links))
}

func geometric(nodes int, seed uint64) *graph.Graph {
	points := rgg.Uniform(nodes, 1, rand.NewPCG(seed, 0))
	for radius := 0.4; ; radius *= 1.05 {
		if g := must(rgg.Within(points, radius)); len(g.Components()) == 1 {
			return g
		}
	}
}

var shapes = map[string]*graph.Graph{
	"pair":      build(2, func(_, _ int) bool { return true }),
	"path":      build(10, func(i, j int) bool { return j == i+1 }),
	"ring":      build(12, func(i, j int) bool { return j == i+1 || j-i == 11 }),
	"star":      build(12, func(i, _ int) bool { return i == 0 }),
	"grid":      build(20, func(i, j int) bool { return j == i+5 || j == i+1 && j%5 != 0 }),
	"complete":  build(12, func(_, _ int) bool { return true }),
	"barbell":   build(10, func(i, j int) bool { return i/5 == j/5 || j == i+1 }),
	"geometric": geometric(20, 1),
	"weighted":  must(graph.New(4, []graph.Link{{I: 0, J: 1, Weight: 3}, {I: 2, J: 1, Weight: 1}, {I: 2, J: 3, Weight: 2}})),
}

func run(m spi.Method, g *graph.Graph, p float64, rounds int) *spi.Batch {
	b := must(spi.NewBatch(m, must(mac.NewStream(g, mac.Independent{P: p}, 1)), 1))
	for range rounds {
		b.Step()
	}
	return b
}

// worstError returns the largest relative error of a run, as the root mean square over its nodes.
func worstError(b *spi.Batch, g *graph.Graph, p float64) (worst float64) {
	exact := p * must(g.Lambda2(context.Background()))
	for lane := range mac.Lanes {
		r := b.Result(lane)
		worst = max(worst, math.Hypot(r.Estimate-exact, r.Spread)/exact)
	}
	return worst
}

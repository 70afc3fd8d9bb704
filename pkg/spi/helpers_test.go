package spi_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// figure3 has the steps of the paper's Figure 3.
var figure3 = spi.Centralized{
	Epsilon:    spi.Schedule{Initial: 0.4, Exponent: 0.51},
	Alpha:      spi.Schedule{Initial: 1.5, Exponent: 0.51},
	EpsilonBar: 0.1,
}

func table2(delta float64) spi.Distributed {
	return spi.Distributed{Centralized: figure3, Delta1: delta, Delta2: delta, ConsensusStep: 0.15, MaxRounds: 2000}
}

func path(n int) *graph.Graph {
	var links []graph.Link
	for i := 1; i < n; i++ {
		links = append(links, graph.Link{I: i - 1, J: i, Weight: 1})
	}
	return must(graph.New(n, links))
}

// pathEigenvalue returns λ_i of the path.
func pathEigenvalue(n, i int) float64 { return 2 - 2*math.Cos(math.Pi*float64(i-1)/float64(n)) }

// chorded is a path with random further links, and weights from the list.
func chorded(n int, seed uint64, weights ...float64) *graph.Graph {
	r := rand.New(rand.NewPCG(seed, 0))
	var links []graph.Link
	for i := range n {
		for j := range i {
			if j == i-1 || r.IntN(n) < 2 {
				links = append(links, graph.Link{I: i, J: j, Weight: weights[r.IntN(len(weights))]})
			}
		}
	}
	return must(graph.New(n, links))
}

func run(m spi.Method, g *graph.Graph, model mac.Model, seed uint64, steps int) *spi.Batch {
	b := must(spi.NewBatch(m, must(mac.NewStream(g, model, seed)), seed))
	for range steps {
		b.Step()
	}
	return b
}

func meanEstimate(b *spi.Batch) (mean float64) {
	for lane := range mac.Lanes {
		mean += b.Result(lane).Estimate / mac.Lanes
	}
	return mean
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s = %.12g, want %.12g ± %g", what, got, want, tolerance)
	}
}

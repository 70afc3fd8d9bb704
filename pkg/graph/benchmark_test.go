package graph_test

import (
	"fmt"
	"testing"
)

// BenchmarkLambda2 covers the sizes of the sweeps, with gonum as the peer.
func BenchmarkLambda2(b *testing.B) {
	for _, size := range [][2]int{{25, 8}, {60, 12}, {80, 12}, {100, 12}, {400, 11}, {400, 30}, {400, 60}, {400, 180}} {
		g := geometric(b, size[0], float64(size[1])).build(b)
		name := fmt.Sprintf("nodes=%d/links=%d", g.Nodes(), len(g.Links()))
		b.Run(name+"/solver=fiedler", func(b *testing.B) {
			for b.Loop() {
				if _, err := g.Lambda2(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(name+"/solver=gonum", func(b *testing.B) {
			for b.Loop() {
				denseSpectrum(b, g, ones(g.Nodes()))
			}
		})
	}
}

// BenchmarkEigenpairs shows how the time for λ₂ and λ₃ grows with the size.
func BenchmarkEigenpairs(b *testing.B) {
	for _, nodes := range []int{10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprintf("nodes=%d", nodes), func(b *testing.B) {
			g := geometric(b, nodes, 18).build(b)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := g.Eigenpairs(b.Context(), 2); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

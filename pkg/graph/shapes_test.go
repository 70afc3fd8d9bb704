package graph_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiedler/fiedler/internal/fmath"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// A shape is a graph in the making, with its whole spectrum where that is known.
type shape struct {
	nodes    int
	links    []graph.Link
	spectrum []float64
}

func (s *shape) link(i, j int, weight float64) {
	s.links = append(s.links, graph.Link{I: i, J: j, Weight: weight})
}

func (s shape) build(t testing.TB) *graph.Graph {
	t.Helper()
	g, err := graph.New(s.nodes, s.links)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func chord(angle float64) float64 { return math.Pow(2*math.Sin(angle), 2) }

func path(n int) shape {
	s := shape{nodes: n, spectrum: []float64{0}}
	for i := 1; i < n; i++ {
		s.link(i-1, i, 1)
		s.spectrum = append(s.spectrum, chord(math.Pi*float64(i)/float64(2*n)))
	}
	return s
}

func ring(n int) shape {
	s := shape{nodes: n}
	for i := range n {
		s.link(i, (i+1)%n, 1)
		s.spectrum = append(s.spectrum, chord(math.Pi*float64(min(i, n-i))/float64(n)))
	}
	return s
}

// cone adds a hub that is linked to all nodes.
func cone(base shape) shape {
	s := shape{base.nodes + 1, slices.Clone(base.links), []float64{0, float64(base.nodes + 1)}}
	for i := range base.nodes {
		s.link(i, base.nodes, 1)
	}
	for _, value := range slices.Sorted(slices.Values(base.spectrum))[1:] {
		s.spectrum = append(s.spectrum, value+1)
	}
	return s
}

func star(n int) shape { return cone(shape{nodes: n - 1, spectrum: make([]float64, n-1)}) }

func complete(n int) shape {
	s := shape{nodes: n, spectrum: append(slices.Repeat([]float64{float64(n)}, n-1), 0)}
	for i := range n {
		for j := range i {
			s.link(j, i, 1)
		}
	}
	return s
}

// dumbbell joins two copies of a star or complete graph at their last nodes.
func dumbbell(half shape, bridge float64) shape {
	n := half.nodes
	s := shape{nodes: 2 * n, links: slices.Clone(half.links)}
	for _, l := range half.links {
		s.link(l.I+n, l.J+n, l.Weight)
	}
	s.link(n-1, 2*n-1, bridge)
	// Only the two odd modes that move the ends of the bridge change. They
	// solve λ² − (n + 2·bridge)λ + 2·bridge = 0.
	mean := float64(n)/2 + bridge
	high := mean + math.Sqrt(mean*mean-2*bridge)
	own := slices.Sorted(slices.Values(half.spectrum))
	s.spectrum = slices.Concat(own, own[1:n-1], []float64{2 * bridge / high, high})
	return s
}

// product is the Cartesian product, whose eigenvalues are all sums.
func product(a, b shape) shape {
	s := shape{nodes: a.nodes * b.nodes}
	for i := range a.nodes {
		for _, l := range b.links {
			s.link(i*b.nodes+l.I, i*b.nodes+l.J, l.Weight)
		}
		for _, value := range b.spectrum {
			s.spectrum = append(s.spectrum, a.spectrum[i]+value)
		}
	}
	for _, l := range a.links {
		for j := range b.nodes {
			s.link(l.I*b.nodes+j, l.J*b.nodes+j, l.Weight)
		}
	}
	return s
}

func hypercube(dimensions int) shape {
	if dimensions == 1 {
		return path(2)
	}
	return product(hypercube(dimensions-1), path(2))
}

func (s shape) times(factor float64) shape {
	s.links, s.spectrum = slices.Clone(s.links), slices.Clone(s.spectrum)
	for k := range s.links {
		s.links[k].Weight *= factor
	}
	for k := range s.spectrum {
		s.spectrum[k] *= factor
	}
	return s
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// spread returns numbers up to 1 whose logarithms are uniform over some decades.
func spread(n int, decades float64, r *rand.Rand) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = fmath.Pow(10, -decades*r.Float64())
	}
	return x
}

func (s shape) weighted(decades float64, r *rand.Rand) shape {
	s.links, s.spectrum = slices.Clone(s.links), nil
	for k, weight := range spread(len(s.links), decades, r) {
		s.links[k].Weight = weight
	}
	return s
}

// attached links each new node to up to most earlier ones: uniformly, which
// gives an expander, or by their degree, which gives a power law.
func attached(n, most int, byDegree bool, r *rand.Rand) shape {
	s, ends := shape{nodes: n}, []int{0}
	for i := 1; i < n; i++ {
		var chosen []int
		for range most {
			j := r.IntN(i)
			if byDegree {
				j = ends[r.IntN(len(ends))]
			}
			if !slices.Contains(chosen, j) {
				chosen = append(chosen, j)
				s.link(i, j, 1)
			}
		}
		ends = append(append(ends, chosen...), i)
	}
	return s
}

// geometric returns the largest component of a random geometric graph.
func geometric(t testing.TB, n int, degree float64) shape {
	t.Helper()
	g, err := rgg.Within(rgg.Uniform(n, float64(n), rand.NewPCG(1, 2)), math.Sqrt(degree/math.Pi))
	if err != nil {
		t.Fatal(err)
	}
	g = g.Subgraph(g.Components()[0])
	return shape{nodes: g.Nodes(), links: g.Links()}
}

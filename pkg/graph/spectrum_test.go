package graph_test

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/fiedler/fiedler/pkg/graph"
)

func TestClosedForms(t *testing.T) {
	for _, side := range []int{2, 4, 12, 100} {
		n := side * side
		clique := complete(min(n, 200))
		for name, s := range map[string]shape{
			"path":         path(n),
			"ring":         ring(n),
			"star":         star(n),
			"complete":     clique,
			"barbell":      dumbbell(clique, 1),
			"weak barbell": dumbbell(clique, 1e-40),
			"two stars":    dumbbell(star(n/2+1), 1),
			"grid":         product(path(side), path(side)),
			"hypercube":    hypercube(int(math.Log2(float64(n)))),
			"wheel":        cone(ring(n)),
			"two hubs":     cone(cone(path(n))),
			"tiny weights": star(n).times(1e-300),
			"huge weights": product(ring(3), star(n/2)).times(1e300),
		} {
			t.Run(fmt.Sprint(name, " of ", s.nodes), func(t *testing.T) {
				g, want := s.build(t), slices.Sorted(slices.Values(s.spectrum))
				for k, p := range eigenpairs(t, g, 2) {
					if !(math.Abs(p.Value/want[k+1]-1) <= promised) {
						t.Errorf("λ%d = %.15g, want %.15g", k+2, p.Value, want[k+1])
					}
				}
				if got := g.LambdaMax(); !(math.Abs(got/want[len(want)-1]-1) <= 1e-6) {
					t.Errorf("λN = %.15g, want %.15g", got, want[len(want)-1])
				}
			})
		}
	}
}

// The factor of this grid is made in stages, and its rows are filled in two shares.
func TestLargeGrid(t *testing.T) {
	if testing.Short() {
		t.Skip("67,500 nodes")
	}
	s := product(path(250), path(270))
	slices.Sort(s.spectrum)
	for k, p := range eigenpairs(t, s.build(t), 2) {
		if !(math.Abs(p.Value/s.spectrum[k+1]-1) <= promised) {
			t.Errorf("λ%d = %.15g, want %.15g", k+2, p.Value, s.spectrum[k+1])
		}
	}
}

func TestManyRepeatedEigenvalues(t *testing.T) {
	for k, p := range eigenpairs(t, hypercube(11).build(t), 14) {
		if want := float64(2 + 2*(k/11)); math.Abs(p.Value/want-1) > promised {
			t.Errorf("λ%d = %.15g, want %g", k+2, p.Value, want)
		}
	}
}

// Both ends of a path have the largest magnitude, so only the tie rule fixes the sign.
func TestFiedlerVectorOfPath(t *testing.T) {
	for _, n := range []int{2, 3, 10, 57, 300, 20000} {
		want := make([]float64, n)
		for i := range want {
			want[i] = math.Sqrt(2/float64(n)) * math.Cos(math.Pi*(float64(i)+0.5)/float64(n))
		}
		if distance := floats.Distance(eigenpairs(t, path(n).build(t), 1)[0].Vector, want, 2); distance > 1e-7 {
			t.Errorf("%d nodes: the vector is off by %g", n, distance)
		}
	}
}

func TestDisconnectedGraphHasExactZeros(t *testing.T) {
	g := shape{nodes: 6, links: []graph.Link{{0, 4, 0.1}, {1, 2, 1}, {2, 5, 1}}}.build(t)
	for k, p := range eigenpairs(t, g, 9) {
		if want := []float64{0, 0, 0.2, 1, 3}[k]; math.Abs(p.Value-want) > promised*want {
			t.Errorf("λ%d = %g, want %g", k+2, p.Value, want)
		}
		if slices.ContainsFunc(p.Vector, func(v float64) bool { return v == 0 && math.Signbit(v) }) {
			t.Errorf("vector %d would print a negative zero: %v", k+2, p.Vector)
		}
	}
	for nodes := range 3 {
		g := shape{nodes: nodes}.build(t)
		if got, err := g.Lambda2(t.Context()); got != 0 || err != nil || g.LambdaMax() != 0 {
			t.Errorf("%d nodes without links: λ2 = %g, %v and λN = %g", nodes, got, err, g.LambdaMax())
		}
	}
}

// drawShape draws graphs of very different structure. Some are disconnected.
func drawShape(t *rapid.T, maxNodes int) shape {
	r := seeded(rapid.Uint64().Draw(t, "seed"))
	n := 2 + r.IntN(maxNodes-1)
	switch rapid.IntRange(0, 4).Draw(t, "family") {
	case 0:
		return attached(n, 1+r.IntN(4), false, r)
	case 1:
		return attached(n, 1+r.IntN(4), true, r)
	case 2:
		return product(path((n+2)/3), ring(3))
	case 3:
		return cone(path(n))
	}
	s, density := complete(n), math.Pow(float64(n), -r.Float64())
	s.links = slices.DeleteFunc(s.links, func(graph.Link) bool { return r.Float64() > density })
	return s
}

// drawProblem draws a graph and a scale, each spread over one of the decades.
func drawProblem(t *rapid.T, maxNodes int, decades ...float64) (*graph.Graph, []float64, []graph.Eigenpair) {
	r := seeded(rapid.Uint64().Draw(t, "weights"))
	s := drawShape(t, maxNodes).weighted(rapid.SampledFrom(decades).Draw(t, "decades of weight"), r)
	g, err := graph.New(s.nodes, s.links)
	if err != nil {
		t.Fatal(err)
	}
	scale := spread(s.nodes, rapid.SampledFrom(decades[:3]).Draw(t, "decades of scale"), r)
	count := rapid.IntRange(1, 5).Draw(t, "count")
	pairs, err := g.ScaledEigenpairs(t.Context(), scale, count)
	if err != nil || len(pairs) != min(count, s.nodes-1) {
		t.Fatalf("got %d pairs and the error %v", len(pairs), err)
	}
	checkVectors(t, g, scale, pairs)
	return g, scale, pairs
}

func TestAgreesWithGonum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, scale, pairs := drawProblem(t, 220, 0, 1e-7, 1, 3)
		want := denseSpectrum(t, g, scale)
		for k, p := range pairs {
			if gonumError := 1e-14 * slices.Max(want); math.Abs(p.Value-want[k+1]) > promised*p.Value+gonumError {
				t.Fatalf("λ%d = %.15g, want %.15g", k+2, p.Value, want[k+1])
			}
		}
		if got, want := g.LambdaMax(), slices.Max(denseSpectrum(t, g, ones(g.Nodes()))); math.Abs(got-want) > 1e-6*want {
			t.Fatalf("λN = %.15g, want %.15g", got, want)
		}
	})
}

// Here gonum has no correct digit, so the reference is arithmetic of 1200 bits.
func TestSmallGraphsWithWideWeights(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, scale, pairs := drawProblem(t, 30, 0, 6, 15, 40, 250)
		if len(g.Components()) == 1 {
			checkByCounting(t, g, scale, pairs, 1200)
		}
	})
}

func TestLargeGraphsWithWideWeights(t *testing.T) {
	const n = 2100 // beyond the dense methods
	r := seeded(1)
	band := product(path(n/3), ring(3))
	cases := map[string]shape{"nearly equal leaves": reversed(star(n)).weighted(1e-6, r)}
	for _, decades := range []float64{12, 24, 60, 250} {
		cases[fmt.Sprint("tree over ", decades)] = attached(n, 1, true, r).weighted(decades, r)
		cases[fmt.Sprint("band over ", decades)] = band.weighted(decades, r)
	}
	for _, weight := range []float64{1e-12, 1e-25, 1e-305} {
		s := band.times(1)
		s.link(n-1, n, weight)
		s.link(n/2, n+1, 1e-3)
		s.nodes += 2
		cases[fmt.Sprint("leaf at ", weight)] = s
	}
	for name, s := range cases {
		g, scale := s.build(t), spread(s.nodes, 2, seeded(2))
		t.Run(name, func(t *testing.T) {
			checkByCounting(t, g, ones(s.nodes), eigenpairs(t, g, 2), 1200)
			pairs, err := g.ScaledEigenpairs(t.Context(), scale, 2)
			if err != nil {
				t.Fatal(err)
			}
			checkVectors(t, g, scale, pairs)
			checkByCounting(t, g, scale, pairs, 1200)
		})
	}
}

func reversed(s shape) shape {
	for k, l := range s.links {
		s.links[k].I, s.links[k].J = s.nodes-1-l.I, s.nodes-1-l.J
	}
	return s
}

// hashOf covers all that the solver says about some graphs.
func hashOf(t *testing.T, r *rand.Rand, shapes ...shape) uint64 {
	hash := fnv.New64a()
	for _, s := range shapes {
		g := s.build(t)
		scaled, err := g.ScaledEigenpairs(t.Context(), spread(s.nodes, 1, r), 1)
		if err != nil {
			t.Fatal(err)
		}
		top := g.LambdaMax()
		for _, p := range append(scaled, eigenpairs(t, g, 2)...) {
			if err := binary.Write(hash, binary.LittleEndian, append(p.Vector, p.Value, top)); err != nil {
				t.Fatal(err)
			}
		}
	}
	return hash.Sum64()
}

// The hash is the same on every CPU. It changes when the solver's arithmetic
// does, and then so may the last digits of stored results.
func TestBitsAreFrozen(t *testing.T) {
	r := seeded(3)
	got := hashOf(t, r, geometric(t, 30, 8), geometric(t, 400, 12), geometric(t, 400, 100), geometric(t, 4000, 12),
		cone(ring(500)), attached(50, 2, true, r).weighted(40, r), path(2100).weighted(60, r), attached(3000, 4, false, r))
	if want := uint64(0xf10edaffec1dbaf4); got != want {
		t.Errorf("got the hash %#x, want %#x", got, want)
	}
}

// These graphs are large enough for idle cores to share the factor and the polynomial.
func TestBitsAreTheSameOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 3} {
		runtime.GOMAXPROCS(cores)
		r := seeded(4)
		got := hashOf(t, r, geometric(t, 25_000, 7), attached(4200, 4, true, r), attached(4200, 4, false, r).weighted(1, r))
		if want := uint64(0x1274c7c50687f139); got != want {
			t.Errorf("%d cores: got the hash %#x, want %#x", cores, got, want)
		}
	}
}

// countdown is a context that ends after it was asked some number of times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestStopsMidwayWhenCancelled(t *testing.T) {
	for _, s := range []shape{path(50), geometric(t, 300, 12), geometric(t, 3000, 12)} {
		for _, left := range []int{0, 3, 30} {
			if _, err := s.build(t).Lambda2(&countdown{t.Context(), left}); !errors.Is(err, context.Canceled) {
				t.Errorf("%d nodes, cancelled at check %d: got %v", s.nodes, left, err)
			}
		}
	}
}

func TestRefusesWhatItCannotAnswer(t *testing.T) {
	for _, c := range []struct {
		shape shape
		scale []float64
		count int
		want  string
	}{
		{path(3), ones(2), 1, "2 scales for 3 nodes"},
		{path(3), []float64{1, 0, 1}, 1, "node 1 has scale 0"},
		{path(3), []float64{1, 1, math.NaN()}, 1, "node 2 has scale NaN"},
		{path(3), ones(3), -1, "-1 eigenpairs"},
		{path(3000), ones(3000), 101, "at most 100 eigenpairs"},
		{path(100).times(1e-320), ones(100), 1, "outside the range"},
		{path(2).times(1e300), []float64{1e300, 1e300}, 1, "outside the range"},
	} {
		_, err := c.shape.build(t).ScaledEigenpairs(t.Context(), c.scale, c.count)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

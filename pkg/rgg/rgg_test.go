package rgg

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/fiedler/fiedler/pkg/graph"
)

var freeSpace = Radio{Threshold: 0.01, Exponent: 2}

// must passes on a result that the test does not expect to fail.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func random(nodes int, seed uint64) *Deployment {
	return must(New(Uniform(nodes, 1e4, rand.NewPCG(seed, 0)), freeSpace))
}

func distance(a, b Point) float64 { return math.Hypot(math.Hypot(a.X-b.X, a.Y-b.Y), a.Z-b.Z) }

// drawPoints mixes scattered, lattice, coincident and far points.
func drawPoints(t *rapid.T, most int) []Point {
	r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	kinds := rapid.SliceOfN(rapid.IntRange(0, 3), 1, 3).Draw(t, "kinds")
	points := make([]Point, 1+r.IntN(most))
	for i := range points {
		points[i] = []Point{
			{r.Float64(), r.Float64(), 0},
			{r.Float64(), r.Float64(), r.Float64()},
			{0.1 * float64(r.IntN(6)), 0.1 * float64(r.IntN(6)), 0},
			{1e6 + r.Float64(), -1e3 * float64(r.IntN(2)), 0},
		}[kinds[r.IntN(len(kinds))]]
	}
	return points
}

func drawRadio(t *rapid.T) Radio {
	return Radio{
		Threshold: rapid.SampledFrom([]float64{0.01, 3e-9, 7}).Draw(t, "threshold"),
		Exponent:  rapid.SampledFrom([]float64{1, 2, 2.7, 3, 6}).Draw(t, "exponent"),
	}
}

func TestUniform(t *testing.T) {
	few, many := Uniform(5, 1, rand.NewPCG(1, 2)), Uniform(4000, 16, rand.NewPCG(1, 2))
	for i, p := range few {
		if want := (Point{4 * p.X, 4 * p.Y, 0}); many[i] != want {
			t.Errorf("point %d is %v, want %v", i, many[i], want)
		}
	}
	var counts [4][4]int
	for _, p := range many {
		counts[int(p.X)][int(p.Y)]++
	}
	for _, row := range counts {
		if slices.Min(row[:]) < 190 || slices.Max(row[:]) > 310 { // 250 ± 4σ
			t.Errorf("uneven counts: %v", counts)
		}
	}
}

func TestRadio(t *testing.T) {
	for _, c := range []struct{ exponent, radius, power float64 }{
		{2, 10, 1}, {2, 0.1, 1e-4}, {2, math.Sqrt(5), 0.05}, {3, 10, 10}, {4, 3, 0.81}, {2.5, 0, 0},
	} {
		radio := Radio{0.01, c.exponent}
		if got := radio.Power(c.radius); got != c.power {
			t.Errorf("%v: Power(%g) = %g, want %g", radio, c.radius, got, c.power)
		}
		if got := radio.Radius(c.power); math.Abs(got-c.radius) > 1e-14*c.radius {
			t.Errorf("%v: Radius(%g) = %g, want %g", radio, c.power, got, c.radius)
		}
	}
}

func TestRoundKeepsOrderAcrossDecades(t *testing.T) {
	for decade := -270; decade <= 270; decade++ {
		previous := 0.0
		for step := -200.0; step <= 200; step++ {
			x := math.Pow10(decade) * (1 + step*3e-14)
			got := round(x, distanceDigits)
			if got < previous || math.Abs(got/x-1) > 5.01e-12 {
				t.Fatalf("round(%g) = %g, after %g", x, got, previous)
			}
			previous = got
		}
	}
}

func TestLatticeKeepsLinksOfExactlyTheRadius(t *testing.T) {
	var points []Point
	for i := range 400 {
		points = append(points, Point{X: 0.1 * float64(i/20), Y: 0.1 * float64(i%20)})
	}
	d := must(New(points, freeSpace))
	for _, g := range []*graph.Graph{must(Within(points, 0.1)), must(d.Graph(1e-4))} {
		if got := len(g.Links()); got != 2*20*19 {
			t.Errorf("got %d links, want 760", got)
		}
	}
	if got := must(d.ConnectingPower()); got != 1e-4 {
		t.Errorf("connected from %g mW, want 0.0001", got)
	}
}

func TestLinksMatchAllPairs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points, radio := drawPoints(t, 120), drawRadio(t)
		radius := rapid.SampledFrom([]float64{0, 0.1, 0.2345, 0.5, 1001, math.Inf(1)}).Draw(t, "radius")
		var want []graph.Link
		for i, a := range points {
			for j := i + 1; j < len(points); j++ {
				if distance(a, points[j]) <= radius*(1+1e-13) {
					want = append(want, graph.Link{I: i, J: j, Weight: 1})
				}
			}
		}
		if got := must(Within(points, radius)).Links(); !slices.Equal(got, want) {
			t.Fatalf("Within has %d links, want %d", len(got), len(want))
		}
		got := slices.Clone(must(must(New(points, radio)).Graph(radio.Power(radius))).Links())
		slices.SortFunc(got, func(a, b graph.Link) int { return cmp.Or(a.I-b.I, a.J-b.J) })
		if !slices.Equal(got, want) {
			t.Fatalf("Graph has %d links, want %d", len(got), len(want))
		}
	})
}

func TestLinkPowersAndConnectingPowerAreLeast(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points, radio := drawPoints(t, 120), drawRadio(t)
		whole, d := must(New(points, radio)), must(New(points, radio))
		all, linkPowers := must(whole.Graph(math.Inf(1))).Links(), must(whole.LinkPowers(math.Inf(1)))
		if !slices.IsSorted(linkPowers) || len(linkPowers) != len(all) {
			t.Fatalf("%d links have the powers %v", len(all), linkPowers)
		}
		for range min(len(all), 5) { // in any order, since the list of d grows on demand
			k := rapid.IntRange(0, len(all)-1).Draw(t, "link")
			if links := must(d.Graph(linkPowers[k])).Links(); len(links) <= k || !slices.Equal(links, all[:len(links)]) {
				t.Fatalf("the %d links at threshold %d are no prefix that holds it", len(links), k)
			}
			if linkPowers[k] > 0 && len(must(d.LinkPowers(math.Nextafter(linkPowers[k], 0)))) > k {
				t.Fatalf("link %d exists below its threshold", k)
			}
		}
		power := must(d.ConnectingPower())
		if len(must(d.Graph(power)).Components()) != 1 {
			t.Fatalf("disconnected at %g mW", power)
		}
		if power > 0 && len(must(d.Graph(math.Nextafter(power, 0))).Components()) == 1 {
			t.Fatalf("connected below %g mW", power)
		}
	})
}

// All pairs of these points would not fit in memory.
func TestConnectingPowerListsNoLinks(t *testing.T) {
	points := append(Uniform(30_000, 1, rand.NewPCG(1, 2)), slices.Repeat([]Point{{X: 1}}, 30_000)...)
	d := must(New(append(points, Point{X: 1e6 + 1}), freeSpace))
	if got := must(d.ConnectingPower()); got != 1e10 {
		t.Errorf("got %g mW, want 1e10", got)
	}
	if got := must(d.Lambda2(t.Context(), 1e9)); got != 0 {
		t.Errorf("λ2 = %g, want 0", got)
	}
}

func TestLambda2IgnoresTheOrderOfCalls(t *testing.T) {
	shared := random(150, 1)
	var group sync.WaitGroup
	for _, power := range []float64{9, 0.1, 4, 30, 4, 4.0001, 9, 400} {
		group.Go(func() {
			want := must(must(random(150, 1).Graph(power)).Lambda2(t.Context()))
			for range 2 {
				if got := must(shared.Lambda2(t.Context(), power)); got != want {
					t.Errorf("λ2 at %g mW is %g, want %g", power, got, want)
				}
			}
		})
	}
	group.Wait()
}

func TestRefusals(t *testing.T) {
	d, crowd := random(5, 1), make([]Point, 8000)
	failure := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"at least one point":         failure(New(nil, freeSpace)),
		"point 1 is at {NaN":         failure(New([]Point{{}, {X: math.NaN()}}, freeSpace)),
		"point 0 is at {0 0 +Inf}":   failure(Within([]Point{{Z: math.Inf(1)}}, 1)),
		"threshold is 0":             failure(New(d.Points(), Radio{0, 2})),
		"exponent is -2":             failure(New(d.Points(), Radio{1, -2})),
		"radius is -1":               failure(Within(d.Points(), -1)),
		"power is -1":                failure(d.Graph(-1)),
		"power is NaN":               failure(d.Lambda2(t.Context(), math.NaN())),
		"overflows":                  failure(must(New(d.Points(), Radio{1, 1000})).ConnectingPower()),
		"not a number":               failure(d.PowerFor(t.Context(), math.NaN(), nil)),
		"is -1; it must be finite":   failure(d.PowerFor(t.Context(), 1, func(float64) float64 { return -1 })),
		"more than 30 million links": failure(Within(crowd, 1)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

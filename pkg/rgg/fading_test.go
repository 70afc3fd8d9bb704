package rgg_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/rgg"
)

var (
	cubic    = rgg.Radio{Threshold: 0.01, Exponent: 3}
	fadings  = []rgg.Fading{{Rayleigh: true}, {Shadowing: 6, Seed: 1}, {Rayleigh: true, Shadowing: 6, Seed: 2}}
	infinite = math.Inf(1)
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func faded(nodes int, f rgg.Fading) *rgg.Deployment {
	return must(rgg.NewFading(rgg.Uniform(nodes, float64(nodes), rand.NewPCG(uint64(nodes), 1)), cubic, f))
}

// shadows returns the S in dB of every pair.
func shadows(d *rgg.Deployment) map[[2]int]float64 {
	all, needed := map[[2]int]float64{}, must(d.LinkPowers(infinite))
	for k, l := range must(d.Graph(infinite)).Links() {
		a, b := d.Points()[l.I], d.Points()[l.J]
		all[[2]int{l.I, l.J}] = 10 * math.Log10(needed[k]/cubic.Power(math.Hypot(a.X-b.X, a.Y-b.Y)))
	}
	return all
}

// A link fails if the received power, an exponential number with the mean
// P/d^ξ, is below the threshold.
func TestRayleighWeightsAreOneMinusTheOutageProbability(t *testing.T) {
	d, power := faded(200, fadings[0]), 0.03
	weights := map[[2]int]float64{}
	for _, l := range must(d.Graph(power)).Links() {
		weights[[2]int{l.I, l.J}] = l.Weight
	}
	for j, b := range d.Points() {
		for i, a := range d.Points()[:j] {
			want := math.Exp(-cubic.Threshold * math.Pow(math.Hypot(a.X-b.X, a.Y-b.Y), 3) / power)
			if want < math.Exp(-10) {
				want = 0
			}
			if got := weights[[2]int{i, j}]; math.Abs(got-want) > 1e-9*want { // distances have 12 digits
				t.Fatalf("link %d–%d has the probability %g, want %g", i, j, got, want)
			}
		}
	}
}

// A link with a margin of m dB is in outage if S > m, which has the probability Q(m/σ).
func TestShadowingHasTheLogNormalOutageProbability(t *testing.T) {
	all := shadows(faded(500, fadings[1]))
	for _, z := range []float64{-3.01, -2.9, -2, -1, 0, 0.5, 2, 2.9, 3.01} {
		out := 0.0
		for _, s := range all {
			if s > 6*z {
				out++
			}
		}
		want, pairs := math.Erfc(z/math.Sqrt2)/2, float64(len(all))
		if math.Abs(z) > 3 {
			want = math.Round(want)
		}
		if math.Abs(out/pairs-want) > 4*math.Sqrt(want*(1-want)/pairs) {
			t.Errorf("at a margin of %gσ the outage is %.5f, want %.5f", z, out/pairs, want)
		}
	}
	other, neighbour, reseeded := shadows(faded(500, rgg.Fading{Shadowing: 6, Seed: 2})), 0.0, 0.0
	for pair, s := range all {
		neighbour, reseeded = neighbour+s*all[[2]int{pair[0], pair[1] + 1}], reseeded+s*other[pair]
	}
	if limit := 4 * 36 * math.Sqrt(float64(len(all))); math.Abs(neighbour) > limit || math.Abs(reseeded) > limit {
		t.Errorf("pairs or seeds are correlated: the sums are %g and %g, and the limit is %g", neighbour, reseeded, limit)
	}
}

func TestFadedGraphsArePrefixesOfAllPairs(t *testing.T) {
	for _, f := range fadings {
		whole := faded(150, f)
		all, needed := must(whole.Graph(infinite)).Links(), must(whole.LinkPowers(infinite))
		cut := map[bool]float64{false: 1, true: 10}[f.Rayleigh]
		for _, power := range []float64{0, 0.001, 0.02, 0.5} {
			d := faded(150, f)
			links := must(d.Graph(power)).Links()
			if want := slices.IndexFunc(needed, func(p float64) bool { return p > cut*power }); len(links) != want {
				t.Fatalf("%+v at %g mW: %d links, want %d", f, power, len(links), want)
			}
			for k, l := range links {
				weight := 1.0
				if f.Rayleigh {
					weight = math.Exp(-needed[k] / power)
				}
				if l.I != all[k].I || l.J != all[k].J || !(math.Abs(l.Weight/weight-1) < 1e-14) {
					t.Fatalf("%+v at %g mW: link %d is %v, want %v with the weight %g", f, power, k, l, all[k], weight)
				}
			}
			if got, want := must(d.Lambda2(t.Context(), power)), must(must(d.Graph(power)).Lambda2(t.Context())); got != want {
				t.Errorf("%+v at %g mW: λ2 = %g, want %g", f, power, got, want)
			}
		}
		last := slices.Index(needed, must(whole.ConnectingPower()))
		if len(must(graph.New(150, all[:last])).Components()) != 2 || len(must(graph.New(150, all[:last+1])).Components()) != 1 {
			t.Errorf("%+v: the link at the connecting power does not connect the graph", f)
		}
	}
}

func TestPairsKeepTheirShadowing(t *testing.T) {
	d := faded(30, fadings[2])
	want := shadows(d)
	part := must(must(d.Subset([]int{29, 3, 17, 8, 11})).Subset([]int{1, 4, 2, 0}))
	moved, names := must(part.Moved(rgg.Uniform(4, 100, rand.NewPCG(9, 9)))), []int{3, 11, 17, 29}
	for pair, got := range shadows(moved) {
		if was := want[[2]int{names[pair[0]], names[pair[1]]}]; math.Abs(got-was) > 1e-9 {
			t.Errorf("pair %v has %g dB, and had %g", pair, got, was)
		}
	}
	for name, call := range map[string]func() (*rgg.Deployment, error){
		"too few points":     func() (*rgg.Deployment, error) { return d.Moved(part.Points()) },
		"a node twice":       func() (*rgg.Deployment, error) { return d.Subset([]int{1, 1}) },
		"an unknown node":    func() (*rgg.Deployment, error) { return d.Subset([]int{30}) },
		"negative shadowing": func() (*rgg.Deployment, error) { return rgg.NewFading(d.Points(), cubic, rgg.Fading{Shadowing: -1}) },
	} {
		if _, err := call(); err == nil {
			t.Errorf("%s is accepted", name)
		}
	}
}

func TestSearchesUnderFadingAgreeWithAScan(t *testing.T) {
	collisions := map[string]func(float64) float64{
		"smooth": func(power float64) float64 { return math.Exp(-math.Sqrt(power / 0.05)) },
		"a drop": func(power float64) float64 { return map[bool]float64{true: 1, false: 0.01}[power < 0.1] },
	}
	for _, f := range fadings {
		for name, p := range collisions {
			d := faded(25, f)
			value := func(power float64) float64 { return p(power) * must(d.Lambda2(t.Context(), power)) }
			at, best, err := d.BestPower(t.Context(), p)
			if err != nil || best != value(at) {
				t.Fatalf("%+v, %s: the best is %g at %g mW, where the value is %g; %v", f, name, best, at, value(at), err)
			}
			half, top := must(d.PowerFor(t.Context(), best/2, p)), must(d.PowerFor(t.Context(), best*(1-1e-3), p))
			if value(half) < best/2*(1-1e-11) || value(half*(1-1e-8)) >= best/2 || top > at {
				t.Errorf("%+v, %s: %g mW gives %g for the target %g, and %g mW is near the top", f, name, half, value(half), best/2, top)
			}
			for power := 1e-4; power < 1e3; power *= 1.02 {
				if v := value(power); v > best*1.001 || power < half && v >= best/2 {
					t.Fatalf("%+v, %s: the searches missed %g at %g mW", f, name, v, power)
				}
			}
			if _, err := d.PowerFor(t.Context(), best*1.002, p); !errors.Is(err, rgg.ErrUnreachable) {
				t.Errorf("%+v, %s: above the maximum, got %v", f, name, err)
			}
		}
	}
}

func TestRayleighSearchesOnTwoNodes(t *testing.T) {
	d := must(rgg.NewFading([]rgg.Point{{}, {X: 1}}, cubic, fadings[0])) // λ₂ = 2·exp(−0.01/P)
	if got, want := must(d.PowerFor(t.Context(), 1, nil)), 0.01/math.Ln2; math.Abs(got/want-1) > 1e-9 {
		t.Errorf("got %.12g mW, want %.12g", got, want)
	}
	if _, best, err := d.BestPower(t.Context(), nil); err != nil || best < 2/1.001 {
		t.Errorf("the best is %g, %v", best, err)
	}
	if _, err := d.PowerFor(t.Context(), 2.1, nil); !errors.Is(err, rgg.ErrUnreachable) {
		t.Errorf("got %v", err)
	}
	if got := must(must(d.Moved(make([]rgg.Point, 2))).PowerFor(t.Context(), 2, nil)); got != 0 {
		t.Errorf("nodes at one place need %g mW", got)
	}
}

func BenchmarkMovedGraph(b *testing.B) {
	for _, nodes := range []int{50, 1000} {
		for _, f := range append([]rgg.Fading{{}}, fadings[:2]...) {
			b.Run(fmt.Sprintf("nodes=%d/%+v", nodes, f), func(b *testing.B) {
				d := faded(nodes, f)
				for b.Loop() {
					must(must(d.Moved(d.Points())).Graph(0.08))
				}
			})
		}
	}
}

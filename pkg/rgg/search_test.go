package rgg

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// collisions is (26) with 15 channels, for the deployments of random.
func collisions(nodes int) func(float64) float64 {
	return func(power float64) float64 { return math.Pow(1-1.0/15, math.Pi*float64(nodes)*power/100) }
}

func TestSearchesMatchAScanOfAllStairs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := must(New(drawPoints(t, 22), Radio{1, 2}))
		decay := rapid.SampledFrom([]float64{0, 1e-12, 1, 5, 30}).Draw(t, "decay")
		p := func(power float64) float64 { return math.Exp(-decay * power) }
		value := func(power float64) float64 { return p(power) * must(d.Lambda2(t.Context(), power)) }
		powers, highest := slices.Compact(slices.Clone(must(d.LinkPowers(math.Inf(1))))), 0.0
		for _, power := range powers {
			highest = max(highest, value(power))
		}
		power, best, err := d.BestPower(t.Context(), p)
		if err != nil || best != value(power) || best*(1+bestTolerance) < highest {
			t.Fatalf("BestPower gives %g at %g mW and %v, but the maximum is %g", best, power, err, highest)
		}
		if highest < 1e-300 {
			return
		}
		target := highest * rapid.SampledFrom([]float64{1e-6, 0.3, 0.9, 1, 1.01}).Draw(t, "share")
		first := slices.IndexFunc(powers, func(power float64) bool { return value(power) >= target*(1-targetTolerance) })
		power, err = d.PowerFor(t.Context(), target, p)
		if first < 0 && !errors.Is(err, ErrUnreachable) || first >= 0 && (err != nil || power != powers[first]) {
			t.Fatalf("PowerFor gives %g mW and %v, want stair %d of %v", power, err, first, powers)
		}
	})
}

// Large graphs are solved roughly first, which must not change an answer's promise.
func TestRoughSolvesGiveExactAnswers(t *testing.T) {
	d, p := random(600, 3), collisions(600)
	rough := func() *staircase {
		s := must(newStaircase(must(random(600, 3).newGauge(p))))
		s.roughFrom = 0
		return s
	}
	_, highest, err := d.BestPower(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	s := rough()
	power, best, err := s.best(t.Context())
	if err != nil || best != p(power)*must(d.Lambda2(t.Context(), power)) || best*(1+bestTolerance) < highest || len(s.d.lambda2) != 1 {
		t.Errorf("got %g at %g mW and %v from %d exact solves, want about %g from one", best, power, err, len(s.d.lambda2), highest)
	}
	got, _, err := rough().first(t.Context(), highest/2)
	if want := must(d.PowerFor(t.Context(), highest/2, p)); err != nil || got != want {
		t.Errorf("half of that needs %g mW, want %g: %v", got, want, err)
	}
}

// Fiedler's bound alone would need the links of six times the best power.
func TestBestPowerStoresFewLinks(t *testing.T) {
	d := random(2000, 1)
	power, _, err := d.BestPower(t.Context(), collisions(2000))
	if stored, used := len(d.known.Load().links), len(must(d.LinkPowers(power))); err != nil || 2*stored > 5*used {
		t.Errorf("%d links are stored, and %d exist at the best power: %v", stored, used, err)
	}
}

func TestPowerForWholeNumbers(t *testing.T) {
	d := must(New([]Point{{X: 0}, {X: 10}, {X: 20}}, freeSpace))
	for target, want := range map[float64]float64{0: 0, 0.5: 1, 1: 1, 1.1: 4, 3: 4} {
		if got := must(d.PowerFor(t.Context(), target, nil)); got != want {
			t.Errorf("λ2 = %g needs %g mW, want %g", target, got, want)
		}
	}
}

func TestSearchesSolveFewStairs(t *testing.T) {
	d := random(1000, 1)
	if _, _, err := d.BestPower(t.Context(), collisions(1000)); err != nil || len(d.lambda2) > 15 {
		t.Errorf("BestPower took %d solves: %v", len(d.lambda2), err)
	}
	d = random(1000, 2)
	if _, err := d.PowerFor(t.Context(), 1, nil); err != nil || len(d.lambda2) > 15 {
		t.Errorf("PowerFor took %d solves: %v", len(d.lambda2), err)
	}
}

func TestSearchStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := random(50, 1).BestPower(ctx, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkBestPower(b *testing.B) {
	for _, nodes := range []int{100, 400, 5000, 50_000} {
		b.Run(fmt.Sprintf("nodes=%d", nodes), func(b *testing.B) {
			for b.Loop() {
				d := random(nodes, 1)
				if _, _, err := d.BestPower(b.Context(), collisions(nodes)); err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(len(d.lambda2)), "solves")
			}
		})
	}
}

func BenchmarkConnectingPower(b *testing.B) {
	for _, nodes := range []int{10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprintf("nodes=%d", nodes), func(b *testing.B) {
			for b.Loop() {
				must(random(nodes, 1).ConnectingPower())
			}
		})
	}
}

package kw_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/fiedler/fiedler/pkg/kw"
)

func climb(s kw.Search, f func(float64) float64, steps int) float64 {
	for range steps {
		low, high := s.Probes()
		s.Update(f(low), f(high))
	}
	return s.X()
}

func must(s kw.Search, err error) kw.Search {
	if err != nil {
		panic(err)
	}
	return s
}

func TestLinearIsEquation28(t *testing.T) {
	s, x := must(kw.Linear{Bounds: kw.Bounds{Min: -100, Max: 100}, Gain: 1, Width: 1}.Start(0.3)), 0.3
	for step := 1.0; step <= 50; step++ {
		c := 1 / math.Cbrt(step)
		x += (math.Sin(x+c) - math.Sin(x-c)) / (2 * c) / step
		if got := climb(s, math.Sin, 1); math.Abs(got-x) > 1e-12 {
			t.Fatalf("x[%v] = %v, want %v", step+1, got, x)
		}
	}
}

func TestProbesKeepWithinTheBounds(t *testing.T) {
	bounds := kw.Bounds{Min: 1, Max: 2}
	for _, s := range []kw.Search{must(kw.Linear{Bounds: bounds, Gain: 5, Width: 3}.Start(1.5)), must(kw.Log{Bounds: bounds, Gain: 5, Width: 3}.Start(1.5))} {
		for _, c := range [][2]float64{{1, 2}, {-1, 1}} {
			got := climb(s, func(x float64) float64 {
				if x < 1 || x > 2 {
					t.Fatalf("%T probed %v", s, x)
				}
				return math.Pow(x, c[0])
			}, 30)
			if s.Update(math.NaN(), 1); got != c[1] || s.X() != got {
				t.Errorf("%T ended at %v, want %v", s, s.X(), c[1])
			}
		}
	}
}

func TestLogNeedsNoTuningForTheUnits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		peak, height := math.Pow(10, rapid.Float64Range(-6, 6).Draw(t, "peak")), math.Pow(10, rapid.Float64Range(-6, 6).Draw(t, "height"))
		noise := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		f := func(x float64) float64 {
			if x /= peak; x > 0.3 { // disconnected below
				return height * x * x * math.Exp(2-2*x)
			}
			return 0
		}
		start := peak * rapid.Float64Range(0.02, 5).Draw(t, "start")
		s := must(kw.Log{Bounds: kw.Bounds{Min: peak / 1000, Max: peak * 1000}, Gain: 0.5, Width: 0.5}.Start(start))
		if x := climb(s, func(x float64) float64 { return f(x) * (1 + 0.01*noise.NormFloat64()) }, 30); f(x) < 0.98*height {
			t.Fatalf("it ended at %v of the maximum", f(x)/height)
		}
	})
}

func TestLogDoesNotFallOffACliff(t *testing.T) {
	f := func(x float64) float64 {
		if x < 3 {
			return 0
		}
		return math.Pow(x, -4)
	}
	s := must(kw.Log{Bounds: kw.Bounds{Min: 0.1, Max: 100}, Gain: 0.5, Width: 0.5}.Start(10))
	for step := range 100 {
		if x := climb(s, f, 1); x < 3 || step == 99 && x > 3.2 {
			t.Fatalf("step %d is at %v", step, x)
		}
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	_, noBounds := kw.Linear{Gain: 1, Width: 1}.Start(0)
	_, noGain := kw.Linear{Bounds: kw.Bounds{Max: 1}, Width: 1}.Start(0)
	_, zero := kw.Log{Bounds: kw.Bounds{Max: 1}, Gain: 1, Width: 1}.Start(1)
	if noBounds == nil || noGain == nil || zero == nil {
		t.Errorf("got %v; %v; %v", noBounds, noGain, zero)
	}
}

// Find the peak of x²·e⁻ˣ from measurements with 1% of noise.
func Example() {
	noise := rand.New(rand.NewPCG(1, 2))
	measure := func(x float64) float64 { return x * x * math.Exp(-x) * (1 + 0.01*noise.NormFloat64()) }

	search, err := kw.Log{Bounds: kw.Bounds{Min: 0.01, Max: 100}, Gain: 0.5, Width: 0.5}.Start(0.1)
	if err != nil {
		log.Fatal(err)
	}
	for range 30 {
		low, high := search.Probes()
		search.Update(measure(low), measure(high))
	}
	fmt.Printf("%.1f\n", search.X())
	// Output: 2.0
}

func TestLogStartsAfreshAfterASplit(t *testing.T) {
	s := must(kw.Log{Bounds: kw.Bounds{Min: 0.01, Max: 1000}, Gain: 0.5, Width: 0.5}.Start(1))
	hill := func(x float64) float64 { return math.Exp(-3 * math.Abs(math.Log(x/1.2))) }
	climb(s, hill, 50)
	if low, high := s.Probes(); high/low > 1.1 {
		t.Fatalf("the search has not closed in: it probes %v and %v", low, high)
	}
	// The nodes move apart, and need ten times the power.
	moved := func(x float64) float64 {
		if x < 5 {
			return 0
		}
		return hill(x / 10)
	}
	if x := climb(s, moved, 15); moved(x) < 0.7 {
		t.Errorf("15 steps later it is at %v, want about 12", x)
	}
}

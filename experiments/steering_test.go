package experiments_test

import (
	"math"
	"slices"
	"testing"
)

func TestControlFollowsEquation24(t *testing.T) {
	o := run(t, "experiment=control positions=line power=2 p=0.9 target=1 mu=0.01 warmup=20 iterations=100")
	near(t, "power in the warm-up", o.at("power", 20), 2, 0)
	for k := 21; k <= 100; k++ {
		for lane, z := range o.at("estimate", k) {
			if got, want := o.at("power", k)[lane], o.at("power", k-1)[lane]+0.01*(1-z); math.Abs(got-want) > 1e-12 {
				t.Fatalf("run %d has the power %v after %d steps, want %v", lane, got, k, want)
			}
		}
	}
	o.ends("exact", 0.9*pathEigenvalue(2), 1e-9)
	o.ends("target", 1, 0)
}

const settled = "experiment=control control.method=settled method=averaged control.window=200 iterations=20000 samples=5 "

func TestSettledControlEndsOnTheStairAboveTheTarget(t *testing.T) {
	for _, start := range []string{"power=0.5", "power=50", "power=1 max_power=4.1"} {
		o := run(t, settled+"positions=three target=2 "+start)
		o.ends("power", 4, 1e-4)
		o.ends("exact", 3, 1e-9)
		o.ends("on_target", 1, 0)
	}
	o := run(t, settled+"positions=line target=0.1 power=3 iterations=40000 @20000 positions=wide")
	near(t, "power", o.at("power", 20000), 1, 1e-4)
	o.ends("power", 4, 1e-4)
}

func TestOnTargetAndDisconnected(t *testing.T) {
	for text, want := range map[string][2]float64{ // the power never moves, since the warm-up never ends
		"positions=three target=1.05":                                  {1, 0},
		"positions=three target=2":                                     {1, 0}, // the next stair is at four times the power
		"positions=three target=2 power=5":                             {1, 0},
		"positions=three target=0.1":                                   {1, 0},
		"positions=three target=4":                                     {0, 0},
		"positions=three target=4 power=5":                             {0, 0},
		"positions=three target=0.5 power=5":                           {0, 0},
		"positions=three power=0.5":                                    {0, 1},
		"positions=heap target=1":                                      {1, 0},
		"positions=line target=0.4 power=4.5 area=1e5 model=collision": {1, 0}, // links of equal length make one stair
		"positions=line target=0.4 @4 positions=wide":                  {0, 0.6},
	} {
		o := run(t, "experiment=control iterations=10 "+text)
		o.ends("on_target", want[0], 0)
		o.ends("disconnected", want[1], 0)
	}
}

func TestPowerKeepsWithinItsLimits(t *testing.T) {
	const text = "experiment=control positions=line power=2 min_power=1.5 max_power=3 iterations=2000 "
	run(t, text+"target=4").ends("power", 3, 0)
	run(t, text+"target=0.01").ends("power", 1.5, 0)
}

// On three nodes, this makes p_c = 2^(−P/2): the stairs at 1 and 4 mW give 0.71 and 0.75.
const collisions = "experiment=maximize positions=three model=collision channels=2 area=1884.955592153876 "

func TestMaximumIsTheBestWithinTheLimits(t *testing.T) {
	for text, want := range map[string][2]float64{
		"":                                {4, 0.75},
		"max_power=3":                     {1, math.Sqrt(0.5)},
		"power=2 min_power=2 max_power=3": {2, 0.5},
		"power=7 min_power=6":             {6, 0.375},
		"model=packet max_power=3":        {1, 0.5},
	} {
		o := run(t, collisions+"iterations=1 probe_iterations=1 "+text)
		o.ends("best_power", want[0], 1e-9)
		o.ends("maximum", want[1], 1e-9)
		for lane, exact := range o.last("exact") {
			if share := o.last("share")[lane]; math.Abs(share-exact/want[1]) > 1e-9 {
				t.Errorf("%s: λ₂ = %v has the share %v", text, exact, share)
			}
		}
	}
}

// One step of (28) shows the difference between the probes.
func TestProbesAreEstimatorRuns(t *testing.T) {
	const text = collisions + "power=6 iterations=1 method=averaged shared_draws=false "
	want := 6 + 3*(math.Pow(2, -3.5)-math.Pow(2, -2.5))/2
	spread := func(o outcome) float64 {
		powers := o.last("power")
		return slices.Max(powers[:]) - slices.Min(powers[:])
	}
	short, long := run(t, text+"probe_iterations=100"), run(t, text+"probe_iterations=40000")
	long.ends("power", want, 0.01)
	if ratio := spread(short) / spread(long); !(ratio > 5 && ratio < 80) { // √400, from eight runs
		t.Errorf("400 times the draws divide the noise by %v", ratio)
	}
	// A step of 10⁻¹² leaves each estimate at its random start, which shared draws make the same.
	run(t, collisions+"power=6 iterations=1 alpha0=1e-12").ends("power", 6, 1e-9)
}

func TestLogSearchClimbsOutOfASplit(t *testing.T) {
	o := run(t, "experiment=maximize maximize.method=log method=averaged model=collision nodes=60 power=0.1 spread=1.5 iterations=15 probe_iterations=400")
	near(t, "share at the start", o.at("share", 0), 0, 0)
	near(t, "power at the start", o.at("power", 0), 0.1, 0.05)
	if powers := o.at("power", 0); powers[0] == powers[1] {
		t.Error("maximize.spread leaves the starts alike")
	}
	o.ends("share", 0.9, 0.101)
}

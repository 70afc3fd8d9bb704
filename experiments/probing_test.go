package experiments_test

import (
	"math"
	"testing"
)

// success is p_c on the network of collisions.
func success(power float64) float64 { return math.Pow(2, -power/2) }

// stair is λ₂(L) of that network.
func stair(power float64) float64 {
	switch {
	case power >= 4:
		return 3
	case power >= 1:
		return 1
	}
	return 0
}

// A receiver that ignores weak packets has fewer links, but the packets still collide.
func TestATrialLowersTheReachAndNothingElse(t *testing.T) {
	const window = 20000
	o := run(t, collisions+"experiment=control control.method=settled method=averaged control.window=20000 "+
		"power=5 target=0.1 iterations=120000 samples=6")
	trials := 0
	for k := 2 * window; k <= 6*window; k += window {
		for lane, power := range o.at("power", k) {
			if got, want := o.at("exact", k)[lane], success(power)*stair(power); math.Abs(got-want) > 1e-9 {
				t.Errorf("at %v mW the exact value is %v, want %v", power, got, want)
			}
			sent := o.at("power", k-window)[lane]
			seen := o.at("estimate", k)[lane] / success(sent)
			if math.Abs(seen-1) > 0.1 && math.Abs(seen-3) > 0.3 && seen > 0.01 {
				t.Errorf("with the collisions of %v mW, the estimate is that of λ₂(L) = %v, which is no stair", sent, seen)
			}
			if math.Abs(seen-1) < 0.1 && stair(sent) == 3 {
				trials++
			}
		}
	}
	if trials == 0 {
		t.Error("no run tried the lower stair")
	}
}

// A probe that went on from the last one would measure a mean of both powers.
func TestAWarmProbeMeasuresOnlyItsOwnPower(t *testing.T) {
	o := run(t, collisions+"power=8 iterations=2 gain=30 method=counted probe_iterations=40000")
	for lane, power := range o.at("power", 1) {
		c := 1 / math.Cbrt(2)
		want := power + 30.0/2*3*(success(power+c)-success(power-c))/(2*c)
		if got := o.at("power", 2)[lane]; math.Abs(got-want) > 0.2 {
			t.Errorf("(28) leads from %v to %v, want %v", power, got, want)
		}
	}
}

// Probes at all but the same power differ only by their random numbers.
func TestProbesShareTheirDrawsOnlyIfAsked(t *testing.T) {
	const text = collisions + "power=6 iterations=3 width=1e-9 gain=1e-9 method=averaged probe_iterations=200 "
	for _, start := range []string{"warm_start=true ", "warm_start=false "} {
		run(t, text+start+"shared_draws=true").ends("power", 6, 1e-9)
		for lane, power := range run(t, text+start+"shared_draws=false").last("power") {
			if math.Abs(power-6) < 1e-6 {
				t.Errorf("%srun %d saw no noise between independent probes", start, lane)
			}
		}
	}
}

package power_test

import (
	"fmt"
	"log"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/fiedler/fiedler/pkg/power"
)

var limits = power.Limits{Min: 0.01, Max: 100}

func start(t rapid.TB, method interface {
	Start(float64) (power.Controller, error)
}, at float64) power.Controller {
	c, err := method.Start(at)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestProportionalIsEquation24(t *testing.T) {
	c := start(t, power.Proportional{Limits: power.Limits{Min: 0.5, Max: 2}, Target: 3, Mu: 0.25, Warmup: 2}, 1)
	for k, step := range [][2]float64{{9, 1}, {9, 1}, {2, 1.25}, {4, 1}, {math.NaN(), 1}, {99, 0.5}, {0, 1.25}, {0, 2}, {0, 2}} {
		if c.Update(step[0]); c.Power() != step[1] || c.Trial() != step[1] {
			t.Fatalf("after estimate %d the power is %v, want %v", k, c.Power(), step[1])
		}
	}
}

// staircase is 0 below the connecting power, and then rises by factor in each tenth of a mW.
func staircase(connecting, first, factor float64) func(float64) float64 {
	return func(p float64) float64 {
		if p < connecting {
			return 0
		}
		return first * math.Pow(factor, math.Floor((p-connecting)*10))
	}
}

func TestSettledFindsTheStairAndNeverDisconnects(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const target, tolerance = 0.15, 0.04
		connecting, factor := rapid.Float64Range(0.2, 1).Draw(t, "connecting"), rapid.Float64Range(1.02, 2).Draw(t, "factor")
		lambda2 := staircase(connecting, rapid.Float64Range(0.01, 1).Draw(t, "first"), factor)
		c := start(t, power.Settled{Limits: limits, Target: target, Tolerance: tolerance}, rapid.Float64Range(1, 5).Draw(t, "start"))
		trial := math.NaN()
		for range 120 {
			if c.Trial() != trial { // a first estimate that is far too high, as from a cold start
				trial = c.Trial()
				c.Update(1 + 2*lambda2(trial))
			}
			if c.Update(lambda2(c.Trial())); c.Power() < connecting || c.Trial() > c.Power() {
				t.Fatalf("the power is %v and the trial %v", c.Power(), c.Trial())
			}
		}
		got := lambda2(c.Power())
		if onTarget := math.Abs(got-target) <= 1.0001*tolerance*target; !onTarget && (got < target || lambda2(c.Power()*0.9999) > target) {
			t.Fatalf("it ended at λ₂ = %v", got)
		}
	})
}

func TestSettledStopsAtItsLimitsAndFollowsAChange(t *testing.T) {
	c := start(t, power.Settled{Limits: limits, Target: 1, Tolerance: 0.04}, 1)
	for _, phase := range []struct{ slope, want float64 }{{0.5, 2}, {0.1, 10}, {0.001, 100}, {4, 0.25}, {1000, 0.01}, {1, 1}} {
		for range 200 {
			c.Update(phase.slope * c.Trial())
		}
		if math.Abs(c.Power()/phase.want-1) > 0.04 {
			t.Errorf("with the slope %v the power is %v, want %v", phase.slope, c.Power(), phase.want)
		}
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	_, noTarget := power.Proportional{Limits: limits, Mu: 1}.Start(1)
	_, outside := power.Proportional{Limits: limits, Target: 1, Mu: 1}.Start(1000)
	_, noTolerance := power.Settled{Limits: limits, Target: 1}.Start(1)
	_, noLimits := power.Settled{Target: 1, Tolerance: 0.1}.Start(1)
	for i, err := range []error{noTarget, outside, noTolerance, noLimits} {
		if err == nil {
			t.Errorf("case %d was accepted", i)
		}
	}
}

// Steer a network whose connectivity is 0.1 per mW above 0.5 mW, and 0 below.
func Example() {
	controller, err := power.Settled{Limits: power.Limits{Min: 0.1, Max: 10}, Target: 0.15, Tolerance: 0.02}.Start(4)
	if err != nil {
		log.Fatal(err)
	}
	for range 30 {
		estimate := max(0, 0.1*(controller.Trial()-0.5)) // in practice, a run of package spi
		controller.Update(estimate)
	}
	fmt.Printf("%.1f mW\n", controller.Power())
	// Output: 2.0 mW
}

func TestSettledSearchesBelowItsUpperLimit(t *testing.T) {
	for _, at := range []float64{1, 2} {
		c := start(t, power.Settled{Limits: power.Limits{Min: 1, Max: 2}, Target: 1.8, Tolerance: 0.01}, at)
		for range 100 {
			c.Update(c.Trial())
		}
		if math.Abs(c.Power()-1.8) > 0.018 {
			t.Errorf("from %v mW the power ends at %v, want 1.8", at, c.Power())
		}
	}
}

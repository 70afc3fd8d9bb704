package power_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"sort"
	"testing"

	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/power"
	"github.com/fiedler/fiedler/pkg/rgg"
	"github.com/fiedler/fiedler/pkg/spi"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func linksWithin(linkPowers []float64, power float64) int {
	return sort.Search(len(linkPowers), func(link int) bool { return linkPowers[link] > power })
}

// connectedDeployments returns random ones of 25 nodes that are connected at 1 mW.
func connectedDeployments(count int, area float64) (found []*rgg.Deployment) {
	for seed := uint64(1); len(found) < count; seed++ {
		d := must(rgg.New(rgg.Uniform(25, area, rand.NewPCG(seed, 0)), rgg.Radio{Threshold: 0.01, Exponent: 2}))
		if must(d.ConnectingPower()) <= 1 {
			found = append(found, d)
		}
	}
	return found
}

// steer runs the whole loop for five windows from 1 mW, and returns the last power of each run.
func steer(t *testing.T, d *rgg.Deployment, p, target float64, seed uint64) (powers [mac.Lanes]float64) {
	linkPowers, connecting := must(d.LinkPowers(limits.Max)), must(d.ConnectingPower())
	links := must(mac.NewStream(must(d.Graph(limits.Max)), mac.Independent{P: p}, seed))
	var controllers [mac.Lanes]power.Surveyor
	for lane := range controllers {
		controllers[lane] = start(t, power.Settled{Limits: limits, Target: target, Tolerance: 0.04}, 1).(power.Surveyor)
	}
	for range 5 {
		for lane, c := range controllers {
			if err := links.Limit(lane, linksWithin(linkPowers, c.Power()), p); err != nil {
				t.Fatal(err)
			}
		}
		batch := must(spi.NewBatch(spi.Counted{}, links, seed))
		for range 1000 {
			batch.Step()
		}
		for lane, c := range controllers {
			c.Survey(linkPowers, batch.Leading(lane))
			if powers[lane] = c.Power(); c.Power() < connecting || c.Trial() != c.Power() {
				t.Fatalf("the power is %v and the trial %v, where %v connects the network", c.Power(), c.Trial(), connecting)
			}
		}
	}
	return powers
}

// onTarget reports whether a power gives λ₂ within 10% of the target, or the first stair above it.
func onTarget(t *testing.T, d *rgg.Deployment, p, target, at float64) bool {
	here, below := p*must(d.Lambda2(t.Context(), at)), p*must(d.Lambda2(t.Context(), at*(1-1e-9)))
	return math.Abs(here-target) <= 0.1*target || below < target && target < here
}

func TestSettledWithCountsIsOnTargetAfterFiveWindows(t *testing.T) {
	const deployments = 10
	for _, area := range []float64{625, 1600} {
		all := connectedDeployments(deployments, area)
		for _, p := range []float64{0.8, 0.5} {
			t.Run(fmt.Sprint("area ", area, " p ", p), func(t *testing.T) {
				hits := 0
				for seed, d := range all {
					for _, at := range steer(t, d, p, 0.15, uint64(seed)) {
						if onTarget(t, d, p, 0.15, at) {
							hits++
						}
					}
				}
				share := float64(hits) / float64(deployments*mac.Lanes)
				if t.Logf("%.1f%% on target", 100*share); share < 0.95 {
					t.Error("want at least 95%")
				}
			})
		}
	}
}

func TestSurveyStopsAtItsLimitsAndFollowsAChange(t *testing.T) {
	var linkPowers []float64
	for at := 0.001; at < 200; at *= 1.01 {
		linkPowers = append(linkPowers, at)
	}
	c := start(t, power.Settled{Limits: limits, Target: 1, Tolerance: 0.04}, 1).(power.Surveyor)
	for _, phase := range []struct{ slope, want float64 }{{0.5, 2}, {0.1, 10}, {0, 100}, {4, 0.25}, {math.NaN(), 0.25}, {500, 0.01}, {1, 1}} {
		for range 7 {
			sent := c.Power()
			c.Survey(linkPowers, func(links int) float64 {
				if linkPowers[links-1] > sent {
					t.Fatalf("it asked about %v mW, and sends with %v", linkPowers[links-1], sent)
				}
				return phase.slope * linkPowers[links-1]
			})
		}
		if math.Abs(c.Power()/phase.want-1) > 0.05 {
			t.Errorf("with the slope %v the power is %v, want %v", phase.slope, c.Power(), phase.want)
		}
	}
}

func TestSurveyOvershootsLittleWhenTheNetworkDrifts(t *testing.T) {
	var linkPowers []float64
	for at := 0.5; at < 20; at *= 1.01 {
		linkPowers = append(linkPowers, at)
	}
	c := start(t, power.Settled{Limits: limits, Target: 1, Tolerance: 0.04}, 1).(power.Surveyor)
	for slope := 1.0; slope > 0.3; slope *= 0.95 {
		lambda2 := func(links int) float64 { return slope * linkPowers[links-1] * linkPowers[links-1] }
		c.Survey(linkPowers, lambda2)
		if z := lambda2(linksWithin(linkPowers, c.Power())); math.Abs(z-1) > 0.25 {
			t.Errorf("with the slope %.3g, λ₂ is %.3g", slope, z)
		}
	}
}

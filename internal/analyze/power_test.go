package analyze

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/pkg/rgg"
)

func TestDefaultsAreThoseOfAConfig(t *testing.T) {
	defaults := map[string]float64{}
	for _, k := range experiments.AllKeys() {
		defaults[k.Name] = k.Default.Number
	}
	for key, ours := range map[string]float64{"radio.threshold": DefaultThreshold, "radio.exponent": DefaultExponent} {
		if defaults[key] != ours {
			t.Errorf("%s is %g in a config, but %g here", key, defaults[key], ours)
		}
	}
}

func positions(points ...rgg.Point) *netfile.Network {
	return &netfile.Network{Names: numbered(len(points)), Positions: points}
}

// rectangle has sides of 3 m and 4 m. It is two pairs from a radius of 3 m, a
// ring with λ₂ = 2 from 4 m, and complete with λ₂ = 4 from 5 m.
var rectangle = positions(rgg.Point{}, rgg.Point{X: 3}, rgg.Point{Y: 4}, rgg.Point{X: 3, Y: 4})

func TestPowersOfARectangle(t *testing.T) {
	r := answerFile(t, rectangle, Radio{Target: 3})
	near(t, "connecting power", r.radio.connecting.power, 0.16)
	near(t, "λ2", r.lambda2, 2)
	near(t, "power for the target", r.radio.target.power, 0.25)
	near(t, "λ2 there", *r.radio.target.lambda2, 4)
	contains(t, text(t, r), "analyzed at the least power that connects")

	r = answerFile(t, rectangle, Radio{Power: 27, Threshold: 1, Exponent: 3, Target: 5})
	near(t, "radius", r.radio.analyzed.radius, 3)
	contains(t, text(t, r), "raise the power to 64 mW", "No power reaches λ2 = 5: with all pairs linked it is 4")
}

func TestCollisionsScaleTheLinks(t *testing.T) {
	// (25)–(26), written out again.
	success := func(radius, area float64) float64 { return math.Pow(14.0/15, math.Pi*radius*radius*4/area) }
	r := answerFile(t, rectangle, Radio{Radius: 4, Channels: 15, Target: 3})
	near(t, "λ2", r.lambda2, 2*success(4, 12))
	near(t, "best power", r.radio.best.power, 0.25)
	near(t, "best λ2", *r.radio.best.lambda2, 4*success(5, 12))
	contains(t, text(t, r), "bounding box, 12 m²", "No power reaches λ2 = 3: collisions")

	r = answerFile(t, rectangle, Radio{Radius: 5, Channels: 15, Area: 5})
	near(t, "best power in a smaller area", r.radio.best.power, 0.16)

	r = answerFile(t, rectangle, Radio{Channels: 1})
	contains(t, text(t, r), "every packet collides", "disconnected")
}

func TestPrintedPowerAndRadiusStillConnect(t *testing.T) {
	for seed := range uint64(20) {
		file := positions(rgg.Uniform(8, 100, rand.NewPCG(seed, 0))...)
		least := answerFile(t, file, Radio{}).radio.connecting
		power, _ := strconv.ParseFloat(atLeast(least.power), 64)
		radius, _ := strconv.ParseFloat(atLeast(least.radius), 64)
		for radio, want := range map[Radio]bool{{Power: power}: true, {Radius: radius}: true, {Power: power * 0.9999}: false} {
			if got := answerFile(t, file, radio).connected(); got != want {
				t.Errorf("seed %d with %+v: connected = %t", seed, radio, got)
			}
		}
	}
}

func TestOnePosition(t *testing.T) {
	r := answerFile(t, positions(rgg.Point{X: 1}), Radio{Target: 1, Channels: 4, Area: 10})
	contains(t, text(t, r), "there is only one node")
	checkLists(t, r)
}

func TestFailedSearchKeepsTheOtherAnswers(t *testing.T) {
	// The power that reaches the far node links all others, which passes the limit.
	in := "x,y\n1e6,0\n"
	for i := range 7800 {
		in += strconv.Itoa(i) + ",0\n"
	}
	var out strings.Builder
	err := Run(t.Context(), Request{Path: "-", Stdin: strings.NewReader(in), Stdout: &out, Radio: Radio{Radius: 0.5, Target: 1}})
	if err == nil || strings.Contains(out.String(), "No power reaches") {
		t.Fatalf("error %v, and the summary\n%s", err, &out)
	}
	contains(t, out.String(), "cannot find the power for --target 1", "30 million links", "components 7801")
}

package experiments_test

import (
	"math"
	"regexp"
	"slices"
	"testing"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// tape is a cursor in a recording that a test spells out.
type tape struct {
	at, steps int
	weights   [][]float64
	places    []*experiments.Dataset
}

func (t *tape) Next() bool             { t.at++; return t.at <= t.steps }
func (t *tape) Changed() bool          { return true }
func (t *tape) Rewind()                { t.at = 0 }
func (t *tape) Positions() []rgg.Point { return t.places[t.at-1].Positions }

func (t *tape) Links() (index []int32, value []float64) {
	for link, weight := range t.weights[t.at-1] {
		if weight > 0 {
			index, value = append(index, int32(link)), append(value, weight)
		}
	}
	return index, value
}

func recording(mean *experiments.Dataset, steps ...[]float64) *experiments.Dataset {
	mean.Steps, mean.Replay = len(steps), func() scenario.Replay { return &tape{steps: len(steps), weights: steps} }
	return mean
}

func tracks(steps ...*experiments.Dataset) *experiments.Dataset {
	d := *steps[0]
	d.Digest += " tracks"
	d.Steps, d.Tracks = len(steps), func() scenario.Tracks { return &tape{steps: len(steps), places: steps} }
	return &d
}

// threeNodes returns λ₂ of a path with the weights a and b.
func threeNodes(a, b float64) float64 { return a + b - math.Sqrt(a*a+b*b-a*b) }

// mean returns that of a metric's last values over some batches.
func mean(t *testing.T, text string, batches int, metrics ...string) []float64 {
	s, means := point(text), make([]float64, len(metrics))
	e := prepare(t, s, experiments.NewMemo())
	for batch := range batches {
		o := outcome{runBatch(t, e, batch), t, text, s.Layout()}
		for i, metric := range metrics {
			for _, x := range o.last(metric) {
				means[i] += x / float64(batches*lanes)
			}
		}
	}
	return means
}

func TestFamiliesHaveDeployments(t *testing.T) {
	run(t, "experiment=exact family=ring nodes=12 p=0.5").ends("exact", 1-math.Cos(math.Pi/6), 1e-9)
	s, seen := point("experiment=exact family=erdos_renyi nodes=30 degree=3 connected=true deployments=5"), map[float64]bool{}
	for deployment := range s.Deployments() {
		seen[runBatch(t, must(experiments.Prepare(t.Context(), s, deployment, experiments.NewMemo())), 0).Values[0][0]] = true
	}
	if len(seen) != 5 || seen[0] {
		t.Errorf("five connected deployments have the λ₂ %v", seen)
	}
}

func TestTheBoundAllowsForBursts(t *testing.T) {
	got := mean(t, "file=heavy p=0.5 burst=20 method=counted samples=1", 100, "mse", "cramer_rao")
	// One link of weight 3 reads 0 or 6. The tolerance is four standard errors of 800 runs.
	if want := 9.0 * 39 / 2038; math.Abs(got[1]-want) > 1e-9 || math.Abs(got[0]/want-1) > 0.2 {
		t.Errorf("the MSE is %v and the bound %v, want both near %v", got[0], got[1], want)
	}
}

func TestFadingHasItsOutageProbability(t *testing.T) {
	// At 2 mW the links of 10 m are on with e^(−1/2), and that of 20 m with e^(−2).
	short, long := math.Exp(-0.5), math.Exp(-2)
	const text = "positions=three fading=rayleigh power=2 method=averaged iterations=20000 samples=1 "
	for _, kind := range []string{"", "experiment=control warmup=1e6"} {
		o := run(t, text+kind)
		o.ends("exact", short+2*long, 1e-9)
		o.ends("estimate", short+2*long, 0.03)
	}
}

func TestSteeringUnderFading(t *testing.T) {
	const text = "positions=line fading=rayleigh power=3 samples=1 "
	o := run(t, text+"experiment=control control.method=settled method=counted control.window=2000 iterations=60000 target=0.5")
	o.ends("exact", 0.5, 0.05)
	o.ends("on_target", 1, 0)
	o = run(t, text+"experiment=maximize model=collision area=2000 channels=4 maximize.method=log method=counted")
	o.ends("share", 1, 0.03)
}

func TestShadowingBelongsToTheDeployment(t *testing.T) {
	const text = "positions=line power=3 shadowing=6 method=counted iterations=10 "
	seen := map[float64]bool{}
	for _, seed := range []string{"1", "2", "3", "4"} {
		o := run(t, text+"network.seed="+seed)
		o.ends("estimate", o.last("exact")[0], 1e-8)
		run(t, text+"seed=9 network.seed="+seed).ends("exact", o.last("exact")[0], 0)
		seen[o.last("exact")[0]] = true
	}
	if len(seen) < 3 {
		t.Errorf("four deployments have the λ₂ %v", seen)
	}
}

func TestTheExactValueFollowsTracks(t *testing.T) {
	o := run(t, "mobility.file=parting mobility.step=1 interval=2 iterations=8 method=counted memory=1")
	for k, want := range []float64{3, 3, 1, 1, 0, 0, 3, 3} { // the recording starts again
		near(t, "exact", o.at("exact", k+1), want, 1e-9)
		near(t, "estimate", o.at("estimate", k+1), want, 1e-9)
	}
	run(t, "experiment=control mobility.file=parting mobility.step=1 iterations=9").ends("disconnected", 1.0/3, 1e-9)
}

func TestTheExactValueIsThatOfTheDrawnLinksUnderMotion(t *testing.T) {
	for _, text := range []string{
		"nodes=12 mobility.model=waypoint speed=1", "nodes=12 mobility.model=walk speed=1 interval=3 shadowing=4",
		"nodes=12 mobility.model=walk speed=1 uptime=30 downtime=10 shadowing=4 @20 power=2", "family=complete nodes=6 uptime=5 downtime=50",
	} {
		o, seen := run(t, "iterations=60 method=counted memory=1 "+text), map[float64]bool{}
		for k, exact := range o.trace("exact") {
			near(t, text+": estimate", o.trace("estimate")[k], exact[0], 1e-7)
			seen[exact[0]] = true
		}
		if len(seen) < 4 {
			t.Errorf("%s: the exact value takes only the values %v", text, seen)
		}
	}
}

func TestEveryEstimatorFindsTheSurvivors(t *testing.T) {
	for _, method := range []string{"spi", "averaged", "counted", "epochs", "distributed delta1=1e-3 delta2=1e-4"} {
		o := run(t, "file=path iterations=3000 method="+method+" @1000 failed=a,e @2000 failed=")
		for k, want := range map[int]float64{1000: pathEigenvalue(2), 2000: 1, 3000: pathEigenvalue(2)} {
			near(t, method+": exact", o.at("exact", k), want, 1e-9)
			near(t, method+": estimate", o.at("estimate", k), want, 0.02)
		}
	}
	run(t, "experiment=exact file=path failed=c").ends("components", 2, 0)
	run(t, "file=path method=distributed delta1=1e-14 delta2=1e-14 max_rounds=2 iterations=10 @4 failed=a").ends("rounds", 10*5, 0)
	run(t, "experiment=control positions=line iterations=10 @4 failed=c").ends("disconnected", 0.6, 1e-9)
}

func TestNodesAreUpForTheirShareOfTheTime(t *testing.T) {
	// λ₂ of a complete graph is its number of nodes.
	trace := run(t, "family=complete nodes=20 uptime=30 downtime=10 iterations=4000 samples=400").trace("exact")[100:]
	var up float64
	for _, exact := range trace {
		up += exact[0] / 20 / float64(len(trace))
	}
	if math.Abs(up-0.75) > 0.03 {
		t.Errorf("nodes are up for a share of %v, want 0.75", up)
	}
}

func TestReplay(t *testing.T) {
	const text = "trace=relay network.step=1 method=counted "
	o := run(t, text+"iterations=8")
	o.ends("exact", threeNodes(0.5, 0.75), 1e-9)
	o.ends("estimate", threeNodes(0.5, 0.75), 1e-9)
	near(t, "estimate", o.at("estimate", 2), threeNodes(1, 0.5), 1e-9)
	run(t, text+"iterations=40000 p=0.5 samples=1").ends("estimate", threeNodes(0.5, 0.75)/2, 0.01)

	o = run(t, text+"iterations=6 network.window=2 @3 p=0.5")
	for k, want := range []float64{0, threeNodes(1, 0.5), threeNodes(0.5, 1), 0, threeNodes(0.5, 0.5) / 2, threeNodes(1, 0.5) / 2} {
		near(t, "exact", o.at("exact", k+1), want, 1e-9)
	}
	if got := prepare(t, point(text+"iterations=3"), experiments.NewMemo()).Warnings(); len(got) != 1 || !regexp.MustCompile("iterations = 4").MatchString(got[0]) {
		t.Errorf("a short replay warns %q", got)
	}
}

func TestNoMethodThatSendsIsExemptFromNoise(t *testing.T) {
	for _, method := range []string{"spi", "averaged", "epochs", "distributed", "yang", "kempe", "flooding"} {
		text := "file=path p=0.9 iterations=200 method=" + method
		clean := run(t, text).last("estimate")
		for _, distortion := range []string{" noise=0.01", " bits=3"} {
			if run(t, text+distortion).last("estimate") == clean {
				t.Errorf("%s leaves %s as it is", distortion, method)
			}
		}
	}
}

func TestScenariosThatMakeNoSenseAreRefusedByName(t *testing.T) {
	for text, want := range map[string]string{
		"family=grid nodes=23":                                   "network.nodes: .*such as 25",
		"family=regular nodes=9 degree=3":                        "network.degree: .*even",
		"family=ring nodes=9 experiment=control":                 "network.family: .*no positions",
		"family=complete nodes=1e5":                              "network.nodes: .*limit",
		"trace=relay":                                            "network.trace: .*network.step",
		"trace=relay network.step=1 experiment=control":          "network.trace: .*another power",
		"trace=relay network.step=1 model=packet":                "links.model: .*already holds",
		"mobility.file=parting mobility.step=1 experiment=exact": "mobility.file: .*no steps",
		"nodes=9 mobility.model=walk @5 network.seed=2":          "network.seed: the nodes move",
		"nodes=9 fading=rayleigh model=packet":                   "radio.fading: .*neighbour",
		"file=path failed=z":                                     `network.failed: .*no node "z"`,
		"file=path @5 failed=a,b,c,d":                            "network.failed: fewer than two",
		"file=path node=a uptime=100":                            "record.node: .*nodes fail",
	} {
		problems := point(text).Validate()
		if !slices.ContainsFunc(problems, func(p setting.Problem) bool { return regexp.MustCompile(want).MatchString(p.Key + ": " + p.Message) }) {
			t.Errorf("%s gives %v, want %s", text, problems, want)
		}
	}
}

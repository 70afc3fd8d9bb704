package judge_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/internal/judge"
	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/schema/metric"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

// scripted is an estimator whose results are given by lane.
type scripted struct {
	result func(lane int) spi.Result
	x      [][mac.Lanes]float64
}

func (s scripted) Start(_ mac.Source, from spi.Origin) (spi.Stepper, error) {
	s.x = from.X
	return s, nil
}

func (scripted) Step(int, uint8) uint8          { return 0 }
func (s scripted) Result(lane int) spi.Result   { return s.result(lane) }
func (s scripted) Vector() [][mac.Lanes]float64 { return s.x }

// pair has λ₂ = 2.
const pair = `network.family = "path"; network.nodes = 2; iterations = 10; runs = 8; `

func init() {
	// first gives z and its standard error in the first lanes, and the exact value in the others.
	first := func(lanes int, z, stdErr float64) func(int) spi.Result {
		return func(lane int) spi.Result {
			if lane < lanes {
				return spi.Result{Estimate: z, StdErr: stdErr}
			}
			return spi.Result{Estimate: 2, StdErr: 0.01}
		}
	}
	for name, result := range map[string]func(int) spi.Result{
		"right": first(0, 0, 0), "nearly": first(8, 2.19, 1), "high": first(8, 2.21, 1), "own": first(8, 1, 1),
		"one_off": first(1, 2.4, 1), "one_diverges": first(1, math.NaN(), 1), "all_diverge": first(8, math.NaN(), 1),
		"one_misses": first(1, 2.03, 0.01), "one_far": first(1, 2.1, 0.001), "unstated": first(8, 2.1, math.Inf(1)),
		"cancelling":  func(lane int) spi.Result { return spi.Result{Estimate: float64(1 + lane%2*2), StdErr: 1} },
		"nodes_apart": func(int) spi.Result { return spi.Result{Estimate: 2, Spread: 0.5, StdErr: 1} },
	} {
		e := &schema.Estimator{Declaration: schema.Declaration{Name: name}, Cost: 1, Resolve: func(schema.Settings) schema.Method {
			return schema.Method{Build: schema.Always(scripted{result: result}), Metrics: []*metric.Metric{metric.Coverage, metric.Stated, metric.StandardError}}
		}}
		if name == "own" {
			e.Advise = func(schema.Settings, schema.Trouble) schema.Advice {
				return schema.Advice{Cause: "it halves", Remedies: []string{"double it"}}
			}
		}
		if err := schema.RegisterEstimator(e); err != nil {
			panic(err)
		}
	}
}

func method(name string) string { return `estimator.method = "` + name + `"; ` }

// text returns all that a judgement says, a line each.
func (o outcome) text() string {
	lines := slices.Clone(o.Summary)
	for _, verdict := range o.Judgement.Points {
		for _, note := range verdict.Notes {
			lines = append(lines, "note: "+note)
		}
		for _, f := range verdict.Findings {
			lines = append(lines, string(f.Kind)+": "+f.Text)
		}
	}
	return strings.Join(lines, "\n")
}

func TestWhatIsSaidAndWarnedOf(t *testing.T) {
	const (
		off, narrow, assumed = judge.Error, judge.Undercoverage, judge.Assumptions
		tracking             = "estimator.gamma = 0; estimator.beta = 0; estimator.alpha0 = 0.05; iterations = 3000; "
	)
	for name, c := range map[string]struct {
		config, says string
		kinds        []judge.Kind
	}{
		"right":              {pair + method("right"), `^the estimate is 2 and the exact value 2; the relative error is 0%\nthe 95% .* 8 of 8 runs \(100%\)$`, nil},
		"just within":        {pair + method("nearly"), "error is 9.5%\n", nil},
		"just beyond":        {pair + method("high"), "error: the estimate is 10.5% off.*because it settles.*counted", []judge.Kind{off}},
		"a part's own word":  {pair + method("own"), "because it halves; double it$", []judge.Kind{off}},
		"a mean hides one":   {pair + method("one_off"), "2.5% off on average, and over 10% in 1 of 8 runs", []judge.Kind{off}},
		"runs cancel":        {pair + method("cancelling"), "estimate is 2 and the exact value 2; the relative error is 50%(?s).*too few draws", []judge.Kind{off}},
		"nodes cancel":       {pair + method("nodes_apart"), "own estimates are 25% off", []judge.Kind{off}},
		"one diverges":       {pair + method("one_diverges"), `error is 0%\n.*7 of 7 runs`, nil},
		"all diverge":        {pair + method("all_diverge"), "^$", nil},
		"a miss by chance":   {pair + method("one_misses"), "7 of 8 runs", nil},
		"as many, no chance": {strings.Replace(pair, "runs = 8", "runs = 800", 1) + method("one_misses"), "undercoverage: .*700 of 800 runs", []judge.Kind{narrow}},
		"a miss by far":      {pair + method("one_far"), "undercoverage: .*7 of 8 runs", []judge.Kind{narrow}},
		"no interval":        {pair + method("unstated"), "no run states an interval$", nil},
		"the worst point": {pair + `[sweep]; "estimator.method" = ["right", "high", "nearly"]`,
			`10.5%.* \(the worst of 3 points, at estimator.method = high\)\n.*\(at each of 3 points\)`, []judge.Kind{off}},
		"paired keys": {pair + `[sweep]; "estimator.method" = ["right", "nearly"]; seed = [1, 2]; pair = [["estimator.method", "seed"]]`, `at estimator.method = nearly\)`, nil},

		"a forecast that fails": {twenty + "estimator.beta = 0.8; estimator.epsilon_bar = 1", `note: the results are good despite this: .*condition \(5\)`, nil},
		"a forecast that holds": {twenty + "estimator.epsilon0 = 40", "assumptions: .*finds λ_N", []judge.Kind{off, assumed}},
		"one about the vector":  {`network.family = "ring"; network.nodes = 5; record.node = "1"; ` + counted, "assumptions: λ₂ is repeated", []judge.Kind{assumed}},
		"a stop never reached":  {twenty + counted + "estimator.precision = 1e-4; record.samples = 1", "stop rule", []judge.Kind{assumed}},
		"a split that is seen":  {`network.file = "split.csv"; ` + counted, "error is 0%(?s).*note: .*disconnected", nil},
		"exempt from noise":     {pair + counted + "links.bits = 8", `do not act on estimator.method = "counted"`, []judge.Kind{assumed}},
		"and one-way":           {pair + counted + "links.bits = 8; links.one_way = true", `do not act on .*method = "spi"$`, []judge.Kind{assumed}},
		"bursts in one run":     {`network.family = "complete"; network.nodes = 5; links.p = 0.9; links.burst = 2; estimator.method = "averaged"`, "note: .*links.burst it can be too narrow", nil},
		"a price is not good":   {twenty + tracking + "estimator.epsilon0 = 0.11; estimator.epsilon_bar = 0.2; " + phases, `note: the estimate is .* off(?s).*note: estimator.epsilon_bar`, nil},
		"a tracking step":       {twenty + tracking + "estimator.epsilon0 = 0.03; " + phases, "^[^\n]*worst phase is [0-9.]+%$", nil},
		"its price":             {twenty + tracking + "estimator.epsilon0 = 0.11; " + phases, "note: the estimate is .* off", nil},
		"an earlier phase":      {twenty + counted + "estimator.memory = 300; [[phase]]; start = 900; links.p = 0.2; [[phase]]; start = 1000; links.p = 0.8", "error: ", []judge.Kind{off}},
		"failures restart":      {twenty + counted + `record.samples = 20; [[phase]]; start = 1000; network.failed = ["1"]`, "^[^\n]*\n[^\n]*interval[^\n]*$", nil},

		"exact":               {`experiment = "exact"; network.file = "split.csv"`, "^λ₂ is 0, with 2 components$", nil},
		"exact, swept":        {`experiment = "exact"; network.family = "star"; network.nodes = 4; [sweep]; "links.p" = [0.5, 0.25, 1]`, `0.25 \(the least of 3 .*\nλ₂ is 1 \(the largest`, nil},
		"control":             {control + counted + settled + "record.samples = 5", "target 0.15, with 8 of 8 runs on target; .*\nthe network is never disconnected$", nil},
		"a first stair":       {control + "network.seed = 5", "disconnected for 6[0-9]% of the steps(?s).*jumps from 0 to 0.407", []judge.Kind{judge.Disconnection, assumed}},
		"a search in a split": {strings.Replace(maximize, "network.connected = true", "radio.power = 0.1", 1) + "maximize.width = 0.01; iterations = 2", "disconnected in 8 of 8 runs", []judge.Kind{judge.Disconnection, assumed}},
	} {
		t.Run(name, func(t *testing.T) {
			o := run(t, c.config)
			var kinds []judge.Kind
			for _, f := range o.findings() {
				kinds = append(kinds, f.Kind)
			}
			if !matches(c.says, o.text()) || !slices.Equal(kinds, c.kinds) {
				t.Errorf("got\n%s\nwant %q and the findings %v", o.text(), c.says, c.kinds)
			}
		})
	}
}

// Of 40 networks, a few take far longer to converge than the rest.
func TestAFewDeploymentsThatFailAreFound(t *testing.T) {
	o := run(t, "network.nodes = 40; network.connected = true; network.deployments = 40; estimator.beta = 0.8; record.samples = 1; links.p = 0.9; iterations = 300")
	if found := o.findings(); o.last(0, "relative_error") > 0.1 || len(found) == 0 || found[0].Kind != judge.Error {
		t.Errorf("the mean error is %v, and the judge says\n%s", o.last(0, "relative_error"), o.text())
	}
}

func TestTheLeastPowerThatIsNamedKeepsTheNetworkConnected(t *testing.T) {
	const text = control + "network.seed = 5"
	named := assignment.FindStringSubmatch(run(t, text).findings()[1].Text)
	if o := run(t, text, named[1]+"="+named[2]); named[1] != "radio.min_power" || o.last(0, "disconnected") > 0 {
		t.Errorf("with %s: %s", named[0], o.text())
	}
}

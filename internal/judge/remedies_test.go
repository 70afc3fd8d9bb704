package judge_test

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/internal/judge"
)

var assignment = regexp.MustCompile(`([a-z][a-z_.\d]*) = ("[a-z]+"|[-+.e\d]*\d)`)

// remedies returns, for each remedy that a finding spells out, its assignments.
func remedies(f judge.Finding) (all [][]string) {
	_, advice, _ := strings.Cut(f.Text, "probably because")
	for _, remedy := range strings.Split(advice, "; ")[1:] {
		var overrides []string
		for _, match := range assignment.FindAllStringSubmatch(remedy, -1) {
			overrides = append(overrides, match[1]+"="+match[2])
		}
		if overrides != nil {
			all = append(all, overrides)
		}
	}
	return all
}

// mostRounds is how many warnings a user may have to follow, one after the other.
const mostRounds = 3

// follow does what each remedy of a finding says, word for word. If a warning remains,
// it follows that one's first remedy. In the end there must be none, and the metrics
// that a user can read must be good.
func follow(t *testing.T, text string, f judge.Finding) {
	t.Helper()
	if len(remedies(f)) == 0 {
		t.Errorf("no remedy can be followed in %q", f.Text)
	}
	for _, overrides := range remedies(f) {
		o := run(t, text, overrides...)
		for round := 1; len(o.findings()) > 0; round++ {
			next := o.findings()[0]
			if round == mostRounds || next.Kind == judge.Assumptions {
				t.Fatalf("with %v there still is: %s", overrides, next.Text)
			}
			t.Logf("with %v: %s", overrides, next.Text)
			for _, override := range remedies(next)[0] {
				key, _, _ := strings.Cut(override, "=")
				overrides = append(slices.DeleteFunc(overrides, func(old string) bool { return strings.HasPrefix(old, key+"=") }), override)
			}
			o = run(t, text, overrides...)
		}
		t.Logf("with %v: %s", overrides, o.Summary)
		for i := range o.Table.Points {
			requireGood(t, o, i)
		}
	}
}

func requireGood(t *testing.T, o outcome, i int) {
	t.Helper()
	var good bool
	switch p := &o.Table.Points[i]; {
	case p.Find("share") != nil:
		good = o.last(i, "share") >= 0.9
	case p.Find("disconnected") != nil && strings.Contains(t.Name(), "drifting"):
		samples, distance := p.Find("exact").Samples, 0.0
		for _, s := range samples[len(samples)-10:] {
			distance += math.Abs(s.Mean/o.last(i, "target")-1) / 10
		}
		good = o.last(i, "disconnected") <= 0.01 && distance <= 0.2
	case p.Find("disconnected") != nil:
		good = o.last(i, "disconnected") <= 0.01 && o.last(i, "on_target") >= 0.95
	case len(o.Judgement.Points[i].Notes) > 0 && strings.Contains(o.Summary[0], "second half"): // it tracks
		good = o.last(i, "relative_error") <= 0.2
	default:
		good = o.last(i, "relative_error") <= 0.1
	}
	if !good {
		t.Errorf("the warning is gone, but the results are poor: %s", o.Summary)
	}
}

const (
	twenty   = "runs = 16; network.nodes = 20; network.connected = true; links.p = 0.8; "
	path     = `runs = 8; network.family = "path"; network.nodes = 30; links.p = 0.8; `
	phases   = "[[phase]]; start = 1500; links.p = 0.4"
	moving   = `runs = 8; network.nodes = 15; radio.power = 2; mobility.model = "waypoint"; mobility.interval = 5; `
	replay   = `network.trace = "log.csv"; network.step = 1; `
	control  = `experiment = "control"; runs = 8; network.nodes = 25; network.connected = true; links.p = 0.8; `
	maximize = `experiment = "maximize"; runs = 8; network.nodes = 30; network.area = 700; network.connected = true; links.model = "collision"; maximize.probe_iterations = 200; `

	counted  = `estimator.method = "counted"; `
	averaged = `estimator.method = "averaged"; `
	settled  = `control.method = "settled"; `
)

func TestEachRemedyMendsTheResults(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	for name, c := range map[string]struct {
		config string
		kind   judge.Kind
		cause  string
	}{
		"falling steps":       {path + "iterations = 500", judge.Error, "its vector has not converged"},
		"a large last step":   {twenty + "estimator.beta = 0; estimator.alpha0 = 1", judge.Error, "step is still large"},
		"a constant step":     {path + "estimator.gamma = 0; estimator.epsilon0 = 0.45; iterations = 4000", judge.Error, "keeps the vector noisy"},
		"deflation":           {path + "estimator.order = 3; iterations = 1000", judge.Error, "not converged[^\"]*$"},
		"early consensus":     {twenty + `estimator.method = "distributed"; network.area = 900; iterations = 1000`, judge.Error, "consensus runs stop"},
		"averaged, too early": {path + averaged + "iterations = 200", judge.Error, "λ₃ − λ₂ is small"},
		"short epochs":        {path + `estimator.method = "epochs"; iterations = 1000`, judge.Error, "epochs are still too short"},
		"a slow baseline":     {`network.nodes = 10; network.connected = true; links.p = 0.8; estimator.method = "yang"; iterations = 100`, judge.Error, "more rounds"},
		"a noisy baseline":    {`runs = 8; network.nodes = 10; network.connected = true; links.p = 0.3; estimator.method = "yang"`, judge.Error, "made for fixed links"},
		"an early flood":      {`runs = 8; network.family = "path"; network.nodes = 5; links.p = 0.4; estimator.method = "flooding"; iterations = 150`, judge.Error, "no estimator could"},
		"a rare link":         {`runs = 16; network.file = "bridge.csv"; ` + counted, judge.Error, "no estimator could"},
		"long bursts":         {twenty + counted + "links.burst = 200", judge.Error, "no estimator could"},
		"rare one-way links":  {`runs = 16; network.file = "bridge.csv"; links.one_way = true; ` + counted, judge.Error, "changed too few times"},
		"a rough stop":        {`runs = 32; network.file = "bridge.csv"; iterations = 20000; estimator.precision = 0.3; ` + counted, judge.Error, "stops early"},
		"a needless memory":   {twenty + counted + "estimator.memory = 3", judge.Error, "forgets steps"},
		"averaged, few draws": {`runs = 16; network.family = "path"; network.nodes = 3; links.p = 0.1; links.one_way = true; iterations = 300; ` + averaged, judge.Error, "too few draws"},
		"a split":             {`network.file = "split.csv"; links.p = 0.8; estimator.method = "epochs"`, judge.Error, "does not read 0"},
		"noise":               {twenty + averaged + "links.noise = 1", judge.Error, "distorted"},
		"few bits":            {`network.nodes = 20; network.connected = true; estimator.method = "flooding"; iterations = 300; links.bits = 2`, judge.Error, "distorted"},
		"bursts":              {twenty + averaged + "links.burst = 10; iterations = 5000", judge.Undercoverage, "have a memory"},

		"phases, falling steps": {twenty + "estimator.beta = 1; " + phases, judge.Error, "steps that fall"},
		"phases, slow steps":    {twenty + "estimator.gamma = 0; estimator.epsilon0 = 0.05; estimator.beta = 0; estimator.alpha0 = 0.001; " + phases, judge.Error, "small constant steps"},
		"phases, averaged":      {twenty + averaged + phases, judge.Error, "does not keep up"},
		"phases, no memory":     {twenty + counted + phases, judge.Error, "before the network changed"},
		"phases, long memory":   {twenty + counted + "estimator.memory = 1000; " + phases, judge.Error, "before the last change"},
		"motion, long memory":   {moving + counted + "links.p = 0.8; mobility.speed = 0.03; estimator.memory = 1000", judge.Error, "where the nodes were"},
		"motion, short memory":  {moving + counted + "mobility.speed = 0.002; estimator.memory = 1; links.p = 0.4", judge.Error, "holds too few steps"},
		"frequent failures":     {twenty + counted + "radio.power = 2; network.uptime = 40; network.downtime = 4; iterations = 300", judge.Error, "begin again"},
		"part of a recording":   {replay + counted + "iterations = 60", judge.Error, "weighs all steps"},
		"a recording, spi":      {replay + "iterations = 100", judge.Error, "weighs all steps"},
		"a recording's window":  {replay + counted + "network.window = 10; iterations = 100", judge.Error, "before the network changed"},
		"another window":        {replay + counted + "network.window = 10; estimator.memory = 60; iterations = 100", judge.Error, "counts other steps"},
		"failures, spi":         {`runs = 8; network.family = "ring"; network.nodes = 30; links.p = 0.8; [[phase]]; start = 1000; network.failed = ["1"]`, judge.Error, "starts again"},
		"fast tracks":           {`mobility.file = "tracks.csv"; mobility.step = 1; links.p = 0.8; iterations = 200; estimator.memory = 90; ` + counted, judge.Error, "where the nodes were"},

		"a misled controller": {control + "network.seed = 5", judge.Disconnection, `\(24\) acts`},
		"under packets":       {`experiment = "control"; network.positions = "line.csv"; radio.power = 4; links.model = "packet"; control.target = 0.6; control.mu = 5; control.warmup = 0; iterations = 1000`, judge.Disconnection, `\(24\) acts`},
		"a split start":       {`experiment = "control"; network.positions = "line.csv"; radio.power = 0.5; control.target = 0.6; ` + counted + settled, judge.Disconnection, "first power"},
		"a low limit":         {control + counted + settled + "control.target = 6; radio.max_power = 1.5", judge.Shortfall, "the most power"},
		"a high limit":        {control + counted + settled + "radio.power = 3; radio.min_power = 2", judge.Shortfall, "the least power"},
		"a long search":       {control + averaged + settled + "control.target = 6; control.window = 300; iterations = 900", judge.Shortfall, "has not ended"},
		"a short run":         {control + counted + settled + "control.target = 4; iterations = 1000", judge.Shortfall, "has not ended"},
		"a blind estimator":   {control + settled + `estimator.method = "epochs"; control.window = 200; iterations = 10000`, judge.Disconnection, "cannot see a split"},
		"a short window":      {control + counted + settled + "control.target = 0.6; control.window = 3; iterations = 60", judge.Shortfall, "too few draws"},
		"a change splits":     {control + counted + settled + "radio.power = 2; [[phase]]; start = 2500; radio.threshold = 0.014", judge.Disconnection, "keeps no margin"},
		"a drifting target":   {control + counted + settled + `control.target = 2; mobility.model = "waypoint"; mobility.interval = 20; mobility.speed = 0.01; iterations = 2400; control.window = 400; network.seed = 2; record.samples = 40`, judge.Shortfall, "within a window"},

		"a short search":  {maximize + averaged + `maximize.method = "log"; radio.power = 5; iterations = 3`, judge.Shortfall, "has not ended"},
		"a linear search": {maximize + "radio.power = 5; maximize.gain = 0.01", judge.Shortfall, "do not suit"},
	} {
		t.Run(name, func(t *testing.T) {
			o := run(t, c.config)
			found := o.findings()
			if len(found) == 0 || found[0].Kind != c.kind || !matches("because .*"+c.cause, found[0].Text) {
				t.Fatalf("got %q after %q, want a finding of %s because of %q", found, o.Summary, c.kind, c.cause)
			}
			follow(t, c.config, found[0])
		})
	}
}

// Each of these configs once ended far from the exact value with no warning, or with
// advice that did not help.
func TestQuietCasesEndRightOrWarned(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	paths, _ := filepath.Glob("testdata/quiet/*.toml")
	if len(paths) == 0 {
		t.Fatal("there are no cases")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			text := "record.samples = 1; " + string(data) // counted solves at each
			o := run(t, text)
			var measured []judge.Finding
			for i, verdict := range o.Judgement.Points {
				if len(verdict.Findings) == 0 || verdict.Findings[0].Kind == judge.Assumptions {
					requireGood(t, o, i)
				} else {
					measured = append(measured, verdict.Findings[0])
				}
			}
			if len(measured) > 0 {
				first, _, _ := strings.Cut(measured[0].Text, "; or ") // the others are slow here
				follow(t, text, judge.Finding{Text: first})
			}
		})
	}
}

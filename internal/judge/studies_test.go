package judge_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/fiedler/fiedler/internal/judge"
)

// The studies behind the figures in docs/counted.md and docs/warnings.md. They are small
// unless FIEDLER_STUDIES is set; then -v prints those figures.
var full = os.Getenv("FIEDLER_STUDIES") != ""

func size[T any](small, large T) T {
	if full {
		return large
	}
	return small
}

func study(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it takes seconds")
	}
}

func random(nodes int) string {
	return fmt.Sprintf("network.nodes = %d; network.connected = true; ", nodes)
}

func file(name string) string { return fmt.Sprintf("network.file = %q; ", name) }

// tally counts points by how they ended and whether they were warned of.
type tally struct{ points, off, offAndQuiet, right, rightAndWarned, between, betweenAndWarned int }

// add takes points of one run each. It goes by the metrics in the CSV, and not by what the judge reads.
func (n *tally) add(t *testing.T, o outcome) {
	t.Helper()
	for i, verdict := range o.Judgement.Points {
		p := &o.Table.Points[i]
		relative, warned := o.last(i, "relative_error"), len(verdict.Findings) > 0 || p.Diverged > 0
		if exact := o.last(i, "exact"); exact > 0 { // where each node has its own estimate, all must be right
			relative = math.Sqrt(o.last(i, "mse")) / exact
		}
		covered := p.Find("coverage") == nil || o.last(i, "coverage") >= 0.9
		switch n.points++; {
		case !(relative <= 0.1):
			// A warning from the settings could be silenced, so it does not count.
			if n.off++; p.Diverged == 0 && !slices.ContainsFunc(verdict.Findings, func(f judge.Finding) bool { return f.Kind == judge.Error }) {
				n.offAndQuiet++
				t.Errorf("at %s the error is %.3g, with only %q", o.Name(i), relative, verdict.Findings)
			}
		case relative <= 0.01 && covered:
			if n.right++; warned {
				n.rightAndWarned++
				t.Errorf("at %s the error is %.3g, but: %q", o.Name(i), relative, verdict.Findings)
			}
		default:
			if n.between++; warned {
				n.betweenAndWarned++
			}
		}
	}
}

func TestStudyNoPoorRunIsQuietAndNoGoodOneWarnedOf(t *testing.T) {
	study(t)
	const (
		cheap     = `"estimator.method" = ["spi", "averaged", "epochs", "counted"]; `
		costly    = `"estimator.method" = ["distributed", "yang", "kempe", "flooding"]; `
		generated = `links.p = 0.8; network.connected = true; [sweep]; "network.family" = ["ring", "grid", "geometric", "erdos_renyi"]; `
	)
	configs := map[string]string{
		"generated":        generated + cheap + size(`"network.nodes" = [20, 64]`, `"network.nodes" = [20, 50, 100, 300, 1000, 2000]; seed = [1, 2]`),
		"generated costly": generated + costly + size(`"network.nodes" = [9]`, `"network.nodes" = [20, 50]`),
	}
	for _, name := range size([]string{"karate.mtx"}, []string{
		"karate.mtx", "intel-connectivity.txt", "grenoble.k7.gz", "jagmesh7.mtx", "got-edges.csv", "WTN.csv", "Geant2012.graphml",
		"ninux-roma-netjson.json", "out.opsahl-powergrid",
	}) {
		configs[name] = file(name) + "links.p = 0.8; [sweep]; " + cheap
	}
	var n tally
	for name, text := range configs {
		t.Run(name, func(t *testing.T) { n.add(t, run(t, "record.samples = 1; "+text)) })
	}
	if t.Logf("%+v", n); n.off == 0 || n.right == 0 {
		t.Error("the family lacks poor runs or good ones")
	}
}

func TestStudyInBurstsEveryEstimatorHoldsOrIsWarnedOf(t *testing.T) {
	study(t)
	text := fmt.Sprintf("%slinks.p = 0.7; links.burst = 20; record.samples = 1; runs = %d; [sweep]; ", random(size(12, 40)), size(16, 64))
	o := run(t, text+`"estimator.method" = `+size(`["spi", "averaged", "epochs", "counted"]`,
		`["spi", "distributed", "averaged", "epochs", "counted", "yang", "kempe", "flooding"]`))
	for i, verdict := range o.Judgement.Points {
		relative, covers := o.last(i, "relative_error"), math.NaN()
		if o.Table.Points[i].Find("coverage") != nil {
			covers = o.last(i, "coverage")
		}
		var kinds []judge.Kind
		for _, f := range verdict.Findings {
			kinds = append(kinds, f.Kind)
		}
		t.Logf("%s: relative error %.3f, coverage %.2f, warned of %v", o.Name(i), relative, covers, kinds)
		if relative > 0.1 && !slices.Contains(kinds, judge.Error) || covers < 0.7 && !slices.Contains(kinds, judge.Undercoverage) {
			t.Error("that is too quiet")
		}
	}
}

func TestStudyAveragedRunsThatStopHoldTheExactValue(t *testing.T) {
	study(t)
	o := run(t, averaged+"links.p = 0.8; iterations = 20000; estimator.precision = 0.02; record.runs = true; record.samples = 1; network.connected = true; "+
		size("runs = 16; ", "runs = 64; ")+`[sweep]; "network.family" = ["ring", "grid", "geometric", "erdos_renyi"]; `+
		size(`"network.nodes" = [20]`, `"network.nodes" = [20, 50, 100, 300, 1000]`))
	var runs, stopped, held int
	for i := range o.Table.Points {
		p, stoppedHere, heldHere := &o.Table.Points[i], 0, 0
		for r, unfinished := range p.Find("unfinished").Runs {
			if runs++; unfinished == 0 {
				stoppedHere, heldHere = stoppedHere+1, heldHere+int(p.Find("coverage").Runs[r])
			}
		}
		t.Logf("%s: %d stop, and %d hold", o.Name(i), stoppedHere, heldHere)
		stopped, held = stopped+stoppedHere, held+heldHere
	}
	if t.Logf("of %d runs, %d stop, and %d hold", runs, stopped, held); stopped == 0 || float64(held) < 0.9*float64(stopped) {
		t.Error("want at least 90% of those that stop")
	}
}

func TestStudySettledWithCountedIsOnTargetAndNeverDisconnected(t *testing.T) {
	study(t)
	o := run(t, `experiment = "control"; runs = 8; record.samples = 1; network.connected = true; `+counted+settled+
		size(`network.deployments = 10; [sweep]; "network.nodes" = [25]; "links.p" = [0.8]`,
			`network.deployments = 100; [sweep]; "network.nodes" = [25, 100]; "links.p" = [1, 0.8, 0.5]`))
	for i := range o.Table.Points {
		onTarget, disconnected := o.last(i, "on_target"), o.last(i, "disconnected")
		if t.Logf("%s: on target %.4f, disconnected %v", o.Name(i), onTarget, disconnected); onTarget < 0.95 || disconnected > 0 {
			t.Error("want at least 95% on target, and no split")
		}
	}
	if found := o.findings(); len(found) > 0 {
		t.Errorf("good results are warned of: %q", found)
	}
}

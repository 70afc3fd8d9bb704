package figure

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// mostCurves is far more than anyone can tell apart. It bounds the time to draw.
const mostCurves = 1000

// Validate returns the reasons why p could not show results of the same shape as
// t, whose means may all be 0. Each problem's Key is the TOML name of a field of
// p. Name and the fields' choices are left to the caller.
func (p Plot) Validate(t *results.Table) []setting.Problem {
	v := validator{Plot: p, selection: newSelection(t, p.Where)}
	v.checkFields()
	v.checkRanges()
	v.checkMarks()
	if p.Panels != nil || len(t.Points) == 0 || !v.checkWhere() {
		return v.problems
	}
	panels := p.divide(v.selection)
	if p.PanelBy != "" && v.key(p.PanelBy) < 0 {
		v.fail("panel_by", "%q is not a swept key; %s", p.PanelBy, v.keyAdvice(p.PanelBy))
	} else if len(panels) > chart.MaxPanels {
		v.fail("panel_by", "the figure would have %d panels, and the limit is %d; select fewer with where", len(panels), chart.MaxPanels)
	}
	before := len(v.problems)
	for _, v.selection = range panels {
		v.Plot = p.completed(v.selection)
		switch p.Type {
		case Network:
			v.checkOneNetwork()
		case HeatMap:
			v.checkHeatMap()
		default:
			v.checkLines()
		}
		if len(v.problems) > before { // the other panels would only repeat it
			break
		}
	}
	return v.problems
}

type validator struct {
	Plot
	selection
	problems []setting.Problem
}

func (v *validator) fail(field, format string, args ...any) {
	v.problems = append(v.problems, setting.Problem{Key: field, Message: fmt.Sprintf(format, args...)})
}

// checkWhere reports whether any point is left to draw.
func (v *validator) checkWhere() bool {
	for _, name := range slices.Sorted(maps.Keys(v.Where)) {
		if v.key(name) < 0 {
			v.fail("where", "%q is not a swept key; %s", name, v.keyAdvice(name))
			return false
		}
	}
	if len(v.points) == 0 {
		v.fail("where", "no point of the sweep has these values together; choose others")
	}
	return len(v.points) > 0
}

func (v *validator) checkOneNetwork() {
	shaping := slices.DeleteFunc(v.free(), func(k int) bool {
		table, _, _ := strings.Cut(v.keys[k].Name, ".")
		return table != "network" && table != "radio" && table != "links"
	})
	if free := v.telling(shaping); len(free) > 0 {
		v.fail("where", "a network plot shows one network, and there are %d; choose one, as in %s", len(v.split(free)), v.whereExample(free))
	}
}

func (v *validator) checkHeatMap() {
	v.checkMetrics("z", v.Z)
	if len(v.Y) > 1 {
		v.fail("y", "a heat map takes one swept key here; name the metric in z")
		return
	}
	x, y := v.key(v.X), v.key(v.Y[0])
	const needsTwo = "a heat map needs two swept keys that are not paired; add one to [sweep], or draw lines"
	switch {
	case v.X == "":
		v.fail("x", needsTwo)
	case x < 0:
		v.fail("x", "%q is not a swept key; %s", v.X, v.keyAdvice(v.X))
	case v.Y[0] == "":
		v.fail("y", needsTwo)
	case y < 0 && v.metric(v.Y[0]) != nil:
		v.fail("y", "in a heat map y is a swept key; write z = %q for the metric", v.Y[0])
	case y < 0:
		v.fail("y", "%q is not a swept key; %s", v.Y[0], v.keyAdvice(v.Y[0]))
	case x == y:
		v.fail("y", "is the same key as x; choose another swept key")
	case len(v.free(x, y)) > 0:
		v.fail("where", "each cell would hold several points; fix the other swept keys, as in %s", v.whereExample(v.telling(v.free(x, y))))
	}
}

func (v *validator) checkLines() {
	before := len(v.problems)
	v.checkMetrics("y", v.Y...)
	v.checkMetrics("reference", v.Reference...)
	if n := len(v.ReferenceLabel); n > 0 && n != len(v.Reference) {
		v.fail("reference_label", "has %d entries, and reference has %d; give one for each", n, len(v.Reference))
	}
	if v.ofRuns() {
		v.checkRuns()
	} else {
		v.checkX()
	}
	for _, name := range unknownPlaceholders(strings.Join(v.Label, " "), v.selection) {
		v.fail("label", "{%s} is neither a swept key nor a metric; %s", name, setting.Advice(name, append(setting.Names(v.keys), v.metricNames()...)))
	}
	if len(v.problems) > before {
		return
	}
	n := len(v.split(v.curveKeys(v.Plot)))
	if n == 1 {
		n = max(len(v.Y), 1)
	}
	if len(v.Label) > 1 && len(v.Label) != n {
		v.fail("label", "has %d entries, and the plot has %d curves; give one for each in the sweep's order, or one for all", len(v.Label), n)
	}
	if n > mostCurves {
		v.fail("where", "the plot would have %d curves, and the limit is %d; select fewer with where, put a swept key on x, or draw a heat map", n, mostCurves)
	}
}

func (v *validator) checkRuns() {
	field, metrics := "y", v.Y
	switch {
	case v.Type == CDF && v.key(v.X) >= 0:
		v.fail("x", "%q is a swept key, and a cdf has a metric on x; name one, such as %q", v.X, v.runMetric())
	case v.Type == CDF:
		field, metrics = "x", []string{v.X}
		v.checkMetrics(field, v.X)
	case len(v.Y) > 1:
		v.fail(field, "a box plot shows one metric; give each its own plot, and join those as panels")
	case v.X != "" && v.key(v.X) < 0:
		v.fail("x", "%q is not a swept key; %s", v.X, v.keyAdvice(v.X))
	}
	for _, p := range v.points {
		if slices.ContainsFunc(p.Series, func(s results.Series) bool { return s.Runs == nil && slices.Contains(metrics, s.Metric.Name) }) {
			v.fail("type", "a %s plot needs the value of each run; set record.runs = true", v.Type)
			return
		}
	}
}

func (v *validator) checkX() {
	switch k := v.key(v.X); {
	case v.X == Iteration && !v.traced(v.metricNames()...):
		v.fail("x", "this experiment has no iterations; %s", v.keyAdvice(""))
	case k >= 0 && !v.quantity(k):
		const noScale = "does not apply, since the values of %s are not on a scale; remove it"
		if v.XScale == logScale {
			v.fail("xscale", noScale, v.X)
		}
		if v.XLine != nil {
			v.fail("xline", noScale, v.X)
		}
		if v.XSpan != nil {
			v.fail("xspan", noScale, v.X)
		}
		if v.XMin != nil {
			v.fail("xmin", noScale, v.X)
		}
		if v.XMax != nil {
			v.fail("xmax", noScale, v.X)
		}
	case k < 0 && isKey(v.X) && v.X != Iteration+"s": // that one is more likely a slip
		v.fail("x", "%q is not a swept key; %s", v.X, v.keyAdvice(v.X))
	case k < 0 && v.X != "" && v.X != Iteration && v.metric(v.X) == nil:
		v.fail("x", "%q is not the iteration, a swept key or a metric; %s", v.X, setting.Advice(v.X, slices.Concat([]string{Iteration}, setting.Names(v.keys), v.metricNames())))
	}
}

func (v *validator) checkMetrics(field string, names ...string) {
	for i, name := range names {
		switch {
		case v.metric(name) == nil && field == "y" && v.key(name) >= 0:
			v.fail(field, `%q is a swept key, not a metric; put it on x, or set type = "heatmap"`, name)
		case v.metric(name) == nil && isMetric(name):
			v.fail(field, "%q is not recorded with these settings; use %s, or see `runexp keys` for what records it", name, setting.List(v.metricNames(), "or"))
		case v.metric(name) == nil:
			v.fail(field, "%q is not a metric of this config; %s", name, setting.Advice(name, v.metricNames()))
		case slices.Contains(names[:i], name):
			v.fail(field, "%q is listed twice; remove one", name)
		}
	}
}

func (v *validator) keyAdvice(word string) string {
	switch {
	case isKey(word):
		return "add it to [sweep]"
	case len(v.keys) == 0:
		return "add a key to [sweep], and use that"
	}
	return setting.Advice(word, setting.Names(v.keys))
}

func isKey(name string) bool { return slices.Contains(setting.Names(experiments.AllKeys()), name) }

func isMetric(name string) bool {
	return slices.ContainsFunc(experiments.AllMetrics(), func(m *experiments.Metric) bool { return m.Name == name })
}

// whereExample returns a where that holds the keys at their first values.
func (v *validator) whereExample(keys []int) string {
	text := "where = {"
	for i, k := range keys {
		if i > 0 {
			text += ","
		}
		text += fmt.Sprintf(" %q = %s", v.keys[k].Name, v.keys[k].Literal(v.points[0].Values[k]))
	}
	return text + " }"
}

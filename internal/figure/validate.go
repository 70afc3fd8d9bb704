package figure

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/chart/mathtext"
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
	v.checkTexts()
	v.checkRanges()
	if len(t.Points) == 0 || !v.checkWhere() {
		return v.problems
	}
	v.Plot = p.completed(v.selection)
	switch p.Type {
	case Network:
		v.checkOneNetwork()
	case HeatMap:
		v.checkHeatMap()
	default:
		v.checkLines()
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

// checkFields refuses the fields that the type of plot would ignore.
func (v *validator) checkFields() {
	lines, heatMap := v.Type != HeatMap && v.Type != Network, v.Type == HeatMap
	for _, f := range []struct {
		name        string
		set, useful bool
	}{
		{"x", v.X != "", lines || heatMap}, {"y", v.Y != nil, lines || heatMap}, {"z", v.Z != "", heatMap},
		{"reference", v.Reference != nil, lines}, {"reference_label", v.ReferenceLabel != nil, lines}, {"label", v.Label != "", lines},
		{"xlabel", v.XLabel != "", lines || heatMap}, {"ylabel", v.YLabel != "", lines || heatMap}, {"zlabel", v.ZLabel != "", !lines},
		{"xscale", v.XScale == logScale, lines}, {"yscale", v.YScale == logScale, lines}, {"zscale", v.ZScale == logScale, heatMap},
		{"xmin", v.XMin != nil, lines}, {"xmax", v.XMax != nil, lines}, {"ymin", v.YMin != nil, lines}, {"ymax", v.YMax != nil, lines},
		{"zmin", v.ZMin != nil, heatMap}, {"zmax", v.ZMax != nil, heatMap},
		{"legend", v.Legend != "" && v.Legend != "auto", lines}, {"band", v.Band != nil && !*v.Band, lines},
	} {
		switch {
		case !f.set || f.useful:
		case lines:
			v.fail(f.name, `does not apply to a plot of lines; remove it, or set type = "heatmap"`)
		default:
			v.fail(f.name, "does not apply to a plot of type %q; remove it", v.Type)
		}
	}
}

func (v *validator) checkTexts() {
	for _, f := range [][2]string{
		{"title", v.Title}, {"caption", v.Caption}, {"label", v.Label}, {"reference_label", strings.Join(v.ReferenceLabel, " ")},
		{"xlabel", v.XLabel}, {"ylabel", v.YLabel}, {"zlabel", v.ZLabel},
	} {
		if err := mathtext.Check(f[1]); err != nil {
			v.fail(f[0], "%v", err)
		}
	}
}

func (v *validator) checkRanges() {
	for _, a := range []struct {
		name, scale string
		low, high   *float64
	}{{"x", v.XScale, v.XMin, v.XMax}, {"y", v.YScale, v.YMin, v.YMax}, {"z", v.ZScale, v.ZMin, v.ZMax}} {
		const notPositive = "%g is not on a log scale; use a value above 0, or remove it"
		switch {
		case a.scale == logScale && a.low != nil && *a.low <= 0:
			v.fail(a.name+"min", notPositive, *a.low)
		case a.scale == logScale && a.high != nil && *a.high <= 0:
			v.fail(a.name+"max", notPositive, *a.high)
		case a.low != nil && a.high != nil && *a.low >= *a.high:
			v.fail(a.name+"max", "%g is not above %smin = %g; raise it, or swap the two", *a.high, a.name, *a.low)
		}
	}
	v.checkSize("width", v.Width, chart.MinWidth)
	v.checkSize("height", v.Height, chart.MinHeight)
}

func (v *validator) checkSize(field string, inches *float64, least float64) {
	if inches != nil && (*inches < least || *inches > chart.MaxSize) {
		v.fail(field, "%g is out of range; give inches, from %g to %d", *inches, least, chart.MaxSize)
	}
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
	v.checkX()
	for _, name := range unknownPlaceholders(v.Label, v.selection) {
		v.fail("label", "{%s} is neither a swept key nor a metric; %s", name, setting.Advice(name, append(setting.Names(v.keys), v.metricNames()...)))
	}
	if len(v.problems) > before {
		return
	}
	if n := len(v.split(v.curveKeys(v.Plot))); n > mostCurves {
		v.fail("where", "the plot would have %d curves, and the limit is %d; select fewer with where, put a swept key on x, or draw a heat map", n, mostCurves)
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

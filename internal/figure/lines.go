package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/setting"
)

const logScale = "log"

// linesDrawing builds a chart of curves.
type linesDrawing struct {
	*drawing
	chart   *chart.Lines
	sampler *sampler
	names   namer
	groups  []selection // those with something to draw; one series each
}

func (d *drawing) lines() *Figure {
	l := linesDrawing{drawing: d, sampler: newSampler(d.Plot, d.selection), names: newNamer(d.selection)}
	l.chart = &chart.Lines{
		X: l.xAxis(), Place: chart.Place(d.Legend), Transient: l.sampler.trace,
		Y: chart.Axis{Label: cmp.Or(d.YLabel, d.metricsLabel(d.Y)), Log: d.YScale == logScale, Min: d.YMin, Max: d.YMax},
	}
	l.addCurves()
	description := l.description()
	for kind, metric := range d.Reference {
		l.addReference(kind, metric)
	}
	l.spanLevels()
	l.checkAxis("x", &l.chart.X, func(c chart.Curve) []float64 { return c.X })
	l.checkAxis("y", &l.chart.Y, func(c chart.Curve) []float64 { return c.Y })
	l.chart.Page = d.page(description)
	return d.figure(l.chart, l.chart.Page)
}

func (l *linesDrawing) xAxis() chart.Axis {
	a := chart.Axis{Log: l.XScale == logScale, Min: l.XMin, Max: l.XMax}
	switch key := l.key(l.X); {
	case l.X == "": // a single point, with nothing swept
		a = chart.Axis{Categories: []string{""}}
	case l.X == Iteration:
		a.Label, a.Integer = "Iteration", true
	case key >= 0:
		a.Label, a.Integer = keyLabel(l.keys[key]), l.keys[key].Type == setting.Int
		if !l.keys[key].Numeric() {
			a.Categories = l.names.categories(l.selection, key)
		}
	default:
		a.Label = l.metricsLabel([]string{l.X})
	}
	a.Label = cmp.Or(l.XLabel, a.Label)
	return a
}

// addCurves makes a series of each group, in which the first metric leads and
// the others are its companions. With only one group, each metric is a series.
func (l *linesDrawing) addCurves() {
	keys := l.curveKeys(l.Plot)
	groups, named := l.split(keys), l.telling(keys)
	idle, seen := l.idle(named), map[string]bool{}
	for _, g := range groups {
		active := slices.DeleteFunc(slices.Clone(named), func(k int) bool { return idle[keyAt{k, g.points[0]}] })
		label := cmp.Or(l.names.fill(l.Label, g), l.names.describe(g, active))
		if len(active) < len(named) && seen[label] {
			continue
		}
		seen[label] = true
		series, drawn := len(l.groups), false
		for i, metric := range l.Y {
			style := chart.Style{Series: series}
			if len(groups) == 1 {
				style.Series = i
			} else if i > 0 {
				style.Role, style.Kind = chart.Companion, i-1
			}
			drawn = l.addCurve(g, metric, style) || drawn
		}
		if !drawn {
			continue
		}
		l.groups = append(l.groups, g)
		if len(groups) > 1 || len(l.Y) == 1 {
			l.addEntry(chart.Style{Series: series}, label)
		}
	}
	if len(l.Y) > 1 || len(l.chart.Legend) == 0 && len(l.Reference) > 0 {
		l.addMetricEntries(len(groups) == 1)
	}
}

func (l *linesDrawing) addCurve(g selection, metric string, style chart.Style) bool {
	c := l.sampler.curve(g, metric)
	if len(c.Y) == 0 {
		return false
	}
	if c.Style = style; l.Band != nil && !*l.Band {
		c.Spread = nil
	}
	l.chart.Curves = append(l.chart.Curves, c)
	return true
}

func (l *linesDrawing) addEntry(style chart.Style, label string) {
	if label != "" {
		l.chart.Legend = append(l.chart.Legend, chart.Entry{Style: style, Label: label})
	}
}

func (l *linesDrawing) addMetricEntries(ownSeries bool) {
	for i, metric := range l.Y {
		style, label := chart.Style{Series: chart.Shared}, metricEntry(l.metric(metric))
		if ownSeries {
			style.Series = i
		} else if i > 0 {
			style.Role, style.Kind = chart.Companion, i-1
		}
		if ownSeries && l.Label != "" {
			label += ", " + l.names.fill(l.Label, l.selection)
		}
		l.addEntry(style, label)
	}
}

// addReference draws each distinct curve of the metric once.
func (l *linesDrawing) addReference(kind int, metric string) {
	var curves []chart.Curve
	for series, g := range l.groups {
		c := levelled(l.sampler.curve(g, metric))
		c.Style = chart.Style{Series: series, Role: chart.Reference, Kind: kind}
		if len(c.Y) > 0 && !slices.ContainsFunc(curves, func(other chart.Curve) bool { return sameCurve(c, other) }) {
			curves = append(curves, c)
		}
	}
	if len(curves) == 1 {
		curves[0].Series = chart.Shared
	}
	label := metricEntry(l.metric(metric))
	if kind < len(l.ReferenceLabel) {
		label = l.ReferenceLabel[kind]
	}
	if len(curves) > 0 {
		l.chart.Curves = append(l.chart.Curves, curves...)
		l.addEntry(chart.Style{Series: chart.Shared, Role: chart.Reference, Kind: kind}, label)
	}
}

// spanLevels gives the axis the length of the runs if no curve has one.
func (l *linesDrawing) spanLevels() {
	if l.X != Iteration || slices.ContainsFunc(l.chart.Curves, func(c chart.Curve) bool { return c.X != nil }) {
		return
	}
	last := 1.0
	for _, p := range l.points {
		for _, series := range p.Series {
			if len(series.Samples) > 0 {
				last = max(last, float64(series.Last().Iteration))
			}
		}
	}
	l.chart.X.Max = cmp.Or(l.XMax, &last)
}

// checkAxis warns of the values that an axis cannot show.
func (l *linesDrawing) checkAxis(name string, a *chart.Axis, of func(chart.Curve) []float64) {
	var values []float64
	for _, c := range l.chart.Curves {
		values = append(values, of(c)...)
	}
	if name == "x" && l.sampler.trace && a.Log { // every trace starts at 0, which is no news
		values = slices.DeleteFunc(values, func(x float64) bool { return x == 0 })
	}
	l.checkValues(name, a, values)
}

// checkValues makes the scale linear if a log scale would be empty.
func (d *drawing) checkValues(name string, a *chart.Axis, values []float64) {
	var finite, positive, inside int
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			continue
		}
		finite++
		if v > 0 {
			positive++
		}
		if (a.Min == nil || v >= *a.Min) && (a.Max == nil || v <= *a.Max) {
			inside++
		}
	}
	switch {
	case finite == 0 && name != "x":
		d.warn("%s is empty, since no run gave a value", d.subject())
	case finite == 0:
	case a.Log && positive == 0:
		a.Log, a.Min, a.Max = false, nil, nil
		d.warn("%s has no %s value above 0, so that scale is linear; remove %[2]sscale", d.subject(), name)
	case inside == 0:
		d.warn("%s has no value between %smin and %[2]smax; widen or remove them", d.subject(), name)
	case a.Log && positive < finite:
		fate := map[string]string{"x": "are left out", "y": "are arrows at the lower edge", "z": "have the lowest colour"}[name]
		d.warn("in %s, %s values of 0 or less (%d of %d) %s; remove %[2]sscale to place them", d.subject(), name, finite-positive, finite, fate)
	}
}

func (d *drawing) subject() string {
	if d.Name == "" {
		return "the plot"
	}
	return "plot " + d.Name
}

// description is the default caption. It comes before the references are
// sampled, since their runs are not those of the curves.
func (l *linesDrawing) description() string {
	text := l.chart.Y.Label
	if l.chart.X.Label != "" {
		text += " against " + inSentence(l.chart.X.Label)
	}
	if !l.sampler.trace && l.traced(l.Y...) {
		text += ", at the last iteration"
	}
	text += "." + runsText(l.sampler.leastRuns, l.sampler.mostRuns)
	banded := func(c chart.Curve) bool { return len(c.Spread) > 0 && slices.Max(c.Spread) > 0 }
	if slices.ContainsFunc(l.chart.Curves, banded) {
		text = text[:len(text)-1] + ", with 95% intervals."
	}
	return text
}

func runsText(least, most int) string {
	switch {
	case most <= 1:
		return ""
	case least == most:
		return fmt.Sprintf(" Means of %d runs.", most)
	}
	return fmt.Sprintf(" Means of %d to %d runs.", least, most)
}

package figure

import (
	"cmp"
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
	groups  []selection // those with something to draw
	series  []int       // of each group
}

func (d *drawing) lines() *Figure {
	l := linesDrawing{drawing: d, sampler: newSampler(d), names: newNamer(d.selection)}
	l.chart = &chart.Lines{
		X: l.xAxis(), Place: chart.Place(d.Legend), Transient: l.sampler.trace, Steps: d.Type == CDF,
		Y: chart.Axis{Label: cmp.Or(d.YLabel, d.metricsLabel(d.Y)), Log: d.YScale == logScale, Min: d.YMin, Max: d.YMax},
	}
	if d.Type == CDF {
		l.Y, l.chart.Y.Label = []string{d.X}, cmp.Or(d.YLabel, "Share of the runs")
	}
	for _, list := range d.markLists() {
		l.chart.Marks = append(l.chart.Marks, list.marks()...)
	}
	l.addCurves()
	// The caption comes before the references, whose runs are not those of the curves.
	banded := slices.ContainsFunc(l.chart.Curves, func(c chart.Curve) bool { return len(c.Spread) > 0 && slices.Max(c.Spread) > 0 })
	caption := d.caption(l.chart.Y.Label, []string{l.chart.X.Label}, !l.sampler.trace && d.traced(d.Y...))
	caption += l.sampler.taken.sentence(banded) + d.divergence()
	if d.ofRuns() {
		caption = l.runsCaption()
	}
	for kind, metric := range d.Reference {
		l.addReference(kind, metric)
	}
	l.spanLevels()
	l.checkAxis("x", &l.chart.X, func(c chart.Curve) []float64 { return c.X })
	l.checkAxis("y", &l.chart.Y, func(c chart.Curve) []float64 { return c.Y })
	l.chart.Page = d.page(caption)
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
		if l.sampler.categories != nil {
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
	for n, g := range groups {
		active := slices.DeleteFunc(slices.Clone(named), func(k int) bool { return idle[keyAt{k, g.points[0]}] })
		label := cmp.Or(l.label(n, g), l.names.describe(g, active))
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
		l.groups, l.series = append(l.groups, g), append(l.series, series)
		if label != "" && g.diverged() > 0 {
			label += " (runs diverged)"
		}
		if len(groups) > 1 || len(l.Y) == 1 {
			l.addEntry(chart.Style{Series: series}, label)
		}
	}
	if len(named) == 2 && len(l.groups) == len(groups) {
		l.cross(named[0], named[1])
	}
	if len(l.Y) > 1 || len(l.chart.Legend) == 0 && len(l.Reference) > 0 {
		l.addMetricEntries(len(groups) == 1)
	}
}

// label returns the plot's own name for curve n, which shows g, or "".
func (l *linesDrawing) label(n int, g selection) string {
	if l.Label == nil {
		return ""
	}
	return l.names.fill(l.Label[min(n, len(l.Label)-1)], g)
}

// cross restyles more curves than there are colours, if they are a grid of two
// keys: the one with more values takes the colours, and the other the dashes.
func (l *linesDrawing) cross(colour, dash int) {
	if len(l.values(dash)) > len(l.values(colour)) {
		colour, dash = dash, colour
	}
	colours, dashes := l.split([]int{colour}), l.split([]int{dash})
	if len(l.groups) <= chart.Colours || len(dashes) > chart.Variants || len(l.groups) != len(colours)*len(dashes) ||
		len(l.Y) > 1 || l.Label != nil || l.chart.X.Categories != nil || l.diverged() > 0 {
		return
	}
	for i, g := range l.groups {
		among := func(groups []selection, key int) int {
			return slices.IndexFunc(groups, func(h selection) bool { return h.points[0].Values[key] == g.points[0].Values[key] })
		}
		l.series[i] = among(colours, colour)
		l.chart.Curves[i].Style = chart.Style{Series: l.series[i], Variant: among(dashes, dash)}
	}
	l.chart.Legend = nil
	for i, g := range colours {
		l.addEntry(chart.Style{Series: i}, l.names.describe(g, []int{colour}))
	}
	for i, g := range dashes {
		l.addEntry(chart.Style{Series: chart.Shared, Variant: i}, l.names.describe(g, []int{dash}))
	}
}

func (l *linesDrawing) addCurve(g selection, metric string, style chart.Style) bool {
	var c chart.Curve
	switch l.Type {
	case Box:
		return l.addBoxes(g, metric, style.Series)
	case CDF:
		c = l.sampler.distribution(g.points[0], metric)
	default:
		c = l.sampler.curve(g, metric)
	}
	if len(c.Y) == 0 && (l.Type != CDF || g.metric(metric) == nil) { // a point whose runs all diverged stays in the legend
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
		if ownSeries && len(l.Label) > 1 {
			label = l.label(i, l.selection)
		} else if ownSeries && l.Label != nil {
			label += ", " + l.label(i, l.selection)
		}
		l.addEntry(style, label)
	}
}

// addReference draws each distinct curve of the metric once.
func (l *linesDrawing) addReference(kind int, metric string) {
	var curves []chart.Curve
	for i, g := range l.groups {
		c := levelled(l.sampler.curve(g, metric))
		c.Style = chart.Style{Series: l.series[i], Role: chart.Reference, Kind: kind}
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

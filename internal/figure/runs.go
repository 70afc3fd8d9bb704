package figure

import (
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/results"
)

// ofRuns reports whether p shows the last value of each run, and not means.
func (p Plot) ofRuns() bool { return p.Type == CDF || p.Type == Box }

// runs returns a metric's finite values at p, rising, and the number of all runs.
func (m *sampler) runs(p *results.Point, metric string) (values []float64, all int) {
	series := p.Find(metric)
	if series == nil {
		return nil, 0
	}
	values = slices.DeleteFunc(slices.Clone(series.Runs), func(v float64) bool { return !finite(v) })
	slices.Sort(values)
	m.taken.add(len(series.Runs), m.deployments(p))
	m.missing += len(series.Runs) - len(values)
	return values, len(series.Runs)
}

// distribution returns the corners of the share of all runs that end at or below
// each value. A run without a value is never below, so the curve then ends short of 1.
func (m *sampler) distribution(p *results.Point, metric string) chart.Curve {
	var c chart.Curve
	values, all := m.runs(p, metric)
	for i, v := range values {
		c.X, c.Y = append(c.X, v, v), append(c.Y, float64(i)/float64(all), float64(i+1)/float64(all))
	}
	return c
}

// addBoxes reports whether any point of g has the metric.
func (l *linesDrawing) addBoxes(g selection, metric string, series int) (drawn bool) {
	for _, p := range g.points {
		if values, all := l.sampler.runs(p, metric); all > 0 {
			x, _ := l.sampler.abscissa(p, g.key(l.X))
			l.chart.Boxes, drawn = append(l.chart.Boxes, chart.Box{Series: series, Category: int(x), Values: values}), true
		}
	}
	return drawn
}

// runsCaption also warns of the runs that have no value.
func (l *linesDrawing) runsCaption() string {
	behind := l.sampler.taken
	runs := fmt.Sprintf("%s runs", behind.runs)
	if behind.deployments.most > 1 {
		runs += fmt.Sprintf(" on %s deployments", behind.deployments)
	}
	text := l.caption(l.chart.Y.Label, []string{l.chart.X.Label}, l.traced(l.Y...)) +
		" Each box has the quartiles of " + runs + ", and whiskers of at most 1.5 times its height."
	fate := "are in no box"
	if l.Type == CDF {
		text = l.caption("Distribution of "+inSentence(l.chart.X.Label)+" over "+runs, nil, l.traced(l.X))
		fate = "keep their curves below 1"
	}
	if n := l.sampler.missing; n > 0 {
		text += fmt.Sprintf(" The runs that diverged or have no value, %d in all, %s.", n, fate)
		l.warn("in %s, the runs that diverged or have no value, %d in all, %s", l.subject(), n, fate)
	}
	return text
}

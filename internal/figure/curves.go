package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// isTrace reports whether each point of the sweep is a curve over its iterations.
func (s selection) isTrace(p Plot) bool {
	return !p.ofRuns() && (p.X == Iteration || s.traced(p.X) && s.traced(p.Y...))
}

// alongKey returns the key that varies along a curve, or -1. With a metric on
// x, that is the numeric key with most values.
func (s selection) alongKey(p Plot) int {
	switch {
	case s.isTrace(p) || p.Type == CDF:
		return -1
	case s.metric(p.X) != nil:
		return s.richest(func(k int) bool { return s.keys[k].Numeric() })
	}
	return s.key(p.X)
}

// curveKeys returns the keys whose values make the curves.
func (s selection) curveKeys(p Plot) []int {
	if along := s.alongKey(p); along >= 0 {
		return s.free(along)
	}
	return s.free()
}

// sampler takes curves from the results.
type sampler struct {
	x          string
	trace      bool
	along      int
	categories map[setting.Value]int // of a key on x that is no quantity

	deployments func(*results.Point) int
	quantiles   map[int]float64 // of Student's t, by degrees of freedom
	taken       evidence        // of the samples so far
	missing     int             // the runs so far that have no value
}

func newSampler(d *drawing) *sampler {
	p, s := d.Plot, d.selection
	m := &sampler{x: p.X, trace: s.isTrace(p), along: s.alongKey(p), deployments: d.deployments, quantiles: map[int]float64{}}
	if k := s.key(p.X); k >= 0 && (!s.quantity(k) || p.Type == Box) {
		m.categories = positions(s.values(k))
	}
	return m
}

func positions(values []setting.Value) map[setting.Value]int {
	index := make(map[setting.Value]int, len(values))
	for i, v := range values {
		index[v] = i
	}
	return index
}

// curve returns a metric over a group of points. Its Y is empty if they lack it.
func (m *sampler) curve(g selection, metric string) chart.Curve {
	if m.trace {
		return m.overIterations(g.points[0], metric)
	}
	points := g.points
	if m.along >= 0 && m.categories == nil {
		points = slices.SortedStableFunc(slices.Values(points), func(a, b *results.Point) int {
			return cmp.Compare(a.Values[m.along].Number, b.Values[m.along].Number)
		})
	}
	var c chart.Curve
	for _, p := range points {
		if x, ok := m.abscissa(p, g.key(m.x)); ok && hasSamples(p, metric) {
			c.X = append(c.X, x)
			m.add(&c, p, p.Find(metric).Last())
		}
	}
	return c
}

func hasSamples(p *results.Point, metric string) bool {
	series := p.Find(metric)
	return series != nil && len(series.Samples) > 0
}

func (m *sampler) abscissa(p *results.Point, key int) (float64, bool) {
	switch {
	case m.categories != nil:
		return float64(m.categories[p.Values[key]]), true
	case key >= 0:
		return p.Values[key].Number, true
	case hasSamples(p, m.x):
		return p.Find(m.x).Last().Mean, true
	}
	return 0, m.x == ""
}

// overIterations makes a level of a metric that has one value per run.
func (m *sampler) overIterations(p *results.Point, metric string) chart.Curve {
	var c chart.Curve
	if !hasSamples(p, metric) || m.x != Iteration && !hasSamples(p, m.x) {
		return c
	}
	series := p.Find(metric)
	if series.Metric.PerRun {
		m.add(&c, p, series.Last())
		return c
	}
	for i, sample := range series.Samples {
		x := float64(sample.Iteration)
		if m.x != Iteration { // a point's traces share their iterations
			other := p.Find(m.x).Samples
			x = other[min(i, len(other)-1)].Mean
		}
		c.X = append(c.X, x)
		m.add(&c, p, sample)
	}
	return c
}

// add appends a mean with half the width of its 95% interval.
func (m *sampler) add(c *chart.Curve, p *results.Point, s results.Sample) {
	spread, freedom, deployments := 0.0, s.Runs-1, m.deployments(p)
	if deployments > 1 {
		freedom = min(freedom, deployments-1)
	}
	if freedom > 0 && s.StdErr > 0 {
		if m.quantiles[freedom] == 0 {
			m.quantiles[freedom] = distuv.StudentsT{Sigma: 1, Nu: float64(freedom)}.Quantile(0.975)
		}
		spread = m.quantiles[freedom] * s.StdErr
	}
	c.Y, c.Spread = append(c.Y, s.Mean), append(c.Spread, spread)
	m.taken.add(s.Runs, deployments)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// near allows for the rounding of a mean of equal values.
func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b)) }

func sameCurve(a, b chart.Curve) bool {
	return slices.Equal(a.X, b.X) && slices.EqualFunc(a.Y, b.Y, near)
}

// levelled turns a constant curve into a level that spans the chart.
func levelled(c chart.Curve) chart.Curve {
	if len(c.Y) > 1 && !slices.ContainsFunc(c.Y, func(y float64) bool { return !near(y, c.Y[0]) }) {
		return chart.Curve{Y: c.Y[:1]}
	}
	return chart.Curve{X: c.X, Y: c.Y}
}

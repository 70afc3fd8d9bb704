package chart

import (
	"fmt"
	"math"

	"gonum.org/v1/plot/vg"
)

// Lines is a chart of curves.
type Lines struct {
	Page
	X, Y   Axis
	Curves []Curve
	Legend []Entry
	Place  Place // of the legend
	// Transient says that the curves are traces, whose start may run off the
	// chart if it would otherwise dwarf the rest.
	Transient bool
}

// Curve is one line of a chart. A value that is not finite leaves a gap. On a
// logarithmic y axis, a value of 0 or less is an arrow at the lower edge.
type Curve struct {
	Style
	X, Y   []float64 // with X nil, Y holds one level that spans the chart
	Spread []float64 // half the width of the band around Y; may be nil
}

func (l *Lines) check() error {
	for i, c := range l.Curves {
		if len(c.Y) != max(len(c.X), 1) && len(c.X)+len(c.Y) > 0 || c.Spread != nil && len(c.Spread) != len(c.Y) {
			return fmt.Errorf("curve %d has %d x, %d y and %d spread values", i, len(c.X), len(c.Y), len(c.Spread))
		}
	}
	return nil
}

func (l *Lines) height(width float64) float64 { return width * 0.6875 }

func (l *Lines) summary() string { return l.Y.Label + " against " + l.X.Label }

func (l *Lines) draw(p painter, area vg.Rectangle) {
	t := newTheme(l)
	x := l.fitX(t)
	f, key := l.placeLegend(t, x, l.fitY(x), area)
	traces := l.traces(t, f)
	f.drawGrid(p)
	for _, tr := range traces {
		tr.drawBand(p, t)
	}
	f.drawAxes(p)
	for _, role := range []Role{Main, Companion, Reference} { // thin lines on top
		for _, tr := range traces {
			if tr.Role == role {
				tr.draw(p, t)
			}
		}
	}
	key.draw(p, t)
}

func (l *Lines) fitX(t theme) scale {
	data := emptyInterval()
	for _, c := range l.Curves {
		for _, x := range c.X {
			data.include(l.X.coordinate(x))
		}
	}
	if t.markers || l.X.widened(data) != data {
		return l.X.fit(data, 0.04)
	}
	s, step := l.X.fit(data, 0), 1.0
	if !s.Log {
		unit, exponent := roundStep(s.span(), 8, s.Integer)
		step = unit * math.Pow10(exponent)
	}
	return s.roundedOut(data, step)
}

// opening is the share of a trace's x axis in which it may run off the chart.
const opening = 0.08

// fitY covers the curves and bands that lie within the range of x.
func (l *Lines) fitY(x scale) scale {
	all, settled := emptyInterval(), emptyInterval()
	for _, c := range l.Curves {
		for i, y := range c.Y {
			share := 1.0
			if c.X != nil {
				share = x.share(x.coordinate(c.X[i]))
			}
			if !within(share, -1e-9, 1+1e-9) {
				continue
			}
			low, high := l.Y.band(y, c.spread(i))
			if at := l.Y.coordinate(y); l.Y.Log { // a band of many decades may run off the chart
				low, high = max(low, at-1), min(high, at+1)
			}
			for _, v := range [...]float64{low, high} {
				all.include(v)
				if share >= opening || !l.Transient || c.Role == Reference || len(c.Y) <= fewPoints {
					settled.include(v)
				}
			}
		}
	}
	if !settled.empty() {
		all = trimOpening(all, settled, l.Y.Log)
	}
	return l.Y.fit(all, 0.05).fromZero(all)
}

// band returns the coordinates of the ends of y ± spread. On a logarithmic axis
// the interval is that of log y, by the delta method: y − spread can be 0 or
// less for a skewed quantity such as a squared error, which never is.
func (a Axis) band(y, spread float64) (low, high float64) {
	if a.Log {
		spread /= y * math.Ln10
	}
	spread = min(spread, huge)
	return a.coordinate(y) - spread, a.coordinate(y) + spread
}

// trimOpening keeps each end of all if it is near the settled range, and
// otherwise leaves only enough room to show where the curves come from.
func trimOpening(all, settled interval, log bool) interval {
	near := max(settled.span(), settled.magnitude())
	if log {
		near = max(settled.span(), 2)
	}
	if near == 0 {
		return all
	}
	if all.high > settled.high+0.7*near {
		all.high = settled.high + 0.3*near
	}
	if all.low < settled.low-near {
		all.low = settled.low - 0.3*near
	}
	if !log && settled.low >= 0 {
		all.low = max(all.low, 0)
	}
	return all
}

func (c Curve) spread(i int) float64 {
	if c.Spread == nil || !finite(c.Spread[i]) {
		return 0
	}
	return math.Abs(c.Spread[i])
}

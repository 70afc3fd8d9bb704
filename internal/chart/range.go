package chart

import "math"

// marked returns the range of the marked lines of an axis. A span may reach past it.
func (l *Lines) marked(a Axis, vertical bool) interval {
	r := emptyInterval()
	for _, m := range l.Marks {
		if m.Vertical == vertical && m.From == m.To {
			r.include(a.coordinate(m.From))
		}
	}
	return r
}

func (l *Lines) fitX() scale {
	data := l.marked(l.X, true)
	for _, c := range l.Curves {
		for _, x := range c.X {
			data.include(l.X.coordinate(x))
		}
	}
	if l.few() || l.Steps || l.X.Categories != nil || l.X.widened(data) != data {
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
	all, settled := l.marked(l.Y, false), l.marked(l.Y, false)
	for _, b := range l.Boxes {
		for _, v := range b.Values {
			all.include(l.Y.coordinate(v))
		}
	}
	for _, c := range l.Curves {
		for i, y := range c.Y {
			share := 1.0
			if c.X != nil {
				share = x.share(x.coordinate(c.X[i]))
			}
			if !within(share, -1e-9, 1+1e-9) {
				continue
			}
			band := l.Y.band(y, c.spread(i))
			if at := l.Y.coordinate(y); l.Y.Log { // a band of many decades may run off the chart
				band = interval{max(band.low, at-1), min(band.high, at+1)}
			}
			for _, v := range [...]float64{band.low, band.high} {
				all.include(v)
				if share >= opening || !l.Transient || c.Role == Reference || len(c.Y) <= fewPoints {
					settled.include(v)
				}
			}
		}
	}
	if !settled.empty() && l.Transient {
		all = trimOpening(all, settled, l.Y.Log)
	}
	return l.Y.fit(all, 0.05).fromZero(all)
}

// band returns the coordinates of the ends of y ± spread. On a logarithmic axis
// the interval is that of log y, by the delta method: y − spread can be 0 or
// less for a skewed quantity such as a squared error, which never is.
func (a Axis) band(y, spread float64) interval {
	if a.Log {
		spread /= y * math.Ln10
	}
	spread = min(spread, huge)
	return interval{a.coordinate(y) - spread, a.coordinate(y) + spread}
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

package chart

import "math"

// Axis describes a coordinate or a colour scale.
type Axis struct {
	Label      string
	Log        bool
	Min, Max   *float64 // nil to fit the data
	Integer    bool     // ticks fall on whole numbers only
	Categories []string // if not nil, coordinate i stands for Categories[i]
}

// huge bounds coordinates, so that their differences stay finite.
const huge = 1e300

// coordinate returns the place of x along the axis: x itself or its logarithm.
// It is NaN if the axis cannot show x.
func (a Axis) coordinate(x float64) float64 {
	switch {
	case !finite(x) || a.Log && x <= 0:
		return math.NaN()
	case a.Log:
		return math.Log10(x)
	}
	return clamp(x, -huge, huge)
}

// interval is a range of coordinates.
type interval struct{ low, high float64 }

func emptyInterval() interval { return interval{math.Inf(1), math.Inf(-1)} }

func (r interval) empty() bool { return r.low > r.high }

func (r interval) span() float64 { return r.high - r.low }

func (r interval) magnitude() float64 { return max(math.Abs(r.low), math.Abs(r.high)) }

// include widens r to hold x, unless x is NaN.
func (r *interval) include(x float64) {
	if !math.IsNaN(x) {
		r.low, r.high = min(r.low, x), max(r.high, x)
	}
}

// scale is an axis with its range settled.
type scale struct {
	Axis
	interval
}

// share returns how far along the scale a coordinate lies, from 0 to 1 inside it.
func (s scale) share(coordinate float64) float64 {
	return clamp((coordinate-s.low)/s.span(), -1e4, 1e4)
}

// Normalize implements [plot.Normalizer]. The library sees only coordinates,
// because its logarithmic scale panics on 0.
func (scale) Normalize(low, high, coordinate float64) float64 {
	return scale{interval: interval{low, high}}.share(coordinate)
}

// fit returns a scale that shows data, with the share pad of it to spare at
// each end that the axis leaves free. The range is never empty.
func (a Axis) fit(data interval, pad float64) scale {
	if a.Categories != nil {
		return scale{a, interval{-0.5, float64(max(len(a.Categories), 1)) - 0.5}}
	}
	low, high := a.limit(a.Min), a.limit(a.Max)
	if data.empty() {
		data = interval{0, 1}
	}
	if !math.IsNaN(low) {
		data = interval{low, max(low, data.high)}
	}
	if !math.IsNaN(high) {
		data = interval{min(data.low, high), high}
	}
	r := a.widened(data)
	r = interval{r.low - pad*r.span(), r.high + pad*r.span()}
	if !math.IsNaN(low) && low < r.high {
		r.low = low
	}
	if high > r.low {
		r.high = high
	}
	return scale{a, r}
}

func (a Axis) limit(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return a.coordinate(*x)
}

// widened gives room to data that are constant but for rounding.
func (a Axis) widened(r interval) interval {
	room := r.magnitude() / 10
	switch {
	case r.span() > 1e-9*r.magnitude() && r.span() > 1/huge:
		return r
	case a.Log:
		room = 0.5
	case room < 1/huge:
		room = 1
	case a.Integer:
		room = max(room, 1)
	}
	return interval{r.low - room, r.high + room}
}

// fromZero starts a linear scale at 0 if its data are positive and nearly get there.
func (s scale) fromZero(data interval) scale {
	if !s.Log && s.Min == nil && s.Categories == nil && within(data.low, 0.02*s.span(), 0.25*s.span()) {
		s.low = 0
	}
	return s
}

// roundedOut moves each free end to the next round value, if that is near.
func (s scale) roundedOut(data interval, step float64) scale {
	near := 0.06 * s.span()
	if low := step * math.Floor(data.low/step+1e-9); s.Min == nil && data.low-low <= near {
		s.low = low
	}
	if high := step * math.Ceil(data.high/step-1e-9); s.Max == nil && high-data.high <= near && high > s.low {
		s.high = high
	}
	return s
}

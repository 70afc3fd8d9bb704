package chart

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fiedler/fiedler/internal/chart/surface"
)

// trace is a curve on the page, clipped to its frame.
type trace struct {
	Style
	lines   [][]vg.Point
	bands   [][]vg.Point // polygons
	bars    [][]vg.Point // the intervals of points that no line joins
	markers []vg.Point
	arrows  []vg.Point // for values below a logarithmic axis
}

// stretch is a part of a curve without gaps, with the edges of its band.
type stretch struct{ points, low, high []vg.Point }

func (l *Lines) traces(t theme, f frame) []trace {
	series := 1
	for _, c := range l.Curves {
		series = max(series, c.Series+1)
	}
	traces := make([]trace, len(l.Curves))
	for i, c := range l.Curves {
		// Series are staggered, so that their markers do not hide each other.
		traces[i] = newTrace(c, t, f, (float64(max(c.Series, 0))+0.5)/float64(series))
	}
	return traces
}

// newTrace places a curve. phase, from 0 to 1, shifts what is free to move.
func newTrace(c Curve, t theme, f frame, phase float64) trace {
	tr := trace{Style: c.Style}
	stretches, arrows := project(c, f, phase)
	tr.arrows = spacedOut(arrows, 3*markerRadius, 0)
	clip := draw.Canvas{Rectangle: f.inner}
	visible := func(points []vg.Point) []vg.Point {
		return slices.DeleteFunc(slices.Clone(points), func(p vg.Point) bool { return !contains(inset(f.inner, -pixel), p) })
	}
	for _, s := range stretches {
		if c.X != nil && (len(s.points) == 1 || f.x.Categories != nil) {
			tr.addPoints(s, clip, visible(s.points))
			continue
		}
		tr.lines = append(tr.lines, clip.ClipLinesXY(thin(s.points))...)
		if !slices.Equal(s.low, s.high) {
			low := thin(s.low)
			slices.Reverse(low)
			tr.bands = append(tr.bands, clip.ClipPolygonXY(append(thin(s.high), low...)))
		}
		switch {
		case c.Role == Reference || c.X == nil:
		case t.markers:
			tr.markers = append(tr.markers, visible(s.points)...)
		case c.Role == Companion:
			gap := f.inner.Size().X / 8
			tr.markers = append(tr.markers, spacedOut(visible(s.points), gap, gap*vg.Length(phase))...)
		}
	}
	return tr
}

// addPoints shows points that stand alone: a reference as a short level, and
// the others as markers with error bars.
func (tr *trace) addPoints(s stretch, clip draw.Canvas, visible []vg.Point) {
	if tr.Role == Reference {
		for _, p := range visible {
			half := vg.Point{X: 12}
			tr.lines = append(tr.lines, clip.ClipLinesXY([]vg.Point{p.Sub(half), p.Add(half)})...)
		}
		return
	}
	tr.markers = append(tr.markers, visible...)
	for i, low := range s.low {
		if high, half := s.high[i], (vg.Point{X: markerRadius}); high != low {
			tr.bars = append(tr.bars, clip.ClipLinesXY([]vg.Point{low, high},
				[]vg.Point{low.Sub(half), low.Add(half)}, []vg.Point{high.Sub(half), high.Add(half)})...)
		}
	}
}

func project(c Curve, f frame, phase float64) (stretches []stretch, arrows []vg.Point) {
	var s stretch
	add := func(x vg.Length, i int) {
		y := c.Y[i]
		if math.IsNaN(float64(x)) || math.IsNaN(f.y.coordinate(y)) {
			if y <= 0 && finite(y) && within(x, f.inner.Min.X-pixel, f.inner.Max.X+pixel) {
				arrows = append(arrows, vg.Point{X: x, Y: f.inner.Min.Y + 1.3*markerRadius})
			}
			stretches, s = append(stretches, s), stretch{}
			return
		}
		low, high := f.y.band(y, c.spread(i))
		s.points = append(s.points, vg.Point{X: x, Y: f.atY(f.y.coordinate(y))})
		s.low, s.high = append(s.low, vg.Point{X: x, Y: f.atY(low)}), append(s.high, vg.Point{X: x, Y: f.atY(high)})
	}
	if c.X == nil && len(c.Y) == 1 {
		add(f.inner.Min.X, 0)
		add(f.inner.Max.X, 0)
	}
	for i, x := range c.X {
		if f.x.Categories != nil && c.Series != Shared {
			x += 0.4 * (phase - 0.5)
		}
		add(f.atX(f.x.coordinate(x)), i)
	}
	return slices.DeleteFunc(append(stretches, s), func(s stretch) bool { return s.points == nil }), arrows
}

// thin keeps the first, lowest, highest and last point of each column of
// pixels, which looks the same as all of them, and drops the inside of a level.
func thin(points []vg.Point) []vg.Point {
	var kept []vg.Point
	for len(points) > 0 {
		n, lowest, highest := 1, 0, 0
		for ; n < len(points) && within(points[n].X-points[0].X, -pixel, pixel); n++ {
			if points[n].Y < points[lowest].Y {
				lowest = n
			} else if points[n].Y > points[highest].Y {
				highest = n
			}
		}
		for _, i := range slices.Compact([]int{0, min(lowest, highest), max(lowest, highest), n - 1}) {
			p := points[i]
			if k := len(kept); k >= 2 && kept[k-2].Y == p.Y && kept[k-1].Y == p.Y && within(kept[k-1].X, kept[k-2].X, p.X) {
				kept = kept[:k-1]
			}
			kept = append(kept, p)
		}
		points = points[n:]
	}
	return kept
}

// spacedOut picks points at least gap apart in x, from offset past the first.
func spacedOut(points []vg.Point, gap, offset vg.Length) []vg.Point {
	slices.SortStableFunc(points, func(a, b vg.Point) int { return cmp.Compare(a.X, b.X) })
	var picked []vg.Point
	for _, p := range points {
		if p.X >= points[0].X+offset {
			picked = append(picked, p)
			offset = p.X - points[0].X + gap
		}
	}
	return picked
}

func (tr trace) drawBand(p painter, t theme) {
	colour := t.colour(tr.Style)
	colour.A = 0x38
	for _, band := range tr.bands {
		if len(band) > 2 {
			p.Fill(polygon(band...), colour)
		}
	}
}

func (tr trace) draw(p painter, t theme) {
	stroke := func(lines [][]vg.Point, pen surface.Pen) {
		var path vg.Path
		for _, line := range lines {
			path = append(path, polyline(line...)...)
		}
		if path != nil {
			p.Stroke(path, pen)
		}
	}
	if pen := t.pen(tr.Style); pen.Dashes != nil && rough(tr.lines) {
		// A gap can take a whole flank of a tooth, so a hairline keeps the curve in one piece.
		stroke(tr.lines, surface.Pen{Colour: mix(pen.Colour, white, 0.25), Width: pen.Width / 3})
		stroke(dashAlongTrend(tr.lines, pen.Dashes), surface.Pen{Colour: pen.Colour, Width: pen.Width})
	} else {
		stroke(tr.lines, pen)
	}
	stroke(tr.bars, surface.Pen{Colour: t.colour(tr.Style), Width: 0.7})
	t.mark(p, tr.Style, tr.markers...)
	for _, at := range tr.arrows {
		p.Fill(markerPath(downArrow, at, markerRadius), t.colour(tr.Style))
	}
}

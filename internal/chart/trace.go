package chart

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// trace is a curve in coordinates, with no more points than can be seen.
type trace struct {
	Style
	stretches [][]sample  // the parts between gaps
	arrows    plotter.XYs // for values below a logarithmic axis
	level     bool
	rough     bool // too noisy for dashes
	enveloped bool // the envelope is wider than the line
}

// sample is a point of a trace, or the mean of several.
type sample struct {
	plotter.XY
	band, envelope interval
}

// newTrace places c in a frame that is about the given number of points wide.
// shift moves it sideways on an axis of categories.
func newTrace(c Curve, x, y scale, width, shift float64) trace {
	tr, xs := trace{Style: c.Style, level: c.X == nil}, c.X
	if tr.level && len(c.Y) == 1 {
		xs, shift = []float64{x.low, x.high}, 0
	}
	stretch := make([]sample, 0, len(xs))
	flush := func() {
		if len(stretch) > 0 {
			tr.add(stretch, x, y, width)
		}
		stretch = stretch[len(stretch):]
	}
	for i, at := range xs {
		if !tr.level {
			at = x.coordinate(at + shift)
		}
		i = min(i, len(c.Y)-1)
		if v := y.coordinate(c.Y[i]); !math.IsNaN(at + v) {
			stretch = append(stretch, sample{plotter.XY{X: at, Y: v}, y.band(c.Y[i], c.spread(i)), interval{v, v}})
			continue
		}
		if flush(); c.Y[i] <= 0 && finite(c.Y[i]) && within(x.share(at), -1e-9, 1+1e-9) {
			tr.arrows = append(tr.arrows, plotter.XY{X: at})
		}
	}
	flush()
	return tr
}

// add thins a stretch so that nothing is aliased. A smooth one loses only points
// that are too near to tell apart. A noisy one with several samples to each point of
// width becomes their mean, inside an envelope from the least to the greatest.
// Categories are all kept, since a neighbour says nothing about them.
func (tr *trace) add(stretch []sample, x, y scale, width float64) {
	height := width * 0.7
	// merge joins each sample to the one that began its group, if they are near.
	merge := func(near func(first, s sample) bool) []sample {
		var merged []sample
		for rest := stretch; len(rest) > 0; {
			m, n := rest[0], 1
			for ; n < len(rest) && near(rest[0], rest[n]); n++ {
				s := rest[n]
				m.X, m.Y = m.X+(s.X-m.X)/float64(n+1), m.Y+(s.Y-m.Y)/float64(n+1)
				m.band.low, m.band.high = m.band.low+(s.band.low-m.band.low)/float64(n+1), m.band.high+(s.band.high-m.band.high)/float64(n+1)
				m.envelope.include(s.Y)
			}
			merged, rest = append(merged, m), rest[n:]
		}
		return merged
	}
	if len(stretch) > fewPoints && x.Categories == nil {
		columns := merge(func(first, s sample) bool { return math.Abs(s.X-first.X)*width < x.span() })
		if noisy := zigzag(stretch, x, y) > roughness; noisy && len(stretch) > 3*len(columns) {
			stretch = columns
			tr.enveloped = tr.enveloped || slices.ContainsFunc(columns, func(s sample) bool { return s.envelope.span()*height > 2*y.span() })
			tr.rough = tr.rough || tr.enveloped
		} else if tr.rough = tr.rough || noisy; len(stretch) > int(width) {
			stretch = merge(func(first, s sample) bool {
				return math.Abs(s.X-first.X)*width < 0.4*x.span() && math.Abs(s.Y-first.Y)*height < 0.4*y.span()
			})
		}
	}
	tr.stretches = append(tr.stretches, stretch)
}

// roughness is the zigzag beyond which the gaps of dashes look like faults.
const roughness = 0.25

// zigzag sums the heights of the teeth of a line, as shares of the frame's.
func zigzag(line []sample, x, y scale) float64 {
	if slices.IsSortedFunc(line, func(a, b sample) int { return cmp.Compare(a.Y, b.Y) }) { // as a staircase is
		return 0
	}
	total := 0.0
	for i := 2; i < len(line); i++ {
		a, b := line[i-1].Y-line[i-2].Y, line[i].Y-line[i-1].Y
		if (a < 0) != (b < 0) || a == 0 || b == 0 {
			if within(line[i].X, x.low, x.high) {
				total += min(max(min(math.Abs(a), math.Abs(b)), math.Abs(a-b)/8)/y.span(), roughness/10)
			}
		}
	}
	return total
}

func points(stretch []sample, y func(sample) float64) plotter.XYs {
	xys := make(plotter.XYs, len(stretch))
	for i, s := range stretch {
		xys[i] = plotter.XY{X: s.X, Y: y(s)}
	}
	return xys
}

// shade fills the band and the envelope.
func (tr trace) shade(c draw.Canvas, p *plot.Plot, t theme) {
	const bandAlpha = 0x38
	fill := func(stretch []sample, of func(sample) interval, alpha uint8, edge vg.Length) {
		if slices.ContainsFunc(stretch, func(s sample) bool { return of(s).span() > 0 }) {
			low := points(stretch, func(s sample) float64 { return of(s).low })
			slices.Reverse(low)
			outline := append(points(stretch, func(s sample) float64 { return of(s).high }), low...)
			colour := tint(t.colour(tr.Style), alpha)
			(&plotter.Polygon{XYs: []plotter.XYs{outline}, Color: colour, LineStyle: draw.LineStyle{Color: colour, Width: edge}}).Plot(c, p)
		}
	}
	for _, stretch := range tr.stretches {
		if len(stretch) > 1 && (tr.level || !t.categorical) {
			fill(stretch, func(s sample) interval { return s.band }, bandAlpha, 0)
		}
		if tr.enveloped {
			fill(stretch, func(s sample) interval { return s.envelope }, t.envelopeAlpha(), 0.6) // the edge shows a lone spike
		}
	}
}

// draw draws the line and its markers. phase, from 0 to 1, staggers those of the series.
func (tr trace) draw(c draw.Canvas, p *plot.Plot, t theme, phase float64) {
	var marked plotter.XYs
	for _, stretch := range tr.stretches {
		line := points(stretch, func(s sample) float64 { return s.Y })
		if !tr.level && (len(line) == 1 || t.categorical) {
			tr.drawPoints(c, p, t, stretch)
			continue
		}
		(&plotter.Line{XYs: line, LineStyle: t.pen(tr.Style)}).Plot(c, p)
		if t.marked(tr.Style) && !tr.level {
			marked = append(marked, line...)
		}
	}
	if !t.few {
		marked = spacedOut(marked, p.X, max(0.11, float64(30/c.Size().X)), phase)
	}
	(&plotter.Scatter{XYs: marked, GlyphStyle: t.glyph(tr.Style, !t.few)}).Plot(c, p)
	arrow := draw.GlyphStyle{Color: t.colour(tr.Style), Radius: markerRadius, Shape: glyph{corners: downArrow}}
	for _, at := range spacedOut(tr.arrows, p.X, float64(3*markerRadius/c.Size().X), 0) {
		c.DrawGlyph(arrow, vg.Point{X: c.X(p.X.Norm(at.X)), Y: c.Min.Y + 1.3*markerRadius})
	}
}

// drawPoints shows points that stand alone: a reference as a short level, and
// the others as markers with error bars.
func (tr trace) drawPoints(c draw.Canvas, p *plot.Plot, t theme, stretch []sample) {
	half, marker := float64(12/c.Size().X)*(p.X.Max-p.X.Min), t.glyph(tr.Style, false)
	if t.boxes && tr.Series == Shared {
		half = boxShare / 2
	} else if t.boxes {
		half = boxShare / 2 / float64(t.series)
	}
	marker.Radius *= vg.Length(clamp(15/math.Sqrt(float64(len(stretch))), 0.35, 1)) // smaller in a crowd
	for _, s := range stretch {
		if tr.Role == Reference {
			(&plotter.Line{XYs: plotter.XYs{{X: s.X - half, Y: s.Y}, {X: s.X + half, Y: s.Y}}, LineStyle: t.pen(tr.Style)}).Plot(c, p)
			continue
		}
		if s.band.span() > 0 && within(s.X, p.X.Min, p.X.Max) {
			(&plotter.YErrorBars{
				XYs: plotter.XYs{s.XY}, YErrors: plotter.YErrors{{Low: s.Y - s.band.low, High: s.band.high - s.Y}},
				LineStyle: draw.LineStyle{Color: t.colour(tr.Style), Width: 0.7}, CapWidth: 2 * marker.Radius,
			}).Plot(c, p)
		}
		(&plotter.Scatter{XYs: plotter.XYs{s.XY}, GlyphStyle: marker}).Plot(c, p)
	}
}

// spacedOut picks points that are the share gap of an axis apart, from phase gaps on.
func spacedOut(xys plotter.XYs, x plot.Axis, gap, phase float64) plotter.XYs {
	var picked plotter.XYs
	last := math.NaN()
	for _, p := range xys {
		cell := math.Floor(x.Norm(p.X)/gap - phase)
		if cell != last && (phase == 0 || cell >= 0) {
			picked = append(picked, p)
		}
		last = cell
	}
	return picked
}

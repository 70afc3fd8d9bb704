package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Mark is a line across a chart, or a shaded span if To is above From.
// Its label stands outside the frame, where it covers no data.
type Mark struct {
	Vertical bool // From and To are values of x, and not of y
	From, To float64
	Label    string
}

const noteSize vg.Length = 8.5

// reach returns the coordinates of the part of m that s shows, which may be empty.
func (m Mark) reach(s scale) interval {
	r := interval{s.coordinate(m.From), s.coordinate(m.To)}
	if math.IsNaN(r.high) {
		return emptyInterval()
	} else if math.IsNaN(r.low) { // from 0, on a logarithmic axis
		r.low = s.low
	}
	return interval{max(r.low, s.low), min(r.high, s.high)}
}

func (p *panel) scaleOf(m Mark) scale {
	if m.Vertical {
		return p.x
	}
	return p.y
}

// drawMarks draws either the spans or the lines.
func (p *panel) drawMarks(c draw.Canvas, plt *plot.Plot, spans bool) {
	for _, m := range p.marks {
		x, y := p.x.interval, interval{plt.Y.Min, plt.Y.Max}
		if m.Vertical {
			x = m.reach(p.x)
		} else {
			y = m.reach(scale{p.y.Axis, y})
		}
		corners := plotter.XYs{{X: x.low, Y: y.low}, {X: x.high, Y: y.low}, {X: x.high, Y: y.high}, {X: x.low, Y: y.high}}
		switch {
		case x.empty() || y.empty() || spans != (m.To > m.From):
		case spans:
			(&plotter.Polygon{XYs: []plotter.XYs{corners}, Color: tint(black, 0x18)}).Plot(c, plt)
		default:
			(&plotter.Line{XYs: plotter.XYs{corners[0], corners[2]}, LineStyle: draw.LineStyle{Color: grey(0x50), Width: 0.5}}).Plot(c, plt)
		}
	}
}

// markRoom is the height of the labels of the vertical marks, or the width of the others'.
func (p *panel) markRoom(vertical bool) vg.Length {
	if slices.ContainsFunc(p.marks, func(m Mark) bool { return m.Vertical == vertical && m.Label != "" }) {
		return noteSize*lineHeight + 1
	}
	return 0
}

func (p *panel) labelMarks(c draw.Canvas) {
	var taken []vg.Rectangle
	for _, m := range p.marks {
		s, style := p.scaleOf(m), p.caption
		r, half := m.reach(s), style.Width(m.Label)/2
		if r.empty() {
			p.sheet.warn("the mark at %g is outside the axes; move it, or widen their limits", m.From)
			continue
		}
		middle := s.share((r.low + r.high) / 2)
		at := vg.Point{X: clamp(c.X(middle), c.Min.X+half, c.Max.X-half), Y: c.Max.Y + 1}
		if !m.Vertical {
			style, at = upwards(style), vg.Point{X: c.Max.X + p.markRoom(false), Y: clamp(c.Y(middle), c.Min.Y+half, c.Max.Y-half)}
		}
		box := style.Rectangle(m.Label).Add(at)
		if m.Label != "" && slices.ContainsFunc(taken, func(t vg.Rectangle) bool { return overlap(t, box) }) {
			p.sheet.warn("the label %q runs into that of another mark; shorten one, or %s", PlainText(m.Label), enlarge)
		}
		taken = append(taken, box)
		c.FillText(style, at, m.Label)
	}
}

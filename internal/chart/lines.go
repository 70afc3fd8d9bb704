package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lines is a chart of curves, or of boxes.
type Lines struct {
	Page
	X, Y   Axis
	Curves []Curve
	Boxes  []Box
	Marks  []Mark
	Legend []Entry
	Place  Place // of the legend
	// Transient says that the curves are traces, whose start may run off the
	// chart if it would otherwise dwarf the rest.
	Transient bool
	// Steps says that the points are the corners of a staircase, and need no markers.
	Steps bool
}

// Curve is one line of a chart. A value that is not finite leaves a gap. On a
// logarithmic y axis, a value of 0 or less is an arrow at the lower edge.
type Curve struct {
	Style
	X, Y   []float64 // with X nil, Y holds one level that spans the chart
	Spread []float64 // half the width of the band around Y; may be nil
}

// Box sums up values by their quartiles, at a category of the x axis. On a
// logarithmic y axis it is that of their logarithms.
type Box struct {
	Series, Category int
	Values           []float64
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

func (l *Lines) grid(_ *sheet, width vg.Length) grid {
	p := &panel{}
	fillLines([]*Lines{l}, []*panel{p}, width, false, false)
	return alone(p)
}

// fillLines fills the panel of each chart. They get one theme, so that one legend may serve all.
func fillLines(charts []*Lines, panels []*panel, width vg.Length, shareX, shareY bool) {
	share := func(axis func(*panel) *scale) (shared bool) {
		for _, p := range panels {
			for _, other := range panels {
				if a, b := axis(p), axis(other); a != b && a.like(b.Axis) {
					a.interval, shared = interval{min(a.low, b.low), max(a.high, b.high)}, true
				}
			}
		}
		return shared
	}
	for i, l := range charts {
		panels[i].x = l.fitX()
	}
	if shareX {
		share(func(p *panel) *scale { return &p.x })
	}
	for i, l := range charts {
		panels[i].y = l.fitY(panels[i].x)
	}
	shareY = shareY && share(func(p *panel) *scale { return &p.y })
	traces := make([][]trace, len(charts))
	for i, l := range charts {
		for _, c := range l.Curves {
			traces[i] = append(traces[i], newTrace(c, panels[i].x, panels[i].y, 0.85*float64(width), l.shift(c.Series)))
		}
	}
	t := newTheme(charts, slices.Concat(traces...))
	for i, l := range charts {
		panels[i].sharedY = shareY
		l.fill(panels[i], t.of(l), traces[i])
	}
}

func (l *Lines) fill(p *panel, t theme, traces []trace) {
	p.marks = l.Marks
	p.ground = func(c draw.Canvas, plt *plot.Plot) {
		grid := plotter.Grid{Horizontal: draw.LineStyle{Color: grey(0xe8), Width: framePen.Width}}
		if !t.categorical {
			grid.Vertical = grid.Horizontal
		}
		grid.Plot(c, plt)
		p.drawMarks(c, plt, true)
	}
	p.data = func(c draw.Canvas, plt *plot.Plot) {
		for _, tr := range traces {
			tr.shade(c, plt, t)
		}
		p.drawMarks(c, plt, false)
		l.drawBoxes(c, plt, t)
		for _, role := range []Role{Main, Companion, Reference} { // thin lines on top
			for _, tr := range traces {
				if tr.Role == role {
					tr.draw(c, plt, t, (float64(max(tr.Series, 0))+0.3+0.4*float64(role))/float64(t.series))
				}
			}
		}
	}
	if l.Place != Nowhere {
		p.legend = legend{keys: t.keys(l, traces), place: l.Place}
	}
}

func (l *Lines) series() int {
	n := 1
	for _, c := range l.Curves {
		n = max(n, c.Series+1)
	}
	for _, b := range l.Boxes {
		n = max(n, b.Series+1)
	}
	return n
}

// boxShare is the part of a category that its boxes take. Points take half as much.
const boxShare = 0.8

// shift moves a series to its own place in a category.
func (l *Lines) shift(series int) float64 {
	if l.X.Categories == nil || series == Shared {
		return 0
	}
	share := boxShare
	if l.Boxes == nil {
		share /= 2
	}
	return share * ((float64(series)+0.5)/float64(l.series()) - 0.5)
}

func (l *Lines) drawBoxes(c draw.Canvas, p *plot.Plot, t theme) {
	width := min(c.Size().X*0.75*boxShare/vg.Length(max(len(l.X.Categories), 1)*l.series()), 24)
	for _, b := range l.Boxes {
		var values plotter.Values
		for _, v := range b.Values {
			if at := l.Y.coordinate(v); !math.IsNaN(at) {
				values = append(values, at)
			} else if finite(v) { // below a logarithmic axis, and so below the frame
				values = append(values, 2*p.Y.Min-p.Y.Max)
			}
		}
		box, err := plotter.NewBoxPlot(width, float64(b.Category)+l.shift(b.Series), values)
		if err != nil { // there are no values
			continue
		}
		box.FillColor, box.BoxStyle, box.CapWidth = t.boxColour(b.Series), t.boxPen(b.Series), width/2
		box.WhiskerStyle, box.MedianStyle = box.BoxStyle, draw.LineStyle{Color: black, Width: 1.3}
		box.GlyphStyle = draw.GlyphStyle{Color: box.BoxStyle.Color, Radius: 1.5, Shape: draw.RingGlyph{}}
		// Of outliers that would cover each other, one is enough.
		slices.SortFunc(box.Outside, func(i, j int) int { return cmp.Compare(values[i], values[j]) })
		box.Outside = slices.CompactFunc(box.Outside, func(i, j int) bool { return int(2*c.Y(p.Y.Norm(values[i]))) == int(2*c.Y(p.Y.Norm(values[j]))) })
		box.Plot(c, p)
	}
}

// few reports whether each point of the main curves gets a marker.
func (l *Lines) few() bool {
	return !l.Steps && !slices.ContainsFunc(l.Curves, func(c Curve) bool { return c.Role == Main && len(c.X) > fewPoints })
}

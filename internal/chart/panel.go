package chart

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	tickLength vg.Length = 3
	labelGap   vg.Length = 2
	leastFrame vg.Length = 12
)

var framePen = draw.LineStyle{Color: black, Width: 0.5}

// layer is a [plot.Plotter]. Wrapped in it, the library's plotters neither set
// the ranges nor push the data away from the axes.
type layer func(c draw.Canvas, p *plot.Plot)

func (l layer) Plot(c draw.Canvas, p *plot.Plot) { l(c, p) }

// panel is one pair of axes, with what stands in and around their frame.
type panel struct {
	*plot.Plot
	sheet *sheet
	x, y  scale
	title string
	// ground is under the data, and a legend may cover it. Either may be nil.
	ground, data layer
	marks        []Mark
	bar          *colourBar
	legend       legend
	// stretch, if not nil, adapts the scales to the size of the frame.
	stretch func(size vg.Point)

	bare             bool // it has no axes
	hideX, hideY     bool // a neighbour has the labels
	sharedY          bool
	size             vg.Point  // of the frame
	headroom         vg.Length // between the frame and the heading, the same in a whole row
	heading, caption draw.TextStyle
}

// fit makes the plot, with the ticks and wrapped labels that suit a frame of the given size.
func (p *panel) fit(s *sheet, size vg.Point) {
	p.Plot, p.sheet, p.size = plot.New(), s, size
	if p.stretch != nil {
		p.stretch(size)
	}
	p.BackgroundColor = nil
	p.x.configure(&p.X, s, size.X, true, p.hideX)
	p.y.configure(&p.Y, s, size.Y, false, p.hideY)
	if p.bare {
		p.HideAxes()
	}
	p.heading = s.wrapped(labelSize, size.X, 2, draw.XLeft, draw.YBottom)
	p.caption = s.wrapped(noteSize, min(size.X, size.Y), 1, draw.XCenter, draw.YBottom)
	if p.bar != nil {
		p.bar.fit(s, size.Y)
	}
	p.Add(surroundings{p})
}

// surroundings draws a panel's contents, and reserves the room for what stands
// above and to the right of the frame, where the library has no axes.
type surroundings struct{ *panel }

func (p surroundings) GlyphBoxes(*plot.Plot) []plot.GlyphBox {
	top, right := p.headroom+p.heading.Height(p.title), p.markRoom(false)
	if p.bar != nil {
		right += p.bar.width()
	}
	return []plot.GlyphBox{{X: 1, Y: 1, Rectangle: vg.Rectangle{Max: vg.Point{X: right, Y: max(top, tickSize*lineHeight/2)}}}}
}

func (p surroundings) Plot(c draw.Canvas, plt *plot.Plot) {
	if p.stretch != nil {
		p.stretch(c.Size())
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = p.x.low, p.x.high, p.y.low, p.y.high
	}
	if p.ground != nil {
		p.ground(c, plt)
	}
	p.data(c, plt)
	if !p.bare {
		c.SetLineStyle(framePen)
		c.Stroke(c.Path())
	}
	if p.bar != nil {
		p.bar.draw(c)
	}
	p.labelMarks(c)
	c.FillText(p.heading, vg.Point{X: c.Min.X, Y: c.Max.Y + p.headroom + 1}, p.title)
}

// grid is the panels of a page, row by row.
type grid struct {
	panels  []*panel
	columns int
	legend  legend // of all panels
}

func alone(p *panel) grid { return grid{panels: []*panel{p}, columns: 1} }

func (g grid) draw(s *sheet, area draw.Canvas) {
	g.legend.setAbove(s, area.Size())
	area.Max.Y -= g.legend.headroom()
	g.legend.drawAbove(area, area.Center().X, area.Max.Y)
	tiles := draw.Tiles{Cols: g.columns, Rows: (len(g.panels) + g.columns - 1) / g.columns, PadX: 7, PadY: 3}
	tile := tiles.At(area, 0, 0).Size()
	for _, p := range g.panels {
		p.size = tile.Scale(0.85)
	}
	canvases := g.align(s, tiles, area)
	if canvases != nil {
		for i, p := range g.panels {
			p.placeLegend(canvases[i].Size().X, tile.Y)
		}
		canvases = g.align(s, tiles, area)
	}
	if canvases == nil {
		s.warn("the labels leave no room for the data, so none is drawn; %s", enlarge)
	}
	for i, c := range canvases {
		p := g.panels[i]
		p.Draw(c)
		frame := p.DataCanvas(c)
		p.legend.drawInside(frame)
		p.legend.drawAbove(c, frame.Center().X, frame.Max.Y+p.markRoom(true))
		p.x.warnOfSkipped(s, p.X)
		p.y.warnOfSkipped(s, p.Y)
	}
}

// align returns the canvas of each panel, or nil if a frame has no room.
func (g grid) align(s *sheet, tiles draw.Tiles, area draw.Canvas) (canvases []draw.Canvas) {
	for row := range slices.Chunk(g.panels, g.columns) {
		for _, p := range row {
			for _, other := range row {
				p.headroom = max(p.headroom, other.markRoom(true)+other.legend.headroom())
			}
		}
	}
	for range 2 { // the ticks depend on the room, and the room on the ticks
		plots := make([]*plot.Plot, tiles.Rows*tiles.Cols)
		for i, p := range g.panels {
			p.fit(s, vg.Point{X: max(p.size.X, leastFrame), Y: max(p.size.Y, leastFrame)})
			plots[i] = p.Plot
		}
		canvases = slices.Concat(plot.Align(slices.Collect(slices.Chunk(plots, tiles.Cols)), tiles, area)...)[:len(g.panels)]
		for i, p := range g.panels {
			if p.size = p.DataCanvas(canvases[i]).Size(); !within(min(p.size.X, p.size.Y), leastFrame, area.Size().X) {
				return nil
			}
		}
	}
	return canvases
}

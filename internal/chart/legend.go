package chart

import (
	"fmt"
	"image"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fiedler/fiedler/internal/chart/surface"
)

// Entry is a line of a legend. One of the series [Shared] that has no curve of its
// own stands for the like curves of all series, and is drawn in their colours.
type Entry struct {
	Style
	Label string
}

// Place is the position of a legend. Any value but those below lets the chart
// find one that is clear of the data.
type Place string

// The fixed places of a legend.
const (
	TopRight    Place = "top-right"
	TopLeft     Place = "top-left"
	BottomRight Place = "bottom-right"
	BottomLeft  Place = "bottom-left"
	Above       Place = "above"
	Nowhere     Place = "none"
)

const (
	legendRow               = tickSize * lineHeight
	legendSample  vg.Length = 22
	legendPadding vg.Length = 4
	legendInset   vg.Length = 5 // from the frame
	legendGap     vg.Length = 3 // from the data
)

// anchors are the places inside a frame, as shares of the free room, best first.
var (
	anchors = []vg.Point{{X: 1, Y: 1}, {X: 0, Y: 1}, {X: 1, Y: 0}, {X: 0, Y: 0}, {X: 0.5, Y: 1}, {X: 0.5, Y: 0}, {X: 1, Y: 0.5}, {X: 0, Y: 0.5}, {X: 1, Y: 0.75}, {X: 1, Y: 0.25}}
	corners = []Place{TopRight, TopLeft, BottomRight, BottomLeft} // the first anchors
)

// key is an entry as a [plot.Thumbnailer].
type key struct {
	Entry
	sample func(c draw.Canvas)
}

func (k key) Thumbnail(c *draw.Canvas) {
	if k.sample != nil {
		k.sample(draw.Crop(*c, 0, -1.5, 0, 0))
	}
}

// legend puts the library's legends side by side, and finds them a place. On its
// own, a [plot.Legend] is one column that covers the data.
type legend struct {
	keys   []key
	place  Place
	style  draw.TextStyle
	rows   int
	anchor vg.Point // unless it is above
}

func (g legend) columns() (columns []plot.Legend, widths []vg.Length) {
	for keys := range slices.Chunk(g.keys, max(g.rows, 1)) {
		column := plot.Legend{TextStyle: g.style, Top: true, Left: true, YPosition: draw.PosBottom, ThumbnailWidth: legendSample}
		var widest vg.Length
		for _, k := range keys {
			column.Add(k.Label, k)
			widest = max(widest, g.style.Width(k.Label))
		}
		columns, widths = append(columns, column), append(widths, legendSample+widest+2.5*legendPadding)
	}
	return columns, widths
}

func (g legend) size() vg.Point {
	size := vg.Point{Y: vg.Length(g.rows)*legendRow + legendPadding}
	_, widths := g.columns()
	for _, w := range widths {
		size.X += w
	}
	return size
}

// bounds returns the legend's place in a frame, and whether it fits there.
func (g legend) bounds(frame vg.Rectangle) (vg.Rectangle, bool) {
	room, size := inset(frame, legendInset), g.size()
	free := room.Size().Sub(size)
	return vg.Rectangle{Max: size}.Add(room.Min).Add(vg.Point{X: g.anchor.X * free.X, Y: g.anchor.Y * free.Y}), free.X >= 0 && free.Y >= 0
}

// placeLegend tries the places inside the frame, then again with a taller y range,
// and last puts the legend above, within the given size.
func (p *panel) placeLegend(width, height vg.Length) {
	g, frame := &p.legend, vg.Rectangle{Max: p.size}
	if len(g.keys) == 0 {
		return
	}
	g.style = p.sheet.wrapped(tickSize, width, 1, draw.XLeft, draw.YBottom)
	try := func(anchors []vg.Point, free func(vg.Rectangle) bool) bool {
		for columns := 1; columns <= min(len(g.keys), 4); columns++ {
			for _, g.anchor = range anchors {
				g.rows = (len(g.keys) + columns - 1) / columns
				if r, fits := g.bounds(frame); fits && free(inset(r, -legendGap)) {
					return true
				}
			}
		}
		return false
	}
	anywhere := func(vg.Rectangle) bool { return true }
	if corner := slices.Index(corners, g.place); corner >= 0 {
		if try(anchors[corner:][:1], anywhere) {
			return
		}
		p.sheet.warn("the legend does not fit in the frame, so it is above; shorten its entries, or %s", enlarge)
	} else if g.place != Above && try(anchors[:1], anywhere) {
		for _, y := range p.roomier() {
			if p.Y.Min, p.Y.Max = y.low, y.high; try(anchors, p.blank(frame)) {
				p.y = y
				return
			}
		}
	}
	g.setAbove(p.sheet, vg.Point{X: width, Y: height})
}

// roomier returns the y scale, and then ever taller ones that respect its limits.
func (p *panel) roomier() []scale {
	y := p.y
	scales := []scale{y}
	for _, more := range []float64{0.08, 0.16, 0.25, 0.35} {
		up, down := y, y
		up.high += more * y.span()
		down.low -= more * y.span()
		if y.Max == nil && !p.sharedY {
			scales = append(scales, up)
		}
		if y.Min == nil && !p.sharedY && (y.Log || down.low >= 0 || y.low < -0.1*y.span()) { // no negative room for positive data
			scales = append(scales, down)
		}
	}
	return scales
}

// blank paints the data coarsely, and returns a test of whether they miss a rectangle.
func (p *panel) blank(frame vg.Rectangle) func(vg.Rectangle) bool {
	const dpi = 48
	ink := surface.Paint(frame, dpi, func(c vg.Canvas) { p.data(draw.Canvas{Canvas: c, Rectangle: frame}, p.Plot) })
	return func(r vg.Rectangle) bool {
		area := image.Rect(int(r.Min.X.Dots(dpi)), ink.Rect.Dy()-int(r.Max.Y.Dots(dpi))-1, int(r.Max.X.Dots(dpi))+1, ink.Rect.Dy()-int(r.Min.Y.Dots(dpi)))
		area = area.Intersect(ink.Rect)
		for y := area.Min.Y; y < area.Max.Y; y++ {
			if slices.Min(ink.Pix[ink.PixOffset(area.Min.X, y):][:4*area.Dx()]) < 0xfa {
				return false
			}
		}
		return true
	}
}

// setAbove lays the legend out in as few rows as fit the width. It never takes
// more than two fifths of the height, and counts the entries that it leaves out.
func (g *legend) setAbove(s *sheet, room vg.Point) {
	g.place, g.style = Above, s.wrapped(tickSize, room.X-legendSample-2.5*legendPadding, 1, draw.XLeft, draw.YBottom)
	all, mostRows := len(g.keys), max(1, int(0.4*room.Y/legendRow))
	fits := func() bool {
		for g.rows = 1; g.rows < mostRows && g.size().X > room.X; {
			g.rows++
		}
		return g.size().X <= room.X
	}
	shown := all
	for !fits() && shown > 0 {
		shown = min(shown-1, 8*mostRows)
		g.keys = append(g.keys[:shown:shown], key{Entry: Entry{Label: fmt.Sprintf("and %d more", all-shown)}})
	}
	if shown < all {
		s.warn("the legend leaves out %d of its %d entries; shorten them, draw fewer curves, or %s", all-shown, all, enlarge)
	}
}

// headroom is the height that the legend takes above a frame.
func (g legend) headroom() vg.Length {
	if g.place != Above || len(g.keys) == 0 || g.rows == 0 {
		return 0
	}
	return g.size().Y - legendPadding/2
}

// drawAbove centres the legend on x, as far as c allows.
func (g legend) drawAbove(c draw.Canvas, x, bottom vg.Length) {
	if size := g.size(); g.headroom() > 0 {
		g.draw(c, vg.Rectangle{Max: size}.Add(vg.Point{X: max(min(x-size.X/2, c.Max.X-size.X), c.Min.X), Y: bottom}))
	}
}

func (g legend) drawInside(frame draw.Canvas) {
	if g.place == Above || len(g.keys) == 0 {
		return
	}
	r, _ := g.bounds(frame.Rectangle)
	box(frame, r, white, draw.LineStyle{Color: grey(0xb0), Width: framePen.Width})
	g.draw(frame, r)
}

func (g legend) draw(c draw.Canvas, r vg.Rectangle) {
	c.Rectangle = r.Add(vg.Point{X: legendPadding, Y: -legendPadding / 2})
	columns, widths := g.columns()
	for i, column := range columns {
		column.Draw(c)
		c.Min.X += widths[i]
	}
}

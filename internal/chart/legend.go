package chart

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
	"github.com/fiedler/fiedler/internal/chart/surface"
)

// Entry is a line of a legend.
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
	legendRow               = tickSize * 1.3
	legendSample  vg.Length = 21
	legendPadding vg.Length = 4
	legendInset   vg.Length = 5 // from the frame
	legendGap     vg.Length = 4 // from the data
)

// anchors are the places inside a frame, as shares of the free room, best first.
var (
	anchors = []vg.Point{{X: 1, Y: 1}, {X: 0, Y: 1}, {X: 1, Y: 0}, {X: 0, Y: 0}, {X: 0.5, Y: 1}, {X: 0.5, Y: 0}, {X: 1, Y: 0.5}, {X: 0, Y: 0.5}, {X: 1, Y: 0.75}, {X: 1, Y: 0.25}}
	corners = []Place{TopRight, TopLeft, BottomRight, BottomLeft} // the first anchors
)

// legend is a table of entries, filled column by column.
type legend struct {
	entries []Entry
	labels  []*mathtext.Line // one more than entries if some were left out
	rows    int
	origin  vg.Point // lower left
	boxed   bool
}

func newLegend(entries []Entry, width vg.Length) legend {
	g := legend{entries: entries, rows: len(entries), boxed: true}
	for _, e := range entries {
		g.labels = append(g.labels, oneLine(e.Label, tickSize, width-legendSample-3*legendPadding))
	}
	return g
}

func (g legend) inColumns(n int) legend {
	g.rows = (len(g.labels) + n - 1) / n
	return g
}

func columnWidth(labels []*mathtext.Line) vg.Length {
	var widest vg.Length
	for _, l := range labels {
		widest = max(widest, textWidth(l, tickSize))
	}
	return legendSample + widest + 3*legendPadding
}

func (g legend) bounds() vg.Rectangle {
	size := vg.Point{Y: vg.Length(g.rows)*legendRow + legendPadding}
	for column := range slices.Chunk(g.labels, g.rows) {
		size.X += columnWidth(column)
	}
	return vg.Rectangle{Min: g.origin, Max: g.origin.Add(size)}
}

// at moves the legend to an anchor, and reports whether it fits in the frame.
func (g legend) at(anchor vg.Point, f frame) (legend, bool) {
	room := inset(f.inner, legendInset)
	free := room.Size().Sub(g.bounds().Size())
	g.origin = room.Min.Add(vg.Point{X: anchor.X * free.X, Y: anchor.Y * free.Y})
	return g, free.X >= 0 && free.Y >= 0
}

// placeLegend returns the frame and the legend. It tries the places inside the
// frame, then again with a taller y range, and last puts the legend above.
func (l *Lines) placeLegend(t theme, x, y scale, area vg.Rectangle) (frame, legend) {
	f := newFrame(x, y, area)
	if len(l.Legend) == 0 || l.Place == Nowhere {
		return f, legend{}
	}
	g := newLegend(l.Legend, area.Size().X)
	if corner := slices.Index(corners, l.Place); corner >= 0 {
		for columns := 1; columns <= 4; columns++ {
			if placed, fits := g.inColumns(columns).at(anchors[corner], f); fits {
				return f, placed
			}
		}
	} else if l.Place != Above {
		for _, taller := range l.roomier(y) {
			f = newFrame(x, taller, area)
			if placed, ok := g.clearOf(newOccupancy(f.inner, l.traces(t, f)), f); ok {
				return f, placed
			}
		}
	}
	return g.above(x, y, area)
}

// roomier returns y, and then ever taller scales that respect its limits.
func (l *Lines) roomier(y scale) []scale {
	scales := []scale{y}
	for _, more := range []float64{0.08, 0.16, 0.25, 0.35} {
		up, down := y, y
		up.high += more * y.span()
		down.low -= more * y.span()
		if y.Max == nil {
			scales = append(scales, up)
		}
		if y.Min == nil && (y.Log || down.low >= 0 || y.low < -0.1*y.span()) { // no negative room for positive data
			scales = append(scales, down)
		}
	}
	return scales
}

func (g legend) clearOf(ink occupancy, f frame) (legend, bool) {
	for columns := 1; columns <= min(len(g.labels), 4); columns++ {
		for _, anchor := range anchors {
			if placed, fits := g.inColumns(columns).at(anchor, f); fits && ink.clear(inset(placed.bounds(), -legendGap)) {
				return placed, true
			}
		}
	}
	return g, false
}

// above lays the legend over the frame in as few rows as fit. It never takes
// more than two fifths of the height, and counts the entries that it leaves out.
func (g legend) above(x, y scale, area vg.Rectangle) (frame, legend) {
	g.boxed = false
	mostRows := max(1, int(0.4*area.Size().Y/legendRow))
	all := len(g.entries)
	for shown := min(all, 8*mostRows); !g.fitRows(mostRows, area.Size().X) && shown > 0; {
		shown--
		g.entries = g.entries[:shown]
		g.labels = append(g.labels[:shown:shown], mathtext.Set(fmt.Sprintf("and %d more", all-shown)))
	}
	size, rest := g.bounds().Size(), area
	rest.Max.Y -= size.Y - legendPadding
	f := newFrame(x, y, rest)
	g.origin = vg.Point{X: max(min(centre(f.inner).X-size.X/2, area.Max.X-size.X), area.Min.X), Y: area.Max.Y - size.Y + legendPadding/2}
	return f, g
}

// fitRows sets the fewest rows, up to most, that keep the legend within width.
func (g *legend) fitRows(most int, width vg.Length) bool {
	for rows := 1; rows <= most; rows++ {
		if g.rows = rows; g.bounds().Size().X <= width+pixel {
			return true
		}
	}
	return false
}

func (g legend) draw(p painter, t theme) {
	if len(g.labels) == 0 {
		return
	}
	r := g.bounds()
	if g.boxed {
		sharp := box(snap(r.Min.X), snap(r.Min.Y), snap(r.Max.X), snap(r.Max.Y))
		p.Fill(sharp.Path(), white)
		p.Stroke(outline(sharp), surface.Pen{Colour: grey(0xb0), Width: 2 * pixel})
	}
	x, i := r.Min.X+legendPadding, 0
	for column := range slices.Chunk(g.labels, g.rows) {
		for row, label := range column {
			y := r.Max.Y - legendPadding/2 - (vg.Length(row)+0.47)*legendRow
			if i < len(g.entries) {
				t.sample(p, g.entries[i].Style, vg.Point{X: x, Y: y}, vg.Point{X: x + legendSample, Y: y})
			}
			p.text(label, tickSize, vg.Point{X: x + legendSample + legendPadding, Y: y}, 0, black)
			i++
		}
		x += columnWidth(column)
	}
}

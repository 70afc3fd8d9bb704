package chart

import (
	"gonum.org/v1/plot/vg"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
	"github.com/fiedler/fiedler/internal/chart/surface"
)

const (
	tickLength vg.Length = 3
	tickGap    vg.Length = 2.5 // between a tick and its label
	labelGap   vg.Length = 3   // between the ticks' labels and the axis's
	labelLine            = labelSize * lineHeight
)

var (
	framePen = surface.Pen{Colour: black, Width: 2 * pixel}
	gridPen  = surface.Pen{Colour: grey(0xe8), Width: 2 * pixel}
)

// frame is a pair of axes around a rectangle of data.
type frame struct {
	x, y           scale
	inner          vg.Rectangle
	xTicks, yTicks []tick
	xLabel, yLabel []*mathtext.Line
	turned         bool      // the labels of xTicks run upwards
	xDepth, yDepth vg.Length // from the frame to the axes' labels
}

// newFrame fits axes and their labels into area.
func newFrame(x, y scale, area vg.Rectangle) frame {
	f := frame{x: x, y: y, inner: area}
	size := area.Size()
	f.xLabel = wrap(x.Label, labelSize, size.X*0.85, 2)
	f.yLabel = wrap(y.Label, labelSize, size.Y*0.9, 2)
	for range 2 { // the ticks depend on the room, and the room on the ticks
		f.yTicks = y.ticks(f.inner.Size().Y, false)
		f.xTicks = x.ticks(f.inner.Size().X, true)
		f.turned = x.Categories != nil && x.crowded(f.xTicks, f.inner.Size().X, tickSize/2)
		f.yDepth = tickLength + tickGap + widestTick(f.yTicks) + labelGap
		f.xDepth = tickLength + tickGap + tickSize + labelGap/2
		if f.turned {
			f.xDepth = tickLength + tickGap + widestTick(f.xTicks) + labelGap
		}
		left := min(f.yDepth+vg.Length(len(f.yLabel))*labelLine, size.X*0.6)
		bottom := min(f.xDepth+vg.Length(len(f.xLabel))*labelLine, size.Y*0.6)
		f.inner = box(snap(area.Min.X+left), snap(area.Min.Y+bottom), area.Max.X, snap(area.Max.Y-tickSize/2))
		f.inner.Max.X = snap(area.Max.X - min(f.overhang(), size.X*0.2))
	}
	return f
}

func widestTick(ticks []tick) vg.Length {
	var widest vg.Length
	for _, t := range ticks {
		if t.label != nil {
			widest = max(widest, textWidth(t.label, tickSize))
		}
	}
	return widest
}

// overhang returns how far the last label reaches beyond the right of the frame.
func (f frame) overhang() vg.Length {
	var most vg.Length
	for _, t := range f.xTicks {
		if t.label != nil && !f.turned {
			most = max(most, f.atX(t.at)+textWidth(t.label, tickSize)/2-f.inner.Max.X)
		}
	}
	return most
}

func (f frame) atX(coordinate float64) vg.Length {
	return f.inner.Min.X + vg.Length(f.x.share(coordinate))*f.inner.Size().X
}

func (f frame) atY(coordinate float64) vg.Length {
	return f.inner.Min.Y + vg.Length(f.y.share(coordinate))*f.inner.Size().Y
}

func (f frame) drawGrid(p painter) {
	var grid vg.Path
	for _, t := range f.xTicks {
		if x := snap(f.atX(t.at)); t.label != nil && f.x.Categories == nil {
			grid = append(grid, polyline(vg.Point{X: x, Y: f.inner.Min.Y}, vg.Point{X: x, Y: f.inner.Max.Y})...)
		}
	}
	for _, t := range f.yTicks {
		if y := snap(f.atY(t.at)); t.label != nil {
			grid = append(grid, polyline(vg.Point{X: f.inner.Min.X, Y: y}, vg.Point{X: f.inner.Max.X, Y: y})...)
		}
	}
	p.Stroke(grid, gridPen)
}

func (f frame) drawAxes(p painter) {
	path := outline(f.inner)
	for _, t := range f.xTicks {
		at := vg.Point{X: snap(f.atX(t.at)), Y: f.inner.Min.Y}
		path = append(path, polyline(at, at.Sub(vg.Point{Y: t.length()}))...)
		at.Y -= tickLength + tickGap
		if t.label != nil && f.turned {
			p.textUpwards(t.label, tickSize, at, 1)
		} else if t.label != nil {
			p.text(t.label, tickSize, at.Sub(vg.Point{Y: tickSize / 2}), 0.5, black)
		}
	}
	for _, t := range f.yTicks {
		at := vg.Point{X: f.inner.Min.X, Y: snap(f.atY(t.at))}
		path = append(path, polyline(at, at.Sub(vg.Point{X: t.length()}))...)
		if t.label != nil {
			p.text(t.label, tickSize, at.Sub(vg.Point{X: tickLength + tickGap}), 1, black)
		}
	}
	p.Stroke(path, framePen)
	middle := centre(f.inner)
	for i, l := range f.xLabel {
		p.text(l, labelSize, vg.Point{X: middle.X, Y: f.inner.Min.Y - f.xDepth - (vg.Length(i)+0.5)*labelLine}, 0.5, black)
	}
	for i, l := range f.yLabel {
		x := f.inner.Min.X - f.yDepth - (vg.Length(len(f.yLabel)-i)-0.4)*labelLine
		p.textUpwards(l, labelSize, vg.Point{X: x, Y: min(middle.Y, f.inner.Max.Y-textWidth(l, labelSize)/2)}, 0.5)
	}
}

func (t tick) length() vg.Length {
	if t.label == nil {
		return tickLength * 0.55
	}
	return tickLength
}

package chart

import (
	"fmt"
	"math"

	"gonum.org/v1/plot/vg"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
	"github.com/fiedler/fiedler/internal/chart/surface"
)

// HeatMap is a grid of coloured cells. The Categories of X and Y name its
// columns and rows.
type HeatMap struct {
	Page
	X, Y, Z Axis
	Values  [][]float64 // by row, from the bottom; NaN for an empty cell
}

func (h *HeatMap) check() error {
	if len(h.Values) == 0 || len(h.Values) != len(h.Y.Categories) {
		return fmt.Errorf("a heat map has %d rows and %d names for them", len(h.Values), len(h.Y.Categories))
	}
	for _, row := range h.Values {
		if len(row) == 0 || len(row) != len(h.X.Categories) {
			return fmt.Errorf("a heat map has %d columns and %d names for them", len(row), len(h.X.Categories))
		}
	}
	return nil
}

func (h *HeatMap) height(width float64) float64 { return width * 0.75 }

func (h *HeatMap) summary() string {
	return h.Z.Label + " against " + h.X.Label + " and " + h.Y.Label
}

func (h *HeatMap) draw(p painter, area vg.Rectangle) {
	data := emptyInterval()
	for _, row := range h.Values {
		for _, v := range row {
			data.include(h.Z.coordinate(v))
		}
	}
	bar := newColourBar(h.Z.fit(data, 0), sequential().at, area.Size().Y*0.85)
	area.Max.X -= min(bar.width(), area.Size().X/2)
	f := newFrame(h.X.fit(interval{}, 0), h.Y.fit(interval{}, 0), area)
	labels := h.cellLabels(f.inner.Size())
	h.eachCell(f, func(cell vg.Rectangle, row, column int) {
		// Each cell reaches under the later ones, so that viewers show no seams.
		under := box(cell.Min.X, cell.Min.Y, min(cell.Max.X+4*pixel, f.inner.Max.X), min(cell.Max.Y+4*pixel, f.inner.Max.Y))
		v := h.Values[row][column]
		if !finite(v) {
			p.Fill(under.Path(), grey(0xe0))
			p.Stroke(polyline(cell.Min, cell.Max), surface.Pen{Colour: grey(0x90), Width: 2 * pixel})
			return
		}
		colour := bar.colour(0) // for a value below a logarithmic scale
		if z := h.Z.coordinate(v); !math.IsNaN(z) {
			colour = bar.colour(bar.scale.share(z))
		}
		p.Fill(under.Path(), colour)
		if labels != nil {
			p.text(labels[row][column], cellTextSize, centre(cell), 0.5, inkOn(colour))
		}
	})
	f.drawAxes(p)
	bar.draw(p, f.inner)
}

func (h *HeatMap) eachCell(f frame, visit func(cell vg.Rectangle, row, column int)) {
	for row := range h.Values {
		for column := range h.Values[row] {
			x, y := float64(column), float64(row)
			visit(box(snap(f.atX(x-0.5)), snap(f.atY(y-0.5)), snap(f.atX(x+0.5)), snap(f.atY(y+0.5))), row, column)
		}
	}
}

const cellTextSize vg.Length = 8

// cellLabels returns the values as text, or nil unless each fits in its cell.
func (h *HeatMap) cellLabels(size vg.Point) [][]*mathtext.Line {
	if size.Y/vg.Length(len(h.Values)) < 1.5*cellTextSize {
		return nil
	}
	labels := make([][]*mathtext.Line, len(h.Values))
	for i, row := range h.Values {
		for _, v := range row {
			digits := 2
			if math.Abs(v) >= 100 && math.Abs(v) < 1e5 {
				digits = int(math.Log10(math.Abs(v))) + 1
			}
			l := mathtext.Set("$" + mathtext.Number(v, digits) + "$")
			if textWidth(l, cellTextSize)+3 > size.X/vg.Length(len(row)) {
				return nil
			}
			labels[i] = append(labels[i], l)
		}
	}
	return labels
}

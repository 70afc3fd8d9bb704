package chart

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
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

func (h *HeatMap) grid(s *sheet, _ vg.Length) grid {
	data := emptyInterval()
	for _, row := range h.Values {
		for _, v := range row {
			data.include(h.Z.coordinate(v))
		}
	}
	bar := &colourBar{scale: h.Z.fit(data, 0), colour: sequential().at}
	shares := make(cells, len(h.Values))
	for i, row := range h.Values {
		for _, v := range row {
			share := clamp(bar.share(h.Z.coordinate(v)), 0, 1)
			if math.IsNaN(share) && finite(v) { // below a logarithmic scale
				share = 0
			}
			shares[i] = append(shares[i], share)
		}
	}
	return alone(&panel{x: h.X.fit(interval{}, 0), y: h.Y.fit(interval{}, 0), bar: bar, data: func(c draw.Canvas, p *plot.Plot) {
		shares.draw(c, bar.colour)
		style := s.wrapped(8, c.Size().X, 1, draw.XCenter, draw.YCenter)
		x, y := p.Transforms(&c)
		labelled := h.valuesFit(style, vg.Point{X: x(1) - x(0), Y: y(1) - y(0)})
		for i, row := range shares {
			for j, share := range row {
				if i, j, v := float64(i), float64(j), h.Values[i][j]; math.IsNaN(share) {
					c.StrokeLine2(draw.LineStyle{Color: grey(0x90), Width: framePen.Width}, x(j-0.5), y(i-0.5), x(j+0.5), y(i+0.5))
				} else if labelled {
					style.Color = inkOn(bar.colour(share))
					c.FillText(style, vg.Point{X: x(j), Y: y(i)}, cellLabel(v))
				}
			}
		}
	}})
}

func (h *HeatMap) valuesFit(style draw.TextStyle, cell vg.Point) bool {
	for _, row := range h.Values {
		for _, v := range row {
			if cell.Y < 1.5*style.Font.Size || style.Width(cellLabel(v))+3 > cell.X {
				return false
			}
		}
	}
	return true
}

func cellLabel(v float64) string {
	digits := 2
	if math.Abs(v) >= 100 && math.Abs(v) < 1e5 {
		digits = int(math.Log10(math.Abs(v))) + 1
	}
	return "$" + mathtext.Number(v, digits) + "$"
}

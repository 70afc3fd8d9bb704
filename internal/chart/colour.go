package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/brewer"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var black, white = grey(0), grey(0xff)

func grey(level uint8) color.NRGBA { return color.NRGBA{level, level, level, 0xff} }

// mix returns the colour at the share t of the way from a to b.
func mix(a, b color.NRGBA, t float64) color.NRGBA {
	blend := func(x, y uint8) uint8 { return uint8(math.Round(float64(x) + t*(float64(y)-float64(x)))) }
	return color.NRGBA{blend(a.R, b.R), blend(a.G, b.G), blend(a.B, b.B), 0xff}
}

func tint(c color.NRGBA, alpha uint8) color.NRGBA { return color.NRGBA{c.R, c.G, c.B, alpha} }

// inkOn returns the colour of text that is legible on a background.
func inkOn(c color.NRGBA) color.NRGBA {
	if 299*int(c.R)+587*int(c.G)+114*int(c.B) < 125_000 {
		return white
	}
	return black
}

// gradient holds colours at even steps.
type gradient []color.NRGBA

// sequential is a ColorBrewer scheme that is rated safe for colour-blind readers.
func sequential() gradient { return brewerGradient("YlGnBu") }

// signed returns the colour of a value from −1 to 1. It is a dark blue below 0 and
// a light orange above, so that the sign is plain in greyscale too.
func signed() func(t float64) color.NRGBA {
	below, above := brewerGradient("Blues")[6:], brewerGradient("YlOrBr")[1:5]
	return func(t float64) color.NRGBA {
		size := math.Round(math.Abs(t)*levels/4) / (levels / 4)
		if t < 0 {
			return below.at(size)
		}
		return above.at(size)
	}
}

func brewerGradient(name string) gradient {
	scheme, err := brewer.GetPalette(brewer.TypeAny, name, 9)
	if err != nil {
		panic(err) // the names above are in the library's fixed table
	}
	var g gradient
	for _, c := range scheme.Colors() {
		g = append(g, color.NRGBAModel.Convert(c).(color.NRGBA))
	}
	return g
}

// levels is the number of distinct colours of a gradient. It leaves half of a
// PNG's palette for the rest of the picture.
const levels = 129

// at returns the colour at the share t, from 0 to 1, of the gradient.
func (g gradient) at(t float64) color.NRGBA {
	t = math.Round(clamp(t, 0, 1)*(levels-1)) / (levels - 1) * float64(len(g)-1)
	i := min(int(t), len(g)-2)
	return mix(g[i], g[i+1], t-float64(i))
}

// shades is a [palette.Palette] of even steps.
type shades func(share float64) color.NRGBA

func (s shades) Colors() []color.Color {
	colours := make([]color.Color, levels)
	for i := range colours {
		colours[i] = s(float64(i) / (levels - 1))
	}
	return colours
}

// cells is a [plotter.GridXYZ] of shares of a palette, by row from the bottom.
type cells [][]float64

func (g cells) Dims() (columns, rows int) { return len(g[0]), len(g) }
func (g cells) Z(column, row int) float64 { return g[row][column] }
func (g cells) X(column int) float64      { return float64(column) }
func (g cells) Y(row int) float64         { return float64(row) }

// draw fills c with the cells.
func (g cells) draw(c draw.Canvas, palette shades) {
	p := &plot.Plot{}
	h := &plotter.HeatMap{GridXYZ: g, Palette: palette, NaN: grey(0xe0), Max: 1}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = h.DataRange()
	p.X.Scale, p.Y.Scale = plot.LinearScale{}, plot.LinearScale{}
	h.Plot(draw.Canvas{Canvas: seamless{c}, Rectangle: c.Rectangle}, p)
}

// seamless lets each cell reach under the later ones, so that viewers show no seams.
type seamless struct{ draw.Canvas }

func (c seamless) Fill(cell vg.Path) {
	c.Canvas.Fill(vg.Rectangle{Min: cell[0].Pos, Max: vg.Point{X: min(cell[2].Pos.X+1, c.Max.X), Y: min(cell[2].Pos.Y+1, c.Max.Y)}}.Path())
}

// colourBar is the key to a colour scale. The library's has its labels on the
// left only, and is an image, which a PGF file cannot hold.
type colourBar struct {
	scale
	colour shades
	axis   plot.Axis
}

const barGap, barWidth vg.Length = 8, 8

func (b *colourBar) fit(s *sheet, height vg.Length) {
	b.configure(&b.axis, s, height, false, false)
	b.axis.Tick.Label.XAlign = draw.XLeft
}

func (b *colourBar) width() vg.Length {
	var widest vg.Length
	for _, t := range b.axis.Tick.Marker.Ticks(b.low, b.high) {
		widest = max(widest, b.axis.Tick.Label.Width(t.Label))
	}
	return barGap + barWidth + tickLength + widest + 2*labelGap + b.axis.Label.TextStyle.Height(b.Label)
}

// draw puts the bar to the right of the frame c.
func (b *colourBar) draw(c draw.Canvas) {
	c.FillText(upwards(b.axis.Label.TextStyle), vg.Point{X: c.Max.X + b.width(), Y: c.Center().Y}, b.Label)
	c.Min.X, c.Max.X = c.Max.X+barGap, c.Max.X+barGap+barWidth
	steps := make(cells, levels)
	for i := range steps {
		steps[i] = []float64{float64(i) / (levels - 1)}
	}
	steps.draw(c, b.colour)
	c.SetLineStyle(framePen)
	c.Stroke(c.Path())
	for _, t := range b.axis.Tick.Marker.Ticks(b.low, b.high) {
		y, length := c.Y(b.share(t.Value)), tickLength
		if t.IsMinor() {
			length /= 2
		}
		c.StrokeLine2(framePen, c.Max.X, y, c.Max.X+length, y)
		c.FillText(b.axis.Tick.Label, vg.Point{X: c.Max.X + tickLength + labelGap, Y: y}, t.Label)
	}
}

package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/palette/brewer"
	"gonum.org/v1/plot/vg"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
)

var black, white = grey(0), grey(0xff)

func grey(level uint8) color.NRGBA { return color.NRGBA{level, level, level, 0xff} }

// mix returns the colour at the share t of the way from a to b.
func mix(a, b color.NRGBA, t float64) color.NRGBA {
	blend := func(x, y uint8) uint8 { return uint8(math.Round(float64(x) + t*(float64(y)-float64(x)))) }
	return color.NRGBA{blend(a.R, b.R), blend(a.G, b.G), blend(a.B, b.B), 0xff}
}

// inkOn returns the colour of text that is legible on a background.
func inkOn(c color.NRGBA) color.NRGBA {
	if 299*int(c.R)+587*int(c.G)+114*int(c.B) < 125_000 {
		return white
	}
	return black
}

// gradient holds colours at even steps.
type gradient []color.NRGBA

// sequential and diverging are ColorBrewer schemes that are rated safe for
// colour-blind readers.
func sequential() gradient { return brewerGradient("YlGnBu") }

func diverging() gradient {
	g := brewerGradient("RdYlBu")
	slices.Reverse(g)
	return g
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

// colourBar is the key to a colour scale, at the right of a chart.
type colourBar struct {
	scale  scale
	colour func(share float64) color.NRGBA
	ticks  []tick
	label  []*mathtext.Line
}

const barGap, barWidth vg.Length = 8, 8

func newColourBar(s scale, colour func(share float64) color.NRGBA, height vg.Length) colourBar {
	return colourBar{s, colour, s.ticks(height*0.8, false), wrap(s.Label, labelSize, height*0.9, 2)}
}

func (b colourBar) width() vg.Length {
	return barGap + barWidth + tickLength + tickGap + widestTick(b.ticks) + labelGap + vg.Length(len(b.label))*labelLine
}

// draw puts the bar to the right of beside, at the same height.
func (b colourBar) draw(p painter, beside vg.Rectangle) {
	r := box(snap(beside.Max.X+barGap), snap(beside.Min.Y), snap(beside.Max.X+barGap+barWidth), snap(beside.Max.Y))
	// Each step reaches under the later ones, so that viewers show no seams.
	var last color.NRGBA
	for y := r.Min.Y; y < r.Max.Y-pixel/2; y += pixel {
		if c := b.colour(float64((y + pixel/2 - r.Min.Y) / r.Size().Y)); c != last {
			p.Fill(box(r.Min.X, y, r.Max.X, r.Max.Y).Path(), c)
			last = c
		}
	}
	path := outline(r)
	for _, t := range b.ticks {
		at := vg.Point{X: r.Max.X, Y: snap(r.Min.Y + vg.Length(b.scale.share(t.at))*r.Size().Y)}
		path = append(path, polyline(at, at.Add(vg.Point{X: t.length()}))...)
		if t.label != nil {
			p.text(t.label, tickSize, at.Add(vg.Point{X: tickLength + tickGap}), 0, black)
		}
	}
	p.Stroke(path, framePen)
	for i, l := range b.label {
		p.textUpwards(l, labelSize, vg.Point{X: beside.Max.X + b.width() - (vg.Length(len(b.label)-i)-0.5)*labelLine, Y: centre(r).Y}, 0.5)
	}
}

// Package surface is the canvas on which gonum/plot draws a PNG, SVG, PDF or PGF.
//
// Of the library's own canvases it uses only vgtex. The time of vgimg grows with
// the square of a path's length, and only a stroke can be cut into short pieces.
// vgpdf cannot round the joins of a line, so a noisy curve grows spikes. vgsvg
// repeats each letter's outline, which triples a file, and loses the wording.
package surface

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"
	"math/cmplx"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
)

// Page describes a file.
type Page struct {
	Size               vg.Point
	DPI                float64 // of a PNG, and of images in the other formats
	Title, Description string  // plain text, for search and screen readers
}

// encoder writes one format. It gets lengths on the page, and paths of lines and
// cubic curves. A stroke has square ends and round joins.
type encoder interface {
	stroke(vg.Path, pen)
	fill(vg.Path, color.NRGBA)
	text(label)
	image(vg.Rectangle, *image.RGBA)
	encode() ([]byte, error)
}

type pen struct {
	colour color.NRGBA
	width  vg.Length
	dashes []vg.Length
}

// Canvas is a [vg.Canvas] on a white page. It keeps shapes similar, so Scale
// reads only its first factor, and it starts each line with a whole dash.
type Canvas struct {
	state
	saved []state
	out   encoder // nil to draw nothing
	dpi   float64
}

type state struct {
	pen
	factor, shift complex128 // the point z is at factor·z + shift on the page
}

func newCanvas(out encoder, dpi float64) *Canvas {
	c := &Canvas{state: state{factor: 1}, out: out, dpi: dpi}
	vg.Initialize(c)
	return c
}

// New returns an empty page in the format "png", "svg", "pdf" or "pgf".
func New(format string, page Page) (*Canvas, error) {
	switch format {
	case "png":
		return newCanvas(newRaster(page), page.DPI), nil
	case "svg":
		return newCanvas(newSVG(page), page.DPI), nil
	case "pdf":
		return newCanvas(newPDF(page), page.DPI), nil
	case "pgf":
		return newCanvas(newPGF(page), page.DPI), nil
	}
	return nil, fmt.Errorf("unknown figure format %q; use png, svg, pdf or pgf", format)
}

// Discard returns a canvas that draws nothing, and has no file.
func Discard() *Canvas { return newCanvas(nil, 1) }

// Paint returns an image of what draw puts into r.
func Paint(r vg.Rectangle, dpi float64, draw func(vg.Canvas)) *image.RGBA {
	out := newRaster(Page{Size: r.Size(), DPI: dpi})
	c := newCanvas(out, dpi)
	c.Translate(r.Min.Scale(-1))
	draw(c)
	return out.pixels
}

// Flatten draws what draw puts into r as one opaque image.
func (c *Canvas) Flatten(r vg.Rectangle, draw func(vg.Canvas)) {
	if _, direct := c.out.(*raster); direct {
		draw(c)
	} else if c.out != nil {
		c.DrawImage(r, Paint(r, c.dpi*cmplx.Abs(c.factor), draw))
	}
}

// Encode returns the file. It ends the use of the canvas.
func (c *Canvas) Encode() ([]byte, error) { return c.out.encode() }

// SetLineWidth implements [vg.Canvas].
func (c *Canvas) SetLineWidth(w vg.Length) { c.width = w }

// SetLineDash implements [vg.Canvas].
func (c *Canvas) SetLineDash(pattern []vg.Length, _ vg.Length) { c.dashes = pattern }

// SetColor implements [vg.Canvas].
func (c *Canvas) SetColor(to color.Color) {
	c.colour = color.NRGBAModel.Convert(cmp.Or[color.Color](to, color.Black)).(color.NRGBA)
}

// Rotate implements [vg.Canvas].
func (c *Canvas) Rotate(angle float64) { c.factor *= cmplx.Rect(1, angle) }

// Translate implements [vg.Canvas].
func (c *Canvas) Translate(by vg.Point) { c.shift += c.factor * toComplex(by) }

// Scale implements [vg.Canvas].
func (c *Canvas) Scale(by, _ float64) { c.factor *= complex(by, 0) }

// Push implements [vg.Canvas].
func (c *Canvas) Push() { c.saved = append(c.saved, c.state) }

// Pop implements [vg.Canvas].
func (c *Canvas) Pop() { c.state, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1] }

// Stroke implements [vg.Canvas].
func (c *Canvas) Stroke(path vg.Path) {
	if c.out == nil || len(path) == 0 || c.width <= 0 {
		return
	}
	zoom := vg.Length(cmplx.Abs(c.factor))
	p := pen{colour: c.colour, width: c.width * zoom}
	for _, d := range c.dashes {
		p.dashes = append(p.dashes, d*zoom)
	}
	c.out.stroke(c.onPage(nil, path), p)
}

// Fill implements [vg.Canvas].
func (c *Canvas) Fill(path vg.Path) {
	if c.out != nil && len(path) > 0 {
		c.out.fill(c.onPage(nil, path), c.colour)
	}
}

// FillString implements [vg.Canvas]. It reads text as markup.
func (c *Canvas) FillString(f font.Face, at vg.Point, text string) {
	c.FillLine(mathtext.Set(text), f.Font.Size, at, 0)
}

// FillLine draws l with the share anchor of its width to the left of at.
func (c *Canvas) FillLine(l *mathtext.Line, size vg.Length, at vg.Point, anchor float64) {
	if c.out != nil {
		em := c.factor * complex(float64(size), 0)
		c.out.text(label{l, state{c.pen, em, toComplex(c.point(at)) - em*complex(anchor*l.Width, 0)}, anchor})
	}
}

// DrawImage implements [vg.Canvas] for an opaque, upright [image.RGBA].
func (c *Canvas) DrawImage(r vg.Rectangle, img image.Image) {
	if c.out != nil {
		c.out.image(vg.Rectangle{Min: c.point(r.Min), Max: c.point(r.Max)}, img.(*image.RGBA))
	}
}

func toComplex(p vg.Point) complex128 { return complex(float64(p.X), float64(p.Y)) }

func toPoint(z complex128) vg.Point { return vg.Point{X: vg.Length(real(z)), Y: vg.Length(imag(z))} }

func (s state) point(p vg.Point) vg.Point { return toPoint(s.factor*toComplex(p) + s.shift) }

// onPage appends path to out, with its arcs and quadratic curves made cubic.
// An arc must begin where the path is.
func (s state) onPage(out, path vg.Path) vg.Path {
	for _, c := range path {
		to := s.point(c.Pos)
		switch {
		case c.Type == vg.ArcComp:
			parts := math.Ceil(math.Abs(c.Angle) / (math.Pi / 2))
			from, reach := s.factor*cmplx.Rect(float64(c.Radius), c.Start), 4.0/3*math.Tan(c.Angle/parts/4)
			for range int(parts) {
				next := from * cmplx.Rect(1, c.Angle/parts)
				out.CubeTo(to.Add(toPoint(from*complex(1, reach))), to.Add(toPoint(next*complex(1, -reach))), to.Add(toPoint(next)))
				from = next
			}
		case len(c.Control) == 1:
			twice := s.point(c.Control[0]).Scale(2)
			out.CubeTo(twice.Add(out[len(out)-1].Pos).Scale(1.0/3), twice.Add(to).Scale(1.0/3), to)
		case len(c.Control) == 2:
			out.CubeTo(s.point(c.Control[0]), s.point(c.Control[1]), to)
		default:
			out = append(out, vg.PathComp{Type: c.Type, Pos: to})
		}
	}
	return out
}

// label is a line of text, with the map from its own lengths to the page.
type label struct {
	*mathtext.Line
	state
	anchor float64
}

// outline returns the ink of t as one path on the page.
func (t label) outline() vg.Path {
	var path vg.Path
	for _, g := range t.Glyphs {
		path = state{factor: t.factor * complex(g.Scale, 0), shift: t.factor*complex(g.X, g.Y) + t.shift}.onPage(path, g.Path)
	}
	for _, r := range t.Rules {
		path = t.onPage(path, r.Path())
	}
	return path
}

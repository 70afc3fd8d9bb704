// Package surface wraps gonum/plot's canvases for PNG, SVG, PDF and PGF. It adds
// labels as outlines, and each format's file mends what its canvas gets wrong.
package surface

import (
	"fmt"
	"image"
	"math"
	"math/cmplx"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
)

// Page describes a file.
type Page struct {
	Size               vg.Point
	DPI                float64 // of a PNG, and of images in the other formats
	Title, Description string  // plain text, for search and screen readers
}

// format is a canvas of the library, mended.
type format interface {
	vg.Canvas
	label(label)
	encode() ([]byte, error)
}

// Canvas is a [vg.Canvas] on a white page. It scales the paths itself, because
// the library's canvases disagree on whether that widens a line. It cannot be
// rotated or translated, which plots need only for their text.
type Canvas struct {
	format
	onPage similarity
	dpi    float64
}

// New returns an empty page in the format "png", "svg", "pdf" or "pgf".
func New(format string, page Page) (*Canvas, error) {
	c := &Canvas{onPage: identity, dpi: page.DPI}
	var err error
	switch format {
	case "png":
		c.format, c.onPage.factor = newRaster(page), complex(page.DPI/72, 0)
	case "svg":
		c.format = newSVG(page)
	case "pdf":
		c.format, err = newPDF(page)
	case "pgf":
		c.format = newPGF(page)
	default:
		err = fmt.Errorf("unknown figure format %q; use png, svg, pdf or pgf", format)
	}
	return c, err
}

// Discard returns a canvas that draws nothing, and has an empty file.
func Discard() *Canvas { return &Canvas{format: &discard{}} }

type discard struct{ recorder.Canvas }

func (*discard) label(label)             {}
func (*discard) encode() ([]byte, error) { return nil, nil }

// Paint returns an image of what draw puts into r.
func Paint(r vg.Rectangle, dpi float64, draw func(vg.Canvas)) *image.RGBA {
	out, dots := newRaster(Page{Size: r.Size(), DPI: dpi}), complex(dpi/72, 0)
	draw(&Canvas{format: out, onPage: similarity{dots, -dots * toComplex(r.Min)}})
	return out.pixels
}

// Flatten draws what draw puts into r as one opaque image.
func (c *Canvas) Flatten(r vg.Rectangle, draw func(vg.Canvas)) {
	switch c.format.(type) {
	case *discard:
	case *raster:
		draw(c)
	default:
		c.DrawImage(vg.Rectangle{Min: c.onPage.point(r.Min), Max: c.onPage.point(r.Max)}, quantize(Paint(r, c.dpi*real(c.onPage.factor), draw)))
		c.dpi++ // fpdf writes images of equal width in a random order
	}
}

// Encode returns the file. It ends the use of the canvas.
func (c *Canvas) Encode() ([]byte, error) { return c.encode() }

// Scale implements [vg.Canvas]. It reads only its first factor, and Pop does not undo it.
func (c *Canvas) Scale(by, _ float64) { c.onPage.factor *= complex(by, 0) }

// SetLineWidth implements [vg.Canvas].
func (c *Canvas) SetLineWidth(w vg.Length) { c.format.SetLineWidth(c.onPage.length(w)) }

// SetLineDash implements [vg.Canvas].
func (c *Canvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	scaled := make([]vg.Length, len(pattern))
	for i, dash := range pattern {
		scaled[i] = c.onPage.length(dash)
	}
	c.format.SetLineDash(scaled, c.onPage.length(offset))
}

// Stroke implements [vg.Canvas].
func (c *Canvas) Stroke(path vg.Path) {
	if len(path) > 0 {
		c.format.Stroke(c.onPage.path(path))
	}
}

// Fill implements [vg.Canvas].
func (c *Canvas) Fill(path vg.Path) { c.format.Fill(c.onPage.path(path)) }

// FillLine draws l, turned by an angle about at. Its baseline is rise above at,
// and the share anchor of its width is to the left.
func (c *Canvas) FillLine(l *mathtext.Line, size vg.Length, at vg.Point, angle, anchor float64, rise vg.Length) {
	turned := c.onPage.of(similarity{cmplx.Rect(1, angle), toComplex(at)})
	c.label(label{l, turned.of(similarity{complex(size.Points(), 0), complex(-anchor*l.Width*size.Points(), rise.Points())}), anchor})
}

// label is a line of text, with the map from its own lengths to the page.
type label struct {
	*mathtext.Line
	similarity
	anchor float64
}

// outline returns the ink of t as one path on the page.
func (t label) outline() vg.Path {
	var path vg.Path
	for _, g := range t.Glyphs {
		path = append(path, t.of(similarity{complex(g.Scale, 0), complex(g.X, g.Y)}).path(g.Path)...)
	}
	for _, r := range t.Rules {
		path = append(path, t.path(r.Path())...)
	}
	return path
}

// similarity takes the point z to factor·z + shift. Its results are rounded,
// which keeps files short, and free of exponents that TeX cannot read.
type similarity struct{ factor, shift complex128 }

var identity = similarity{factor: 1}

func toComplex(p vg.Point) complex128 { return complex(float64(p.X), float64(p.Y)) }

func rounded(x float64) vg.Length { return vg.Length(math.Round(x*100) / 100) }

func (s similarity) of(inner similarity) similarity {
	return similarity{s.factor * inner.factor, s.factor*inner.shift + s.shift}
}

func (s similarity) length(l vg.Length) vg.Length { return rounded(l.Points() * cmplx.Abs(s.factor)) }

func (s similarity) point(p vg.Point) vg.Point {
	z := s.factor*toComplex(p) + s.shift
	return vg.Point{X: rounded(real(z)), Y: rounded(imag(z))}
}

func (s similarity) path(path vg.Path) vg.Path {
	out := make(vg.Path, len(path))
	for i, c := range path {
		out[i] = vg.PathComp{Type: c.Type, Pos: s.point(c.Pos), Radius: s.length(c.Radius), Start: c.Start, Angle: c.Angle}
		for _, p := range c.Control {
			out[i].Control = append(out[i].Control, s.point(p))
		}
	}
	return out
}

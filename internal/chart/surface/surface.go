// Package surface encodes paths, text and images as PNG, SVG or PDF.
//
// Lengths are in points, from the lower left corner of the page. Text is drawn
// as outlines, so it looks the same in every format and viewer.
package surface

import (
	"fmt"
	"image"
	"image/color"

	"gonum.org/v1/plot/vg"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
)

// DPI is the resolution of a PNG, and of images in the other formats.
const DPI = 300

// Surface is a white page. Paths may hold lines and Bézier curves, but no arcs.
type Surface interface {
	Stroke(vg.Path, Pen)
	Fill(vg.Path, color.NRGBA)
	Text(Text)
	// Image draws an opaque image, which must have the size of r at [DPI].
	Image(r vg.Rectangle, img *image.RGBA)
	// Encode returns the file. It ends the use of the surface.
	Encode() ([]byte, error)
}

// Pen is the style of a stroke. Ends are square cut, and joins round.
type Pen struct {
	Colour color.NRGBA
	Width  vg.Length
	Dashes []vg.Length
}

// Text is a line of text at its place on the page.
type Text struct {
	*mathtext.Line
	Origin  vg.Point // left end of the baseline
	Size    vg.Length
	Upwards bool // turned left by a right angle
	Colour  color.NRGBA
}

// Page describes a file.
type Page struct {
	Width, Height      vg.Length
	Title, Description string // plain text, for search and screen readers
}

// New returns an empty page in the format "png", "svg" or "pdf".
func New(format string, page Page) (Surface, error) {
	switch format {
	case "png":
		return newPNG(page), nil
	case "svg":
		return newSVG(page), nil
	case "pdf":
		return newPDF(page), nil
	}
	return nil, fmt.Errorf("unknown figure format %q; use png, svg or pdf", format)
}

// outline returns the ink of t as one path on the page.
func (t Text) outline() vg.Path {
	var path vg.Path
	add := func(shape vg.Path, x, y, scale float64) {
		onPage := func(p vg.Point) vg.Point {
			p = p.Scale(vg.Length(scale)).Add(vg.Point{X: vg.Length(x), Y: vg.Length(y)}).Scale(t.Size)
			if t.Upwards {
				p.X, p.Y = -p.Y, p.X
			}
			return p.Add(t.Origin)
		}
		for _, c := range shape {
			moved := vg.PathComp{Type: c.Type, Pos: onPage(c.Pos)}
			for _, p := range c.Control {
				moved.Control = append(moved.Control, onPage(p))
			}
			path = append(path, moved)
		}
	}
	for _, g := range t.Glyphs {
		add(g.Path, g.X, g.Y, g.Scale)
	}
	for _, r := range t.Rules {
		add(r.Path(), 0, 0, 1)
	}
	return path
}

package surface

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"math/cmplx"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgtex"
)

// pgf steers vgtex around what it gets wrong.
type pgf struct {
	canvas *vgtex.Canvas
	err    error
}

func newPGF(page Page) *pgf {
	s := &pgf{canvas: vgtex.New(page.Size.X, page.Size.Y)}
	s.fill(vg.Rectangle{Max: page.Size}.Path(), color.NRGBA{0xff, 0xff, 0xff, 0xff}) // which gives the picture its size
	return s
}

// rounded keeps out the exponents that vgtex would write and TeX cannot read.
func rounded(p vg.Point) vg.Point {
	return vg.Point{X: vg.Length(math.Round(float64(p.X)*100) / 100), Y: vg.Length(math.Round(float64(p.Y)*100) / 100)}
}

// prepared also closes paths, which vgtex leaves open.
func prepared(path vg.Path) vg.Path {
	var start vg.Point
	for i, c := range path {
		switch path[i].Pos = rounded(c.Pos); c.Type {
		case vg.MoveComp:
			start = path[i].Pos
		case vg.CurveComp:
			c.Control[0], c.Control[1] = rounded(c.Control[0]), rounded(c.Control[1])
		case vg.CloseComp:
			path[i] = vg.PathComp{Type: vg.LineComp, Pos: start}
		}
	}
	return path
}

func (s *pgf) stroke(path vg.Path, p pen) {
	s.canvas.SetColor(color.RGBA(p.colour)) // vgtex does not undo the multiplication by alpha
	s.canvas.SetLineWidth(p.width)
	s.canvas.SetLineDash(p.dashes, 0)
	s.canvas.Stroke(prepared(path))
}

func (s *pgf) fill(path vg.Path, c color.NRGBA) {
	s.canvas.SetColor(color.RGBA(c))
	s.canvas.Fill(prepared(path))
}

// text leaves a label to LaTeX, in the document's fonts, if it has the characters.
func (s *pgf) text(t label) {
	source, ok := t.TeX()
	if !ok {
		s.fill(t.outline(), t.colour)
		return
	}
	room := t.Width*cmplx.Abs(t.factor) + 2 // a font that is wider than Times is squeezed into it
	source = fmt.Sprintf(`\resizebox{\ifdim\width>%.1[1]fpt %.1[1]fpt\else\width\fi}{\height}{%s}`, room, source)
	source = fmt.Sprintf(`\makebox[0pt][%c]{%s}`, "lcr"[int(math.Round(2*t.anchor))], source)
	face := font.DefaultCache.Lookup(plot.DefaultFont, vg.Length(math.Round(cmplx.Abs(t.factor)-0.01))) // the sizes that TeX has
	s.canvas.Push()
	s.canvas.SetColor(t.colour)
	s.canvas.Translate(rounded(t.point(vg.Point{X: vg.Length(t.anchor * t.Width)})))
	s.canvas.Rotate(cmplx.Phase(t.factor))
	s.canvas.FillString(face, vg.Point{X: -face.Width(source) / 2}, source) // vgtex adds half the width of the source
	s.canvas.Pop()
}

func (s *pgf) image(vg.Rectangle, *image.RGBA) {
	s.err = errors.New("so large a network is an image, which a PGF file cannot hold; draw it as a PDF")
}

func (s *pgf) encode() ([]byte, error) {
	var file bytes.Buffer
	_, err := s.canvas.WriteTo(&file)
	const begin = `\begin{pgfpicture}`
	return bytes.Replace(file.Bytes(), []byte(begin), []byte(begin+`\pgfsetroundjoin`), 1), errors.Join(err, s.err)
}

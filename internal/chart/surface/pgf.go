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

// pgf is a vgtex with round joins, which writes no images beside its file.
type pgf struct {
	printed
	err error
}

func newPGF(page Page) *pgf {
	s := &pgf{printed: printed{vgtex.New(page.Size.X, page.Size.Y)}}
	s.SetColor(color.White)
	s.Fill(vg.Rectangle{Max: page.Size}.Path()) // which gives the picture its size
	return s
}

// label leaves the text to LaTeX, in the document's fonts, if it has the characters.
func (s *pgf) label(t label) {
	source, ok := t.TeX()
	if !ok {
		s.Fill(t.outline())
		return
	}
	room := t.Width*cmplx.Abs(t.factor) + 2 // a font that is wider than Times is squeezed into it
	source = fmt.Sprintf(`\resizebox{\ifdim\width>%.1[1]fpt %.1[1]fpt\else\width\fi}{\height}{%s}`, room, source)
	source = fmt.Sprintf(`\makebox[0pt][%c]{%s}`, "lcr"[int(math.Round(2*t.anchor))], source)
	face := font.DefaultCache.Lookup(plot.DefaultFont, vg.Length(math.Round(cmplx.Abs(t.factor)-0.01))) // the sizes that TeX has
	s.Push()
	s.Translate(t.point(vg.Point{X: vg.Length(t.anchor * t.Width)}))
	s.Rotate(cmplx.Phase(t.factor))
	s.FillString(face, vg.Point{X: -face.Width(source) / 2}, source) // vgtex adds half the width of the source
	s.Pop()
}

func (s *pgf) DrawImage(vg.Rectangle, image.Image) {
	s.err = errors.New("so large a network is an image, which a PGF file cannot hold; draw it as a PDF")
}

func (s *pgf) encode() ([]byte, error) {
	file, err := s.printed.encode()
	const begin = `\begin{pgfpicture}`
	return bytes.Replace(file, []byte(begin), []byte(begin+`\pgfsetroundjoin`), 1), errors.Join(err, s.err)
}

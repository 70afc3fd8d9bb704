package surface

import (
	"bytes"
	"image"
	"image/color"
	"strconv"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// pdfSurface drives fpdf itself, because vgpdf can set neither round joins nor
// a document's own dates.
type pdfSurface struct {
	doc    *fpdf.Fpdf
	height vg.Length
	images int
}

func newPDF(page Page) *pdfSurface {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: page.Width.Points(), Ht: page.Height.Points()}})
	epoch := time.Unix(0, 0).UTC() // fixed dates and order give repeatable bytes
	doc.SetCreationDate(epoch)
	doc.SetModificationDate(epoch)
	doc.SetCatalogSort(true)
	doc.SetTitle(basicPlane(page.Title), true)
	doc.SetSubject(basicPlane(page.Description), true)
	doc.SetAutoPageBreak(false, 0)
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	doc.SetLineCapStyle("butt")
	return &pdfSurface{doc: doc, height: page.Height}
}

// basicPlane replaces the characters that fpdf cannot convert to UTF-16.
func basicPlane(text string) string {
	runes := []rune(text)
	for i, r := range runes {
		if r > 0xFFFF {
			runes[i] = '\uFFFD'
		}
	}
	return string(runes)
}

func (s *pdfSurface) Stroke(path vg.Path, pen Pen) {
	dashes := make([]float64, len(pen.Dashes))
	for i, d := range pen.Dashes {
		dashes[i] = d.Points()
	}
	s.doc.SetDashPattern(dashes, 0)
	s.doc.SetLineWidth(pen.Width.Points())
	s.doc.SetDrawColor(int(pen.Colour.R), int(pen.Colour.G), int(pen.Colour.B))
	s.paint(path, pen.Colour.A, "D")
}

func (s *pdfSurface) Fill(path vg.Path, c color.NRGBA) {
	s.doc.SetFillColor(int(c.R), int(c.G), int(c.B))
	s.paint(path, c.A, "F")
}

func (s *pdfSurface) Text(t Text) { s.Fill(t.outline(), t.Colour) }

func (s *pdfSurface) paint(path vg.Path, alpha uint8, operation string) {
	if len(path) == 0 {
		return
	}
	s.doc.SetAlpha(float64(alpha)/255, "Normal")
	var here vg.Point
	for _, c := range path {
		switch c.Type {
		case vg.MoveComp:
			s.doc.MoveTo(s.xy(c.Pos))
		case vg.LineComp:
			s.doc.LineTo(s.xy(c.Pos))
		case vg.CurveComp:
			s.curve(here, c)
		case vg.CloseComp:
			s.doc.ClosePath()
		}
		here = c.Pos
	}
	s.doc.DrawPath(operation)
}

// curve raises a quadratic curve to a cubic one, the only kind in PDF.
func (s *pdfSurface) curve(from vg.Point, c vg.PathComp) {
	first, second := c.Control[0], c.Control[len(c.Control)-1]
	if len(c.Control) == 1 {
		first, second = first.Scale(2).Add(from).Scale(1.0/3), second.Scale(2).Add(c.Pos).Scale(1.0/3)
	}
	x1, y1 := s.xy(first)
	x2, y2 := s.xy(second)
	x, y := s.xy(c.Pos)
	s.doc.CurveBezierCubicTo(x1, y1, x2, y2, x, y)
}

func (s *pdfSurface) xy(p vg.Point) (x, y float64) { return p.X.Points(), (s.height - p.Y).Points() }

func (s *pdfSurface) Image(r vg.Rectangle, img *image.RGBA) {
	file, err := encodePNG(img)
	if err != nil {
		s.doc.SetError(err)
		return
	}
	s.images++
	name, options := strconv.Itoa(s.images), fpdf.ImageOptions{ImageType: "png"}
	s.doc.SetAlpha(1, "Normal")
	s.doc.RegisterImageOptionsReader(name, options, bytes.NewReader(file))
	x, y := s.xy(vg.Point{X: r.Min.X, Y: r.Max.Y})
	s.doc.ImageOptions(name, x, y, r.Size().X.Points(), r.Size().Y.Points(), false, options, 0, "")
}

func (s *pdfSurface) Encode() ([]byte, error) {
	var file bytes.Buffer
	err := s.doc.Output(&file)
	return file.Bytes(), err
}

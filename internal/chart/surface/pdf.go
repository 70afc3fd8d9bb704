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

type pdfSurface struct {
	doc    *fpdf.Fpdf
	height vg.Length
	images int
}

func newPDF(page Page) *pdfSurface {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: page.Size.X.Points(), Ht: page.Size.Y.Points()}})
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
	return &pdfSurface{doc: doc, height: page.Size.Y}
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

func (s *pdfSurface) stroke(path vg.Path, p pen) {
	dashes := make([]float64, len(p.dashes))
	for i, d := range p.dashes {
		dashes[i] = d.Points()
	}
	s.doc.SetDashPattern(dashes, 0)
	s.doc.SetLineWidth(p.width.Points())
	s.doc.SetDrawColor(int(p.colour.R), int(p.colour.G), int(p.colour.B))
	s.paint(path, p.colour.A, "D")
}

func (s *pdfSurface) fill(path vg.Path, c color.NRGBA) {
	s.doc.SetFillColor(int(c.R), int(c.G), int(c.B))
	s.paint(path, c.A, "F")
}

func (s *pdfSurface) text(t label) { s.fill(t.outline(), t.colour) }

func (s *pdfSurface) paint(path vg.Path, alpha uint8, operation string) {
	if len(path) == 0 {
		return
	}
	s.doc.SetAlpha(float64(alpha)/255, "Normal")
	for _, c := range path {
		switch c.Type {
		case vg.MoveComp:
			s.doc.MoveTo(s.xy(c.Pos))
		case vg.LineComp:
			s.doc.LineTo(s.xy(c.Pos))
		case vg.CurveComp:
			x1, y1 := s.xy(c.Control[0])
			x2, y2 := s.xy(c.Control[1])
			x, y := s.xy(c.Pos)
			s.doc.CurveBezierCubicTo(x1, y1, x2, y2, x, y)
		case vg.CloseComp:
			s.doc.ClosePath()
		}
	}
	s.doc.DrawPath(operation)
}

func (s *pdfSurface) xy(p vg.Point) (x, y float64) { return p.X.Points(), (s.height - p.Y).Points() }

func (s *pdfSurface) image(r vg.Rectangle, img *image.RGBA) {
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

func (s *pdfSurface) encode() ([]byte, error) {
	var file bytes.Buffer
	err := s.doc.Output(&file)
	return file.Bytes(), err
}

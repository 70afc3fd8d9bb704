package surface

import (
	"bytes"
	"cmp"
	"errors"
	"image"
	"image/color"
	"math"
	"reflect"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// pdf is a vgpdf with round joins, a title and repeatable bytes.
type pdf struct{ printed }

func newPDF(page Page) (pdf, error) {
	canvas := vgpdf.New(page.Size.X, page.Size.Y)
	// vgpdf offers no way to its document, and with mitred joins a noisy curve grows spikes.
	field := reflect.ValueOf(canvas).Elem().FieldByName("doc")
	if !field.IsValid() || field.Type() != reflect.TypeFor[*fpdf.Fpdf]() {
		return pdf{}, errors.New("cannot write a PDF with this version of gonum/plot; build with the one in fiedler's go.mod")
	}
	doc, epoch := (*fpdf.Fpdf)(field.UnsafePointer()), time.Unix(0, 0).UTC()
	doc.SetCreationDate(epoch)
	doc.SetModificationDate(epoch)
	doc.SetCatalogSort(true)
	doc.SetTitle(strings.Map(basicPlane, page.Title), true)
	doc.SetSubject(strings.Map(basicPlane, page.Description), true)
	doc.SetLineJoinStyle("round")
	return pdf{printed{canvas}}, nil
}

// basicPlane replaces a character that fpdf cannot convert to UTF-16.
func basicPlane(r rune) rune {
	if r > 0xFFFF {
		return '\uFFFD'
	}
	return r
}

func (s pdf) label(t label) { s.Fill(t.outline()) }

// DrawImage turns over what vgpdf would draw upside down, and in the last tint.
func (s pdf) DrawImage(r vg.Rectangle, img image.Image) {
	s.Push()
	s.SetColor(color.Black)
	s.Translate(vg.Point{Y: r.Min.Y + r.Max.Y})
	s.Scale(1, -1)
	s.printed.DrawImage(r, img)
	s.Pop()
}

// printed mends the faults that vgpdf and vgtex share.
type printed struct{ vg.CanvasWriterTo }

func nrgba(c color.Color) color.NRGBA {
	return color.NRGBAModel.Convert(cmp.Or[color.Color](c, color.Black)).(color.NRGBA)
}

// SetColor hides the multiplication by alpha, which neither undoes.
func (s printed) SetColor(c color.Color) { s.CanvasWriterTo.SetColor(color.RGBA(nrgba(c))) }

func (s printed) Stroke(path vg.Path) { s.CanvasWriterTo.Stroke(cubic(path)) }

func (s printed) Fill(path vg.Path) { s.CanvasWriterTo.Fill(cubic(path)) }

func (s printed) encode() ([]byte, error) {
	var file bytes.Buffer
	_, err := s.WriteTo(&file)
	return file.Bytes(), err
}

// cubic returns path as lines and cubic curves. Both canvases distort a quadratic
// curve, vgpdf breaks a path at an arc, and vgtex closes none.
// An arc must begin where the path is.
func cubic(path vg.Path) (out vg.Path) {
	var start vg.Point
	for _, c := range path {
		switch {
		case c.Type == vg.MoveComp:
			out, start = append(out, c), c.Pos
		case c.Type == vg.CloseComp:
			out.Line(start)
		case c.Type == vg.ArcComp:
			parts := math.Ceil(math.Abs(c.Angle) / (math.Pi / 2))
			on := func(part, along float64) vg.Point { // along the tangent, in radii
				sin, cos := math.Sincos(c.Start + c.Angle*part/parts)
				return c.Pos.Add(vg.Point{X: vg.Length(cos - along*sin), Y: vg.Length(sin + along*cos)}.Scale(c.Radius))
			}
			for i, reach := 0.0, 4.0/3*math.Tan(c.Angle/parts/4); i < parts; i++ {
				out.CubeTo(on(i, reach), on(i+1, -reach), on(i+1, 0))
			}
		case len(c.Control) == 1:
			twice := c.Control[0].Scale(2)
			out.CubeTo(twice.Add(out[len(out)-1].Pos).Scale(1.0/3), twice.Add(c.Pos).Scale(1.0/3), c.Pos)
		default:
			out = append(out, c)
		}
	}
	return identity.path(out)
}

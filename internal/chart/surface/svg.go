package surface

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/color"
	"regexp"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// svg is a vgsvg with round joins and titles, which keep the wording of the outlines.
type svg struct {
	*vgsvg.Canvas
	page   Page
	titles []string
}

func newSVG(page Page) *svg {
	s := &svg{Canvas: vgsvg.New(page.Size.X, page.Size.Y), page: page}
	s.SetColor(color.White)
	s.Fill(vg.Rectangle{Max: page.Size}.Path())
	return s
}

// label writes a group, with an empty text where its title will stand.
func (s *svg) label(t label) {
	s.Push()
	s.Translate(vg.Point{})
	s.FillString(font.DefaultCache.Lookup(plot.DefaultFont, 1), vg.Point{}, "")
	s.Fill(t.outline())
	s.Pop()
	s.titles = append(s.titles, t.Text)
}

var emptyText = regexp.MustCompile(`<text [^>]*></text>`)

func (s *svg) encode() ([]byte, error) {
	var file bytes.Buffer
	_, err := s.WriteTo(&file)
	root := fmt.Sprintf(`xlink" role="img" stroke-linejoin="round">%s%s`, element("title", s.page.Title), element("desc", s.page.Description))
	mended := bytes.ReplaceAll(file.Bytes(), []byte("data:image/jpg"), []byte("data:image/png")) // which is what vgsvg encodes
	mended = bytes.Replace(mended, []byte(`xlink">`), []byte(root), 1)
	i := -1
	return emptyText.ReplaceAllFunc(mended, func([]byte) []byte {
		i++
		return []byte(element("title", s.titles[i]))
	}), err
}

// element also replaces the characters that XML forbids.
func element(name, text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a strings.Builder never fails
	return "<" + name + ">" + b.String() + "</" + name + ">"
}

package surface

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"image"
	"image/color"
	"math"
	"math/cmplx"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
)

// Coordinates are whole numbers of these units, which keeps files small.
const (
	unitsPerPoint = 50
	unitsPerEm    = 1000
)

// svgSurface defines each glyph once, and keeps the wording of each label.
type svgSurface struct {
	page       Page
	defs, body bytes.Buffer
	glyphs     map[*mathtext.Glyph]int
	err        error
}

func newSVG(page Page) *svgSurface {
	return &svgSurface{page: page, glyphs: map[*mathtext.Glyph]int{}}
}

func units(l vg.Length) int { return int(math.Round(float64(l) * unitsPerPoint)) }

func (s *svgSurface) stroke(path vg.Path, p pen) {
	fmt.Fprintf(&s.body, `<path fill="none" %s stroke-width="%d"`, paint("stroke", p.colour), units(p.width))
	if len(p.dashes) > 0 {
		dashes := make([]string, len(p.dashes))
		for i, d := range p.dashes {
			dashes[i] = strconv.Itoa(units(d))
		}
		fmt.Fprintf(&s.body, ` stroke-dasharray="%s"`, strings.Join(dashes, " "))
	}
	fmt.Fprintf(&s.body, " d=\"%s\"/>\n", pathData(path, unitsPerPoint))
}

func (s *svgSurface) fill(path vg.Path, c color.NRGBA) {
	fmt.Fprintf(&s.body, "<path %s d=\"%s\"/>\n", paint("fill", c), pathData(path, unitsPerPoint))
}

func (s *svgSurface) text(t label) {
	turn, origin := "", toPoint(t.shift)
	if angle := cmplx.Phase(t.factor); angle != 0 {
		turn = fmt.Sprintf(" rotate(%.4g)", -angle*180/math.Pi)
	}
	fmt.Fprintf(&s.body, `<g %s transform="translate(%d %d)%s scale(%.4g)"><title>%s</title>`,
		paint("fill", t.colour), units(origin.X), -units(origin.Y), turn, cmplx.Abs(t.factor)*unitsPerPoint/unitsPerEm, escape(t.Text))
	for _, g := range t.Glyphs {
		x, y := int(math.Round(g.X*unitsPerEm)), -int(math.Round(g.Y*unitsPerEm))
		if g.Scale == 1 && y == 0 {
			fmt.Fprintf(&s.body, `<use xlink:href="#g%d" x="%d"/>`, s.define(g.Glyph), x)
		} else {
			fmt.Fprintf(&s.body, `<use xlink:href="#g%d" transform="translate(%d %d) scale(%.3g)"/>`, s.define(g.Glyph), x, y, g.Scale)
		}
	}
	for _, r := range t.Rules {
		fmt.Fprintf(&s.body, `<path d="%s"/>`, pathData(r.Path(), unitsPerEm))
	}
	s.body.WriteString("</g>\n")
}

func (s *svgSurface) define(g *mathtext.Glyph) int {
	id, ok := s.glyphs[g]
	if !ok {
		id = len(s.glyphs)
		s.glyphs[g] = id
		fmt.Fprintf(&s.defs, "<path id=\"g%d\" d=\"%s\"/>\n", id, pathData(g.Path, unitsPerEm))
	}
	return id
}

func (s *svgSurface) image(r vg.Rectangle, img *image.RGBA) {
	file, err := encodePNG(img)
	if err != nil {
		s.err = err
	}
	fmt.Fprintf(&s.body, "<image x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,%s\"/>\n",
		units(r.Min.X), -units(r.Max.Y), units(r.Size().X), units(r.Size().Y), base64.StdEncoding.EncodeToString(file))
}

func (s *svgSurface) encode() ([]byte, error) {
	// The view box lies above the origin, so y needs only a change of sign.
	const file = `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" width="%.6gpt" height="%.6gpt" viewBox="0 -%[4]d %[3]d %[4]d" stroke-linejoin="round">
<title>%[5]s</title>
<desc>%[6]s</desc>
<defs>
%[7]s</defs>
<rect y="-%[4]d" width="%[3]d" height="%[4]d" fill="#fff"/>
%[8]s</svg>
`
	p := s.page
	return fmt.Appendf(nil, file, p.Size.X, p.Size.Y, units(p.Size.X), units(p.Size.Y),
		escape(p.Title), escape(p.Description), s.defs.Bytes(), s.body.Bytes()), s.err
}

// escape also replaces the characters that XML forbids.
func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a strings.Builder never fails
	return b.String()
}

func paint(attribute string, c color.NRGBA) string {
	text := fmt.Sprintf(`%s="#%02x%02x%02x"`, attribute, c.R, c.G, c.B)
	if c.A < 255 {
		text += fmt.Sprintf(` %s-opacity="%.2g"`, attribute, float64(c.A)/255)
	}
	return text
}

// pathData writes relative commands. It rounds the positions and not their
// differences, so that errors do not add up.
func pathData(path vg.Path, scale float64) []byte {
	var data []byte
	var here, start image.Point
	var last byte
	add := func(p vg.Point) image.Point {
		to := image.Pt(int(math.Round(float64(p.X)*scale)), -int(math.Round(float64(p.Y)*scale)))
		for _, d := range [2]int{to.X - here.X, to.Y - here.Y} {
			if d >= 0 && data[len(data)-1] <= '9' {
				data = append(data, ' ')
			}
			data = strconv.AppendInt(data, int64(d), 10)
		}
		return to
	}
	for _, c := range path {
		command := "lqc"[len(c.Control)]
		switch c.Type {
		case vg.CloseComp:
			data, here, last = append(data, 'z'), start, 'z'
			continue
		case vg.MoveComp:
			command = 'm'
		}
		if command != last || command == 'm' {
			data, last = append(data, command), command
		}
		for _, p := range c.Control {
			add(p)
		}
		if here = add(c.Pos); command == 'm' {
			start = here
		}
	}
	return data
}

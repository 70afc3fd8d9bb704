package chart

import (
	"math"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
)

// Sizes in points. Reduced to one column of 3.5 inches, the smallest text of a
// default figure is still 6.5 points.
const (
	titleSize vg.Length = 10.5
	labelSize vg.Length = 10
	tickSize  vg.Length = 9
)

// The height of a digit and of a line of text, in em.
const digitHeight, lineHeight = 0.68, 1.25

// typesetter is a [text.Handler] for markup. The library's own handlers panic on
// a subscript, or lose the sign of 10⁻³, and wrap nothing. To the library, a text
// is one box without a descent. With no lines, it is hidden.
type typesetter struct {
	sheet *sheet
	width float64 // in em
	lines int     // at most
	known map[string][]*mathtext.Line
}

// wrapped returns a style that cuts, with a warning, what the lines cannot hold.
func (s *sheet) wrapped(size, width vg.Length, lines int, x text.XAlignment, y text.YAlignment) text.Style {
	t := typesetter{s, float64(width / size), lines, map[string][]*mathtext.Line{}}
	return text.Style{Color: black, Font: font.Font{Size: size}, XAlign: x, YAlign: y, Handler: t}
}

func (t typesetter) set(markup string) []*mathtext.Line {
	if t.known[markup] == nil && t.lines > 0 {
		t.known[markup] = mathtext.Wrap(markup, t.width, t.lines)
	}
	return t.known[markup]
}

func (typesetter) Cache() *font.Cache { return font.DefaultCache }

func (typesetter) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: f.Size * lineHeight, Height: f.Size * lineHeight}
}

func (typesetter) Lines(markup string) []string { return []string{markup} }

func (t typesetter) Box(markup string, f font.Font) (width, height, depth vg.Length) {
	for _, l := range t.set(markup) {
		width, height = max(width, vg.Length(l.Width)*f.Size), height+f.Size*lineHeight
	}
	return width, height, 0
}

func (t typesetter) Draw(_ vg.Canvas, markup string, style text.Style, at vg.Point) {
	s, size := t.sheet, style.Font.Size
	s.SetColor(style.Color)
	top := style.Height(markup) * vg.Length(1+style.YAlign)
	for i, l := range t.set(markup) {
		s.FillLine(l, size, at, style.Rotation, -float64(style.XAlign), top-size*((vg.Length(i)+0.5)*lineHeight+digitHeight/2))
		if l.Missing {
			s.warn("characters that the fonts lack are boxes with their code points; use Latin, Greek or Cyrillic letters")
		}
		if l.Cut {
			s.warn("%q is cut short; shorten it, or %s", PlainText(markup), enlarge)
		}
	}
}

func upwards(style text.Style) text.Style {
	style.Rotation = math.Pi / 2
	return style
}

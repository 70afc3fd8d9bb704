package mathtext

import (
	"sync"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/liberation/liberationserifbold"
	"codeberg.org/go-fonts/liberation/liberationserifbolditalic"
	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

// Glyph is the outline of a character, in em. Equal characters share one Glyph.
type Glyph struct {
	Path    vg.Path
	advance float64
	bounds  vg.Rectangle
}

// face is a font that is parsed on first use, which keeps start-up fast.
type face func() (*sfnt.Font, error)

func newFace(ttf []byte) face {
	return sync.OnceValues(func() (*sfnt.Font, error) { return sfnt.Parse(ttf) })
}

var (
	faces = [...]face{
		0:             newFace(liberationserifregular.TTF),
		italic:        newFace(liberationserifitalic.TTF),
		bold:          newFace(liberationserifbold.TTF),
		bold | italic: newFace(liberationserifbolditalic.TTF),
	}
	fallback = newFace(dejavusans.TTF)

	glyphsMu sync.Mutex
	glyphs   = map[glyphKey]*Glyph{}
)

type glyphKey struct {
	char  rune
	style style
}

// findGlyph returns nil if no font has the character.
func findGlyph(char rune, s style) *Glyph {
	glyphsMu.Lock()
	defer glyphsMu.Unlock()
	key := glyphKey{char, s}
	g, known := glyphs[key]
	if !known {
		if char == '∗' { // the typeface's asterisk, lowered to the height of an operator
			g = faces[s].load('*', -0.24)
		} else if g = faces[s].load(char, 0); g == nil {
			g = fallback.load(char, 0)
		}
		glyphs[key] = g
	}
	return g
}

func (f face) load(char rune, raise vg.Length) *Glyph {
	font, err := f()
	if err != nil {
		return nil
	}
	var buf sfnt.Buffer
	index, err := font.GlyphIndex(&buf, char)
	if err != nil || index == 0 {
		return nil
	}
	em := fixed.Int26_6(font.UnitsPerEm()) // at this size, coordinates are the font's own
	advance, err := font.GlyphAdvance(&buf, index, em, 0)
	if err != nil {
		return nil
	}
	segments, err := font.LoadGlyph(&buf, index, em, nil)
	if err != nil {
		return nil
	}
	point := func(p fixed.Point26_6) vg.Point {
		return vg.Point{X: vg.Length(p.X) / vg.Length(em), Y: raise - vg.Length(p.Y)/vg.Length(em)}
	}
	g := &Glyph{advance: float64(advance) / float64(em)}
	for _, s := range segments {
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			g.Path.Move(point(s.Args[0]))
		case sfnt.SegmentOpLineTo:
			g.Path.Line(point(s.Args[0]))
		case sfnt.SegmentOpQuadTo:
			g.Path.QuadTo(point(s.Args[0]), point(s.Args[1]))
		case sfnt.SegmentOpCubeTo:
			g.Path.CubeTo(point(s.Args[0]), point(s.Args[1]), point(s.Args[2]))
		}
	}
	b := segments.Bounds() // with y downwards
	g.bounds.Min, g.bounds.Max = point(fixed.Point26_6{X: b.Min.X, Y: b.Max.Y}), point(fixed.Point26_6{X: b.Max.X, Y: b.Min.Y})
	return g
}

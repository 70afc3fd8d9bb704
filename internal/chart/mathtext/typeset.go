package mathtext

import (
	"fmt"
	"slices"
	"sort"
	"unicode"

	"gonum.org/v1/plot/vg"
)

// Line is one line of set text. Lengths are in em, from the left end of the
// baseline, with y upwards.
type Line struct {
	Text    string // as [Plain] gives it
	Glyphs  []Placed
	Rules   []vg.Rectangle
	Width   float64
	Ascent  float64 // of the ink
	Cut     bool    // an ellipsis stands for the end of Text
	Missing bool    // a box stands for a character that no font has

	atoms []atom
}

// Placed is a glyph in a line.
type Placed struct {
	*Glyph
	X, Y, Scale float64
}

// Set sets markup on one line.
func Set(markup string) *Line {
	atoms, _ := parse(markup)
	return setLine(atoms)
}

// Wrap sets markup on at most maxLines lines no wider than width. What does not
// fit is replaced by an ellipsis, but stays in the last line's Text.
func Wrap(markup string, width float64, maxLines int) []*Line {
	atoms, _ := parse(markup)
	var lines []*Line
	for len(atoms) > 0 {
		n := fitting(atoms, width)
		if n == len(atoms) {
			return append(lines, setLine(atoms))
		}
		if len(lines) >= maxLines-1 {
			last := setLine(append(slices.Clone(atoms[:fitting(atoms, width-1)]), atom{char: '…'}))
			last.Text, last.Cut = plain(atoms), true
			return append(lines, last)
		}
		end, next := max(n, 1), max(n, 1)
		for i := n; i > 0; i-- {
			if atoms[i].char == ' ' {
				end, next = i, i+1
				break
			}
		}
		lines, atoms = append(lines, setLine(atoms[:end])), atoms[next:]
	}
	return lines
}

// fitting returns how many of the atoms fit in width.
func fitting(atoms []atom, width float64) int {
	const most = 2000 // more than any page holds, so that a huge text costs little
	n := min(len(atoms), most)
	if setList(atoms[:n], 1).Width <= width {
		return n
	}
	return sort.Search(n, func(i int) bool { return setList(atoms[:i+1], 1).Width > width })
}

func setLine(atoms []atom) *Line {
	l := setList(atoms, 1)
	l.Text, l.atoms = plain(atoms), atoms
	return l
}

func setList(atoms []atom, scale float64) *Line {
	l := &Line{}
	for _, a := range atoms {
		if scale == 1 { // as in TeX, scripts are set tight
			l.Width += a.space
		}
		b := setAtom(a, scale)
		l.insert(b, l.Width, 0)
		l.Width += b.Width
	}
	return l
}

func setAtom(a atom, scale float64) *Line {
	l, overhang := setList(a.group, scale), 0.0
	if a.char != 0 {
		l, overhang = setChar(a.char, a.style, scale)
	}
	for _, mark := range a.accents {
		l.accent(mark, a.style, scale)
	}
	base, small := l.Width, max(0.7*scale, 0.5)
	l.Width += overhang
	if a.sub != nil {
		sub, drop := setList(a.sub, small), 0.18
		if a.sup != nil {
			drop = 0.27
		}
		l.insert(sub, base+0.02*scale, -drop*scale)
		l.Width = max(l.Width, base+sub.Width+0.05*scale)
	}
	if a.sup != nil {
		sup := setList(a.sup, small)
		l.insert(sup, base+overhang+0.02*scale, 0.4*scale)
		l.Width = max(l.Width, base+overhang+sup.Width+0.04*scale)
	}
	return l
}

// setChar also returns how far an italic letter leans out of its width.
func setChar(char rune, s style, scale float64) (l *Line, overhang float64) {
	if unicode.Is(unicode.Cf, char) { // joiners and direction marks have no ink
		return &Line{}, 0
	}
	g := findGlyph(char, s)
	if g == nil {
		return setMissing(char, scale), 0
	}
	l = &Line{}
	if s&italic != 0 {
		l.Width = max(0, -float64(g.bounds.Min.X)) * scale * 0.7
		overhang = max(0, float64(g.bounds.Max.X)-g.advance+0.04) * scale
	}
	l.place(g, l.Width, 0, scale)
	l.Width += g.advance * scale
	return l, overhang
}

// setMissing shows a character that no font has as its code point in a box.
func setMissing(char rune, scale float64) *Line {
	digits := fmt.Sprintf("%04X", char)
	half := (len(digits) + 1) / 2
	top, bottom := setList(upright(digits[:half]), 0.45*scale), setList(upright(digits[half:]), 0.45*scale)
	l := &Line{Width: max(top.Width, bottom.Width) + 0.3*scale, Missing: true}
	l.insert(top, 0.15*scale, 0.34*scale)
	l.insert(bottom, 0.15*scale, -0.03*scale)
	x0, x1, y0, y1, pen := 0.05*scale, l.Width-0.05*scale, -0.13*scale, 0.74*scale, 0.03*scale
	l.rule(x0, y0, x1, y0+pen)
	l.rule(x0, y1-pen, x1, y1)
	l.rule(x0, y0, x0+pen, y1)
	l.rule(x1-pen, y0, x1, y1)
	return l
}

// accent centres a combining mark on the line so far.
func (l *Line) accent(mark rune, s style, scale float64) {
	centre, y := l.Width/2, l.Ascent+0.08*scale
	if s&italic != 0 {
		centre += 0.13 * l.Ascent
	}
	if mark == macron {
		half := max(l.Width/2-0.09*scale, 0.16*scale)
		l.rule(centre-half, y, centre+half, y+0.045*scale)
		return
	}
	g := findGlyph(mark, 0)
	if g == nil {
		box := setMissing(mark, scale)
		l.insert(box, l.Width, 0)
		l.Width += box.Width
		return
	}
	y -= float64(g.bounds.Min.Y) * scale
	if g.bounds.Min.Y < 0.3 { // a mark below or through the letter keeps its height
		y = 0
	}
	l.place(g, centre-float64(g.bounds.Min.X+g.bounds.Max.X)/2*scale, y, scale)
}

func (l *Line) place(g *Glyph, x, y, scale float64) {
	if len(g.Path) > 0 {
		l.Glyphs = append(l.Glyphs, Placed{g, x, y, scale})
		l.Ascent = max(l.Ascent, y+float64(g.bounds.Max.Y)*scale)
	}
}

func (l *Line) rule(x0, y0, x1, y1 float64) {
	l.Rules = append(l.Rules, vg.Rectangle{
		Min: vg.Point{X: vg.Length(x0), Y: vg.Length(y0)},
		Max: vg.Point{X: vg.Length(x1), Y: vg.Length(y1)},
	})
	l.Ascent = max(l.Ascent, y1)
}

// insert copies the ink of part into l, with its origin at (x, y).
func (l *Line) insert(part *Line, x, y float64) {
	l.Missing = l.Missing || part.Missing
	for _, g := range part.Glyphs {
		l.place(g.Glyph, x+g.X, y+g.Y, g.Scale)
	}
	for _, r := range part.Rules {
		l.rule(x+float64(r.Min.X), y+float64(r.Min.Y), x+float64(r.Max.X), y+float64(r.Max.Y))
	}
}

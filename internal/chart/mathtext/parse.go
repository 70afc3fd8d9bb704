// Package mathtext reads the markup of labels, and sets it as glyph outlines,
// as HTML or as Unicode text.
//
// What stands between dollar signs is maths in a subset of TeX: scripts,
// braces, accents and named symbols. The rest is plain text, in which only \$
// and \\ are special. Any string can be set: what is not understood is shown
// as it was typed, and [Check] reports it.
package mathtext

import (
	"fmt"
	"strings"
	"unicode"
)

// style selects one of the four faces of the typeface.
type style uint8

const (
	italic style = 1 << iota
	bold
)

// atom is a character or a group, with what is attached to it.
type atom struct {
	char     rune // 0 for a group or a space
	style    style
	group    []atom
	space    float64 // before the atom, in em
	accents  []rune  // combining marks
	sub, sup []atom
}

// maxDepth bounds the nesting of maths, and with it every recursion here.
const maxDepth = 16

// Span is a stretch of markup. The text of maths lacks its dollar signs.
type Span struct {
	Text  string
	Maths bool
}

// Split cuts markup into plain text and maths. A dollar sign without a partner
// is plain.
func Split(markup string) []Span {
	var spans []Span
	for {
		open := nextDollar(markup)
		if open < 0 {
			break
		}
		length := nextDollar(markup[open+1:])
		if length < 0 {
			break
		}
		spans = append(spans, Span{Text: markup[:open]}, Span{Text: markup[open+1:][:length], Maths: true})
		markup = markup[open+length+2:]
	}
	return append(spans, Span{Text: markup})
}

func nextDollar(s string) int {
	for i := 0; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case '$':
			return i
		}
	}
	return -1
}

// Escape returns the markup that stands for text, letter for letter.
func Escape(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, `\`, `\\`), "$", `\$`)
}

// Check returns the first mistake in markup, with its remedy, or nil.
func Check(markup string) error {
	_, err := parse(markup)
	return err
}

// parse returns usable atoms even with an error.
func parse(markup string) ([]atom, error) {
	var atoms []atom
	var p parser
	for _, span := range Split(markup) {
		p.rest = []rune(span.Text)
		if span.Maths {
			atoms = append(atoms, p.list(false)...)
		} else {
			atoms = append(atoms, p.plain()...)
		}
	}
	return atoms, p.err
}

type parser struct {
	rest  []rune
	depth int
	font  *style // set inside \mathrm and its kin
	err   error
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
}

// next consumes a character, and makes a control character harmless.
func (p *parser) next() rune {
	r := p.rest[0]
	p.rest = p.rest[1:]
	switch {
	case r == '\n' || r == '\t':
		return ' '
	case unicode.IsControl(r):
		p.fail(`it holds the control character %U; write text with backslashes in single quotes, as in '$\bar{L}$'`, r)
		return unicode.ReplacementChar
	}
	return r
}

func (p *parser) peek(r rune) bool { return len(p.rest) > 0 && p.rest[0] == r }

// plain reads all that is left as plain text.
func (p *parser) plain() []atom {
	var atoms []atom
	for len(p.rest) > 0 {
		r := p.next()
		if r == '\\' && (p.peek('$') || p.peek('\\')) {
			r = p.next()
		} else if r == '\\' {
			p.refuseCommand()
		}
		if !attach(atoms, r) {
			atoms = append(atoms, atom{char: r})
		}
	}
	return atoms
}

// refuseCommand fails if the backslash just read, in plain text, begins a command.
func (p *parser) refuseCommand() {
	ahead := parser{rest: p.rest}
	if name := ahead.commandName(); len(name) > 1 && (symbols()[name] != 0 || TakesArgument(name)) {
		p.fail(`\%s stands outside maths; put a $ before and after the maths, or write \\ for a backslash`, name)
	}
}

// attach adds r to the last atom if it is a combining mark or a Unicode
// script, which few fonts hold completely.
func attach(atoms []atom, r rune) bool {
	if len(atoms) == 0 || r < '²' {
		return false
	}
	last := &atoms[len(atoms)-1]
	if base, ok := translate(r, subscripts, subscriptBases); ok && last.sup == nil {
		last.sub = append(last.sub, atom{char: base})
	} else if base, ok := translate(r, superscripts, superscriptBases); ok {
		last.sup = append(last.sup, atom{char: base})
	} else if unicode.Is(unicode.Mn, r) {
		last.accents = append(last.accents, r)
	} else {
		return false
	}
	return true
}

// list reads maths to the end, or to the closing brace if braced.
func (p *parser) list(braced bool) []atom {
	var atoms []atom
	for len(p.rest) > 0 {
		switch r := p.rest[0]; {
		case r == '}' && braced:
			p.next()
			return spaced(atoms)
		case r == '_' || r == '^':
			atoms = p.script(atoms)
		case r == '\n' || r == '\t' || r == ' ' || attach(atoms, r):
			p.next()
		default:
			atoms = append(atoms, p.atom())
		}
	}
	if braced {
		p.fail("a { in its maths is not closed; add the }")
	}
	return spaced(atoms)
}

// script reads a subscript or superscript of the last atom.
func (p *parser) script(atoms []atom) []atom {
	sign := p.next()
	if len(p.rest) == 0 || p.peek('}') {
		p.fail("nothing follows %c in its maths; write \\%[1]c for the sign itself", sign)
		return append(atoms, atom{char: sign})
	}
	if len(atoms) == 0 {
		atoms = append(atoms, atom{})
	}
	last := &atoms[len(atoms)-1]
	if sign == '_' {
		last.sub = append(last.sub, p.argument()...)
	} else {
		last.sup = append(last.sup, p.argument()...)
	}
	return atoms
}

// argument reads one atom, or the contents of a pair of braces.
func (p *parser) argument() []atom {
	for p.peek(' ') {
		p.next()
	}
	if len(p.rest) == 0 {
		p.fail("a command in its maths lacks an argument; add one in braces")
		return nil
	}
	braced := p.peek('{')
	a := p.atom()
	if braced && a.char == 0 {
		return a.group
	}
	return []atom{a}
}

func (p *parser) atom() atom {
	r := p.next()
	if p.depth >= maxDepth {
		p.fail("its maths is nested more than %d deep; simplify it", maxDepth)
		return atom{char: r}
	}
	p.depth++
	defer func() { p.depth-- }()
	switch r {
	case '{':
		return atom{group: p.list(true)}
	case '}':
		p.fail(`a } in its maths has no {; write \} for the brace itself`)
	case '\\':
		return p.command()
	case '~':
		return atom{char: ' '}
	case '-':
		r = '−'
	case '*':
		r = '∗'
	case '\'':
		r = '′'
	}
	return p.letter(r)
}

// letter follows TeX: Latin and small Greek letters are italic.
func (p *parser) letter(r rune) atom {
	switch {
	case p.font != nil:
		return atom{char: r, style: *p.font}
	case unicode.Is(unicode.Latin, r) || unicode.Is(unicode.Greek, r) && unicode.IsLower(r):
		return atom{char: r, style: italic}
	}
	return atom{char: r}
}

// spaced puts space around operators and relations, and after commas.
func spaced(atoms []atom) []atom {
	for i := 1; i < len(atoms); i++ {
		before, a := atoms[i-1].char, &atoms[i]
		switch {
		case strings.ContainsRune(relations, before) != strings.ContainsRune(relations, a.char):
			a.space += 0.26
		case binary(atoms, i) || binary(atoms, i-1):
			a.space += 0.2
		case before == ',' || before == ';':
			a.space += 0.17
		}
	}
	return atoms
}

// binary reports whether atom i is an operator between two operands.
func binary(atoms []atom, i int) bool {
	return i > 0 && i < len(atoms)-1 && strings.ContainsRune(operators, atoms[i].char) &&
		!strings.ContainsRune(relations+operators+"([{,;/", atoms[i-1].char)
}

package mathtext

import (
	"fmt"
	"strings"
	"unicode"
)

// Plain returns markup as Unicode text, such as λ₂(L̄). A script that Unicode
// cannot write keeps its sign, as in p_c.
func Plain(markup string) string {
	atoms, _ := parse(markup)
	return plain(atoms)
}

// inline writes atoms in a row, for text that can neither space nor stack them freely.
type inline struct {
	space  rune
	char   func(r rune, s style) string
	script func(text string, raised bool) string
	style  style // of the last character, which an accent shares
}

func (w *inline) list(atoms []atom, inScript bool) string {
	var b strings.Builder
	for _, a := range atoms {
		if a.space > 0 && !inScript {
			b.WriteString(w.char(w.space, 0))
		}
		if a.char != 0 {
			w.style = a.style
			b.WriteString(w.char(a.char, a.style))
		}
		b.WriteString(w.list(a.group, inScript))
		for _, mark := range a.accents {
			b.WriteString(w.char(mark, w.style))
		}
		for i, script := range [][]atom{a.sub, a.sup} {
			if len(script) > 0 {
				b.WriteString(w.script(w.list(script, true), i == 1))
			}
		}
	}
	return b.String()
}

func plain(atoms []atom) string {
	w := inline{space: ' ', char: func(r rune, _ style) string { return string(r) }, script: plainScript}
	return w.list(atoms, false)
}

func plainScript(text string, raised bool) string {
	sign, bases, scripts := "_", subscriptBases, subscripts
	if raised {
		sign, bases, scripts = "^", superscriptBases, superscripts
	}
	if text == "∗" || text == "⋆" {
		return "*"
	}
	var b strings.Builder
	for _, r := range text {
		script, ok := translate(r, bases, scripts)
		if !ok {
			if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
				return sign + "(" + text + ")"
			}
			return sign + text
		}
		b.WriteRune(script)
	}
	return b.String()
}

// HTML returns markup as inline HTML that uses only i, b, sub and sup. All
// text passes through escape.
func HTML(markup string, escape func(string) string) string {
	atoms, _ := parse(markup)
	w := inline{space: '\u00a0', char: func(r rune, s style) string {
		return fmt.Sprintf([...]string{"%s", italic: "<i>%s</i>", bold: "<b>%s</b>", bold | italic: "<b><i>%s</i></b>"}[s], escape(string(r)))
	}, script: func(text string, raised bool) string {
		if raised {
			return "<sup>" + text + "</sup>"
		}
		return "<sub>" + text + "</sub>"
	}}
	return joinRuns.Replace(w.list(atoms, false))
}

var joinRuns = strings.NewReplacer("</i></b><b><i>", "", "</i><i>", "", "</b><b>", "")

package mathtext

import (
	"strings"
	"unicode"
)

// Plain returns markup as Unicode text, such as λ₂(L̄). A script that Unicode
// cannot write keeps its sign, as in p_c.
func Plain(markup string) string {
	atoms, _ := parse(markup)
	return plain(atoms, false)
}

func plain(atoms []atom, inScript bool) string {
	var b strings.Builder
	for _, a := range atoms {
		if a.space > 0 && !inScript {
			b.WriteByte(' ')
		}
		if a.char != 0 {
			b.WriteRune(a.char)
		}
		b.WriteString(plain(a.group, inScript))
		b.WriteString(string(a.accents))
		b.WriteString(plainScript(a.sub, "_", subscriptBases, subscripts))
		b.WriteString(plainScript(a.sup, "^", superscriptBases, superscripts))
	}
	return b.String()
}

func plainScript(atoms []atom, sign, bases, scripts string) string {
	text := plain(atoms, true)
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
	w := htmlWriter{escape: escape}
	w.list(atoms, false)
	w.flush()
	return w.out.String()
}

// htmlWriter gathers characters of one style, to wrap them together.
type htmlWriter struct {
	escape func(string) string
	out    strings.Builder
	run    []rune
	style  style
}

func (w *htmlWriter) list(atoms []atom, inScript bool) {
	for _, a := range atoms {
		if a.space > 0 && !inScript {
			w.add('\u00a0', 0)
		}
		if a.char != 0 {
			w.add(a.char, a.style)
		}
		w.list(a.group, inScript)
		w.run = append(w.run, a.accents...)
		w.script("sub", a.sub)
		w.script("sup", a.sup)
	}
}

func (w *htmlWriter) add(r rune, s style) {
	if s != w.style {
		w.flush()
		w.style = s
	}
	w.run = append(w.run, r)
}

func (w *htmlWriter) script(tag string, atoms []atom) {
	if len(atoms) == 0 {
		return
	}
	w.flush()
	w.out.WriteString("<" + tag + ">")
	w.list(atoms, true)
	w.flush()
	w.out.WriteString("</" + tag + ">")
}

func (w *htmlWriter) flush() {
	if len(w.run) == 0 {
		return
	}
	text := w.escape(string(w.run))
	if w.style&italic != 0 {
		text = "<i>" + text + "</i>"
	}
	if w.style&bold != 0 {
		text = "<b>" + text + "</b>"
	}
	w.out.WriteString(text)
	w.run = w.run[:0]
}

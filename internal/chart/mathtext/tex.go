package mathtext

import (
	"fmt"
	"strings"
	"sync"
	"unicode"
)

// TeX returns the line as LaTeX text that needs no package. It is not ok if the
// line has a character that pdfLaTeX may lack.
func (l *Line) TeX() (source string, ok bool) {
	source = tex(l.atoms, false)
	return source, !strings.ContainsRune(source, unicode.ReplacementChar)
}

// texNames holds the characters that are not written as themselves.
var texNames = sync.OnceValue(func() map[rune]string {
	names := map[rune]string{}
	for name, r := range symbols() {
		if source := `\ensuremath{\` + name + `}`; source > names[r] { // of two names, always the same one
			names[r] = source
		}
	}
	for r, source := range map[rune]string{
		' ': `\ `, '\u00a0': "~", '~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '\\': `\textbackslash{}`, '_': `\_`,
		'<': `\textless{}`, '>': `\textgreater{}`, '-': "-{}", '–': "--{}", '—': "---{}", '−': `\ensuremath{-}`, '√': `\ensuremath{\surd}`,
		'`': `\textasciigrave{}`, '"': `\texttt{"}`,
	} {
		names[r] = source
	}
	return names
})

var texAccents = map[rune]string{macron: "bar", '\u0302': "hat", '\u0303': "tilde", '\u0307': "dot"}

func tex(atoms []atom, inScript bool) string {
	var b strings.Builder
	for _, a := range atoms {
		if a.space != 0 && !inScript {
			fmt.Fprintf(&b, `\kern%.2fem{}`, a.space)
		}
		source := texChar(a) + tex(a.group, inScript)
		for _, mark := range a.accents {
			if a.char == 0 || a.style != italic {
				source = `\mbox{` + source + `}`
			}
			if source = `\ensuremath{\` + texAccents[mark] + `{` + source + `}}`; texAccents[mark] == "" {
				source = string(unicode.ReplacementChar)
			}
		}
		b.WriteString(source)
		if sub := `\textsubscript{` + tex(a.sub, true) + `}`; a.sub != nil && a.sup != nil {
			b.WriteString(`\rlap{` + sub + `}`)
		} else if a.sub != nil {
			b.WriteString(sub)
		}
		if a.sup != nil {
			b.WriteString(`\textsuperscript{` + tex(a.sup, true) + `}`)
		}
	}
	return b.String()
}

func texChar(a atom) string {
	source, named := texNames()[a.char]
	switch {
	case a.char == 0:
		return ""
	case named:
	case a.char < unicode.MaxASCII && a.style&italic != 0:
		source = `\ensuremath{` + string(a.char) + `}`
	case a.char < unicode.MaxASCII || strings.ContainsRune("àáâäçèéêëíîïñóôöøùúûüßÄÅÉÖÜå", a.char):
		source = string(a.char)
	default:
		return string(unicode.ReplacementChar)
	}
	if a.style&bold != 0 {
		return `\textbf{\boldmath ` + source + `}`
	}
	return source
}

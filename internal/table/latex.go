package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
)

func (g *Grid) latex() string {
	var b strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&b, format+"\n", args...) }
	line("%% %s\n%% It needs \\usepackage{booktabs}.", mark)
	if g.spec.Caption != "" {
		line("\\begin{table}\n\\centering\n\\caption{%s}\n\\label{tab:%s}", tex(g.spec.Caption), regexp.MustCompile(`[^\w.-]`).ReplaceAllString(g.spec.Name, "-"))
	}
	width := len(g.Rows[0])
	line("\\begin{tabular}{%s%s}\n\\toprule", strings.Repeat("l", g.labels), strings.Repeat("r", width-g.labels))
	b.WriteString(g.latexHeading())
	line(`\midrule`)
	for _, row := range g.Rows[1:] {
		b.WriteString(latexRow(row))
	}
	line(`\bottomrule`)
	if g.biased {
		line(`\multicolumn{%d}{l}{\footnotesize %s} \\`, width, tex(biased))
	}
	line(`\end{tabular}`)
	if g.spec.Caption != "" {
		line(`\end{table}`)
	}
	return b.String()
}

// latexHeading has two rows if a key goes across: what spans several columns is on top.
func (g *Grid) latexHeading() string {
	if g.groups == nil {
		return latexRow(g.Rows[0])
	}
	spanning, spanned := g.groups, g.metrics
	if len(g.metrics) == 1 {
		spanning, spanned = g.metrics, g.groups
	}
	top, bottom, rules := make([]string, g.labels), slices.Clone(g.Rows[0][:g.labels]), ""
	for _, heading := range spanning {
		top = append(top, fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, len(spanned), tex(heading)))
		rules += fmt.Sprintf(`\cmidrule(lr){%d-%d}`, len(bottom)+1, len(bottom)+len(spanned))
		bottom = append(bottom, spanned...)
	}
	return strings.Join(top, " & ") + " \\\\\n" + rules + "\n" + latexRow(bottom)
}

func latexRow(markup []string) string {
	cells := make([]string, len(markup))
	for i, cell := range markup {
		cells[i] = tex(cell)
	}
	row := strings.Join(cells, " & ")
	if strings.HasPrefix(row, "[") || strings.HasPrefix(row, "*") || strings.HasPrefix(row, "(") {
		row = "{}" + row // or the end of the row before would take it as its argument
	}
	return row + " \\\\\n"
}

// tex returns markup as LaTeX that an author can edit. Maths stays as it was typed,
// unless that needs a package or means something else to TeX.
func tex(markup string) string {
	var b strings.Builder
	for _, span := range mathtext.Split(markup) {
		maths := "$" + span.Text + "$"
		switch {
		case strings.TrimSpace(span.Text) == "" && span.Maths:
		case !span.Maths:
			b.WriteString(unusual.ReplaceAllStringFunc(span.Text, escape))
		case foreignToTeX.MatchString(span.Text) || mathtext.Check(maths) != nil:
			b.WriteString(spellOut(maths))
		default:
			b.WriteString(maths)
		}
	}
	return strings.ReplaceAll(b.String(), dagger, `\dag{}`)
}

var (
	unusual      = regexp.MustCompile(`(?:[A-Za-z0-9)][\pM\p{No}\p{Lm}⁺⁻₊₋]|[^A-Za-z0-9 .,:;()/=+'†-])+`)
	foreignToTeX = regexp.MustCompile(`[^ -~]|[%&#~']|\^\^|\\(text|operatorname|boldsymbol|bm|mathbb|[lr][vV]ert|left|right|[\\^])|[_^]\\`)
)

func escape(text string) string {
	switch text {
	case "%", "&", "#":
		return `\` + text
	case absent:
		return "--"
	}
	return spellOut(text)
}

func spellOut(markup string) string {
	text, _ := mathtext.Set(markup).TeX() // Warnings reports what is lacking.
	return strings.ReplaceAll(text, string(unicode.ReplacementChar), "?")
}

package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
)

// Formats returns the extensions of a table's files.
func Formats() []string { return []string{"tex", "md"} }

// mark is in the first line of a file that may be replaced. Every release must know it.
const mark = "Written by runexp, which replaces this file unless this line is removed."

// IsMark reports whether a file with that first line is one that Render wrote.
func IsMark(line string) bool { return strings.Contains(line, mark) }

// Render returns the file in one of the Formats.
func (g *Grid) Render(format string) []byte {
	if format == "tex" {
		return []byte(g.latex())
	}
	return []byte(g.markdown())
}

// Warnings says which text pdfLaTeX could not set.
func (g *Grid) Warnings() []string {
	for _, text := range append(slices.Concat(g.Rows...), g.Caption) {
		if _, ok := mathtext.Set(strings.ReplaceAll(text, dagger, "")).TeX(); !ok {
			return []string{fmt.Sprintf("%s.tex lacks a character of %q, which pdfLaTeX cannot set; choose other text, or edit the file",
				g.spec.Name, mathtext.Plain(text))}
		}
	}
	return nil
}

func (g *Grid) markdown() string {
	var b strings.Builder
	fmt.Fprintf(&b, "<!-- %s -->\n\n", mark)
	for i, row := range g.Rows {
		for _, cell := range row {
			fmt.Fprintf(&b, "| %s ", markdownText(cell))
		}
		if b.WriteString("|\n"); i == 0 {
			fmt.Fprintf(&b, "%s%s|\n", strings.Repeat("|:--", g.labels), strings.Repeat("|--:", len(row)-g.labels))
		}
	}
	fmt.Fprintf(&b, "\nTable: %s\n", markdownText(g.Caption))
	return b.String()
}

// markdownText keeps maths between dollar signs, as GitHub and Pandoc read it, and
// leaves nothing else a meaning.
func markdownText(markup string) string {
	var b strings.Builder
	for _, span := range mathtext.Split(markup) {
		if !span.Maths {
			b.WriteString(special.ReplaceAllString(mathtext.Plain(span.Text), `\$0`))
		} else if maths := strings.Fields(inMaths.Replace(span.Text)); len(maths) > 0 {
			b.WriteString("$" + strings.Join(maths, " ") + "$")
		}
	}
	return b.String()
}

var (
	special = regexp.MustCompile("[\\\\`*_\\[\\]|#~$<>&^@]")
	inMaths = strings.NewReplacer(`\|`, `\Vert `, "|", `\vert `, "<", `\lt `, ">", `\gt `)
)

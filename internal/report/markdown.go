package report

import (
	"cmp"
	"fmt"
	"html"
	"strings"
	"unicode"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
	"github.com/fiedler/fiedler/internal/phrase"
)

// Markdown returns README.md, the same gallery for a repository browser.
func Markdown(r Report) ([]byte, error) {
	var m markdown
	m.block("# %s", maths(r.Title))
	m.prose(r.Description)
	total := tallyOf(r.Configs...)
	m.block("**%s** %s, %s.", total.Verdict(), phrase.Count(len(r.Configs), "config"), phrase.Count(total.Warnings, "warning"))
	m.reproductions(reproductionsOf(r))
	if len(r.Configs) > 1 {
		m.contents(r.Configs)
	}
	for _, g := range groupsOf(r) {
		level := "##"
		if g.Heading != "" {
			m.block("## %s", literal(g.Heading))
			level = "###"
		}
		for _, c := range g.Configs {
			m.block(`%s <a id="%s"></a>%s`, level, anchorOf(c), maths(titleOf(c)))
			m.config(c)
		}
	}
	return []byte(strings.Join(m, "\n\n") + "\n"), nil
}

// markdown is a list of blocks, which blank lines will separate.
type markdown []string

func (m *markdown) block(format string, args ...any) { *m = append(*m, fmt.Sprintf(format, args...)) }

func (m *markdown) prose(markup string) {
	for _, p := range paragraphs(markup) {
		m.block("%s", paragraph(p))
	}
}

// table takes its heading as the first row, and is left out if that is all.
func (m *markdown) table(rows [][]string) {
	if len(rows) < 2 {
		return
	}
	lines := make([]string, len(rows))
	for i, row := range rows {
		lines[i] = "| " + strings.Join(row, " | ") + " |"
	}
	lines[0] += "\n" + strings.Repeat("|---", len(rows[0])) + "|"
	m.block("%s", strings.Join(lines, "\n"))
}

func (m *markdown) reproductions(figures []reproduction) {
	rows := [][]string{{"Figure", "As stated, or with which departure", "What failed to reproduce"}}
	for _, f := range figures {
		var misses []string
		for _, miss := range f.Misses {
			misses = append(misses, maths(miss))
		}
		outcome := cmp.Or(strings.Join(misses, "<br>"), "Nothing")
		if len(f.Claims) == 0 {
			outcome = "Not tested"
		}
		rows = append(rows, []string{reference(f.Config), maths(f.Setup), outcome})
	}
	m.table(rows)
}

// reference returns a link to the section of c.
func reference(c Config) string { return fmt.Sprintf("[%s](#%s)", maths(titleOf(c)), anchorOf(c)) }

func (m *markdown) contents(configs []Config) {
	rows := [][]string{{"Result", "Claims", "Warnings"}}
	for _, c := range configs {
		t := tallyOf(c)
		score, warnings := t.Score(), ""
		if t.Failed > 0 {
			score = "**" + score + "**"
		}
		if t.Against > 0 {
			score = strings.TrimPrefix(fmt.Sprintf("%s, %d against the paper", score, t.Against), ", ")
		}
		if t.Warnings > 0 {
			warnings = fmt.Sprint(t.Warnings)
		}
		rows = append(rows, []string{reference(c), score, warnings})
	}
	m.table(rows)
}

func (m *markdown) config(c Config) {
	m.prose(c.Description)
	if c.Departure != "" {
		m.block("**Departure from the paper:** %s", maths(c.Departure))
	}
	for _, f := range c.Figures {
		if file := picture(f, "PNG", "SVG"); file != "" { // at 300 dpi, its own width would fill the page
			m.block(`<img src="%s" width="560" alt="%s">`, link(file), html.EscapeString(mathtext.Plain(f.Caption)))
		}
		m.block("%s", strings.TrimSpace(paragraph(f.Caption)+" "+links(f.Files, formatOf)))
	}
	for _, t := range c.Tables {
		rows := make([][]string, len(t.Rows))
		for i, row := range t.Rows {
			for _, cell := range row {
				rows[i] = append(rows[i], maths(cell))
			}
		}
		m.table(rows)
		m.block("%s", strings.TrimSpace(paragraph(t.Caption)+" "+links(t.Files, formatOf)))
	}
	for _, line := range c.Summary {
		m.block("%s", paragraph(mathtext.Escape(line)))
	}
	claims := [][]string{{"Verdict", "Claim", "Measured"}}
	for _, claim := range c.Claims {
		b := badgeOf(claim)
		verdict := b.Text
		if b.Class != "passed" {
			verdict = "**" + verdict + "**"
		}
		claims = append(claims, []string{verdict, maths(claim.Text), literal(claim.Measured)})
	}
	m.table(claims)
	for _, w := range c.Warnings {
		m.block("> **Warning:** %s", literal(w))
	}
	for _, e := range c.Expected {
		m.block("> **Expected:** %s", literal(e))
	}
	if len(c.Data) > 0 {
		m.block("Data: %s", links(c.Data, func(file string) string { return file }))
	}
	m.parameters(c.Parameters)
}

func (m *markdown) parameters(parameters []Parameter) {
	if len(parameters) == 0 {
		return
	}
	rows := [][]string{{"Key", "Value"}}
	for _, p := range parameters {
		value := strings.TrimSpace(p.Value + " " + p.Unit)
		if p.Default {
			value += " (default)"
		}
		rows = append(rows, []string{literal(p.Key), literal(value)})
	}
	m.block("<details><summary>Parameters</summary>")
	m.table(rows)
	m.block("</details>")
}

func links(files []string, name func(file string) string) string {
	parts := make([]string, len(files))
	for i, file := range files {
		parts[i] = fmt.Sprintf("[%s](%s)", literal(name(file)), link(file))
	}
	return strings.Join(parts, " · ")
}

// maths uses inline HTML, which every renderer shows, and not a dialect of TeX.
func maths(markup string) string { return mathtext.HTML(markup, literal) }

// paragraph also keeps the start of the text from opening a list or a rule.
func paragraph(markup string) string {
	text := strings.TrimSpace(maths(markup))
	i := strings.IndexFunc(text, func(r rune) bool { return r < '0' || r > '9' })
	if i == 0 && strings.ContainsRune("-+=", rune(text[0])) || i > 0 && strings.ContainsRune(".)", rune(text[i])) {
		return text[:i] + `\` + text[i:]
	}
	return text
}

// literal returns one line in which nothing has a meaning in Markdown or HTML.
func literal(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case unicode.IsControl(r):
			b.WriteByte(' ')
		case strings.ContainsRune("<>&", r):
			b.WriteString(html.EscapeString(string(r)))
		case strings.ContainsRune("\\`*_[]|#~$", r):
			b.WriteString(`\` + string(r))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

package report

import (
	"bytes"
	_ "embed" // for the page and its styles
	"html/template"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
	"github.com/fiedler/fiedler/internal/phrase"
)

var (
	//go:embed page.html
	page string
	//go:embed page.css
	styles string
)

// HTML returns index.html, a page without scripts that needs no network.
func HTML(r Report) ([]byte, error) {
	t, err := template.New("page").Funcs(template.FuncMap{
		"styles": func() template.CSS { return template.CSS(styles) },
		"maths": func(markup string) template.HTML {
			return template.HTML(mathtext.HTML(markup, template.HTMLEscapeString))
		},
		"plain":         mathtext.Plain,
		"total":         func(r Report) tally { return tallyOf(r.Configs...) },
		"tally":         func(c Config) tally { return tallyOf(c) },
		"picture":       func(f Figure) string { return picture(f, "SVG", "PNG") },
		"badge":         badgeOf,
		"groups":        groupsOf,
		"reproductions": reproductionsOf,
		"title":         titleOf,
		"anchor":        anchorOf,
		"format":        formatOf,
		"paragraphs":    paragraphs,
		"link":          link,
		"count":         phrase.Count,
	}).Parse(page)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = t.Execute(&out, r)
	return out.Bytes(), err
}

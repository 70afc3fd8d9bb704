// Package report writes the gallery of a run, as HTML and as Markdown.
//
// Fields that say "markup" may hold maths between dollar signs, as in a chart.
// All others are plain text. Everything is escaped here.
package report

// Report is the gallery of one output folder.
type Report struct {
	Title       string // markup
	Description string // markup; may be empty
	Configs     []Config
}

// Config is the outcome of one config file.
type Config struct {
	Name        string // such as "fig03-estimate"; unique
	Group       string // heading shared by consecutive configs, such as "Extensions"; may be empty
	Title       string // markup; Name stands in if it is empty
	Description string // markup; a blank line separates paragraphs
	Figures     []Figure
	Claims      []Claim
	Parameters  []Parameter
	Warnings    []string
	Data        []string // files, such as the CSV and the manifest
}

// Figure is one picture, in one or more formats.
type Figure struct {
	Caption string   // markup
	Files   []string // relative to the report, with forward slashes
}

// Claim is the outcome of a check.
type Claim struct {
	Text     string // markup
	Measured string
	Passed   bool
}

// Parameter is a setting, or the values of a swept key.
type Parameter struct {
	Key, Value, Unit string
	Default          bool // the config did not set it
}

// HTML returns index.html, a page without scripts that needs no network.
func HTML(r Report) ([]byte, error) { return nil, nil }

// Markdown returns README.md, the same gallery for a repository browser.
func Markdown(r Report) ([]byte, error) { return nil, nil }

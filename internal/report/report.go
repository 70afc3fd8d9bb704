// Package report writes the gallery of a run, as HTML and as Markdown.
//
// Fields that say "markup" may hold maths between dollar signs, as in a chart.
// All others are plain text. Everything is escaped here.
package report

import (
	"cmp"
	"fmt"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
	"github.com/fiedler/fiedler/internal/phrase"
)

// Report is the gallery of one output folder.
type Report struct {
	Title       string // markup
	Description string // markup; may be empty
	Configs     []Config
}

// Config is the outcome of one config file.
type Config struct {
	Name        string   // such as "fig03-estimate"; unique
	Group       string   // heading shared by consecutive configs, such as "Extensions"; may be empty
	Title       string   // markup; Name stands in if it is empty
	Description string   // markup; a blank line separates paragraphs
	FromPaper   bool     // it reproduces a figure of the paper
	Departure   string   // markup; how it departs from the paper
	Summary     []string // what came out
	Expected    []string // failures that it shows on purpose
	Figures     []Figure
	Tables      []Table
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

// Table is one table of results, with the files that hold it.
type Table struct {
	Caption string // markup
	Files   []string
	Rows    [][]string // markup; the first is the heading
}

// Claim is the outcome of a check.
type Claim struct {
	Text     string // markup
	Measured string
	Passed   bool

	AgainstPaper bool // it contradicts the paper
	Tie          bool // the verdict rests on a difference that is within the noise
}

// A badge is the verdict on one claim.
type badge struct{ Text, Class string }

func badgeOf(c Claim) badge {
	switch {
	case !c.Passed && c.Tie:
		return badge{"FAIL: a tie", "failed"}
	case !c.Passed:
		return badge{"FAIL", "failed"}
	case c.AgainstPaper:
		return badge{"against the paper", "warned"}
	case c.Tie:
		return badge{"pass, with a tie", "passed"}
	}
	return badge{"pass", "passed"}
}

// Parameter is a setting, or the values of a swept key.
type Parameter struct {
	Key, Value, Unit string
	Default          bool // the config did not set it
}

// tally counts verdicts and warnings. Against is the claims that hold against the
// paper, which are not among Claims.
type tally struct{ Claims, Failed, Against, Warnings int }

func tallyOf(configs ...Config) tally {
	var t tally
	for _, c := range configs {
		t.Warnings += len(c.Warnings)
		for _, claim := range c.Claims {
			switch {
			case !claim.Passed:
				t.Claims++
				t.Failed++
			case claim.AgainstPaper:
				t.Against++
			default:
				t.Claims++
			}
		}
	}
	return t
}

// Verdict is a sentence about the claims.
func (t tally) Verdict() string {
	if t.Against == 0 {
		return t.holding()
	}
	against := phrase.Count(t.Against, "result") + " of the paper did not reproduce"
	if t.Claims == 0 {
		return against + "."
	}
	if t.Failed > 0 {
		return strings.TrimSuffix(t.holding(), ".") + ", and " + against + "."
	}
	holds := map[bool]string{true: " holds", false: " hold"}[t.Claims == 1]
	return phrase.Count(t.Claims, "claim") + holds + ", and " + against + "."
}

func (t tally) holding() string {
	switch {
	case t.Claims == 0:
		return "No claims were tested."
	case t.Claims == 1 && t.Failed == 0:
		return "The claim holds."
	case t.Failed == 0:
		return fmt.Sprintf("All %d claims hold.", t.Claims)
	}
	return fmt.Sprintf("%d of %s failed.", t.Failed, phrase.Count(t.Claims, "claim"))
}

// Score is the verdict in short, or empty without claims.
func (t tally) Score() string {
	switch {
	case t.Claims == 0:
		return ""
	case t.Failed == 0:
		return fmt.Sprintf("%d passed", t.Claims)
	}
	return fmt.Sprintf("%d of %d failed", t.Failed, t.Claims)
}

// reproduction is how one of the paper's figures fared.
type reproduction struct {
	Config
	Setup  string   // markup
	Misses []string // markup: what failed to reproduce
}

func reproductionsOf(r Report) []reproduction {
	var rows []reproduction
	for _, c := range r.Configs {
		if !c.FromPaper {
			continue
		}
		row := reproduction{Config: c, Setup: cmp.Or(c.Departure, "As stated")}
		for _, claim := range c.Claims {
			switch {
			case !claim.Passed:
				row.Misses = append(row.Misses, "Check failed: "+claim.Text)
			case claim.AgainstPaper:
				row.Misses = append(row.Misses, claim.Text)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// group is a run of configs under one heading, which may be empty.
type group struct {
	Heading string
	Configs []Config
}

func groupsOf(r Report) []group {
	var groups []group
	for i, c := range r.Configs {
		if i == 0 || c.Group != r.Configs[i-1].Group {
			groups = append(groups, group{Heading: c.Group})
		}
		last := &groups[len(groups)-1]
		last.Configs = append(last.Configs, c)
	}
	return groups
}

func titleOf(c Config) string { return cmp.Or(c.Title, mathtext.Escape(c.Name)) }

// anchorOf returns an id for a config that differs for every name.
func anchorOf(c Config) string {
	id := []byte("config-")
	for _, b := range []byte(c.Name) {
		if 'a' <= b && b <= 'z' || '0' <= b && b <= '9' || b == '-' {
			id = append(id, b)
		} else {
			id = fmt.Appendf(id, "_%02x", b)
		}
	}
	return string(id)
}

func paragraphs(markup string) []string {
	parts := regexp.MustCompile(`\n\s*\n`).Split(strings.TrimSpace(strings.ReplaceAll(markup, "\r", "")), -1)
	return slices.DeleteFunc(parts, func(p string) bool { return p == "" })
}

// link returns the address of a file, which is never taken for a scheme or a host.
func link(file string) string {
	parts := strings.Split(strings.TrimLeft(file, "/"), "/")
	for i, part := range parts {
		parts[i] = strings.ReplaceAll(url.QueryEscape(part), "+", "%20")
	}
	return strings.Join(parts, "/")
}

func formatOf(file string) string { return strings.ToUpper(strings.TrimPrefix(path.Ext(file), ".")) }

// picture returns the figure's file in the first of the formats that it has, or "".
func picture(f Figure, formats ...string) string {
	for _, format := range formats {
		if i := slices.IndexFunc(f.Files, func(file string) bool { return formatOf(file) == format }); i >= 0 {
			return f.Files[i]
		}
	}
	return ""
}

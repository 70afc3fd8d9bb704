// Package reference lists every config key and metric, from their declarations.
// It is the source of both `runexp keys` and docs/reference.md.
package reference

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/check"
	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/figure"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/internal/table"
)

// A section is a table whose rows each name something and describe it.
type section struct {
	title, intro string
	subject      string   // what the rows name
	columns      []string // the headings of each row's facts
	rows         []row
}

type row struct {
	name  string
	facts []string // any may be empty
	doc   string
}

func sections() []section {
	return slices.Concat(keySections(), partSections(), []section{
		metricSection(),
		fieldSection("Ranges in [sweep]", "Any key above but title, description, departure and expect can be swept, over a list or over a range with these keys. "+
			`With pair = [["a", "b"]], the keys a and b advance together.`, config.Fields[config.Range]()),
		phaseSection(),
		fieldSection("[[plot]]", "Each table draws one figure. A config without any gets a default one.", config.Fields[figure.Plot]()),
		fieldSection("[[check]]", "Each table states a claim, which must hold at every point that it selects.", config.Fields[check.Check]()),
		checkTypeSection(),
		fieldSection("[[table]]", "Each one writes a table of last values, as LaTeX and as Markdown.", config.Fields[table.Table]()),
		limitSection(),
	})
}

var keyColumns = []string{"Values", "Unit", "Default", "Only with"}

// keySections has one section for each table of keys.
func keySections() []section {
	var all []section
	for _, k := range config.Keys() {
		title := "Top-level keys"
		if table, _, ok := strings.Cut(k.Name, "."); ok {
			title = "[" + table + "]"
		}
		i := slices.IndexFunc(all, func(s section) bool { return s.title == title })
		if i < 0 {
			i, all = len(all), append(all, section{title: title, subject: "Key", columns: keyColumns})
		}
		all[i].rows = append(all[i].rows, keyRow(k, condition(k)))
	}
	return all
}

func keyRow(k *setting.Key, condition string) row {
	fallback := k.Unset
	if fallback == "" {
		fallback = k.Format(k.Default)
	}
	return row{k.Name, []string{values(k), k.Unit, fallback, condition}, k.Doc}
}

// values describes what k accepts.
func values(k *setting.Key) string {
	switch k.Type {
	case setting.Float:
		return strings.TrimSpace("number " + k.Range.String())
	case setting.Int:
		return strings.TrimSpace("whole number " + k.Range.String())
	case setting.Bool:
		return "true or false"
	case setting.Choice:
		return setting.List(k.Choices, "or")
	case setting.Words:
		if k.Choices != nil {
			return setting.List(k.Choices, "or") + ", or a list"
		}
		return "list of words"
	case setting.Table:
		return "table of numbers, Booleans and text"
	case setting.Path:
		return "file"
	default:
		return "text"
	}
}

// partSections has one section for each key that chooses between parts.
func partSections() []section {
	var all []section
	for _, p := range experiments.Parts() {
		title := "Choices of " + p.Choice
		if len(all) == 0 || all[len(all)-1].title != title {
			all = append(all, section{title: title, subject: "Choice"})
		}
		last := &all[len(all)-1]
		last.rows = append(last.rows, row{name: p.Name, doc: p.Doc})
	}
	return all
}

func metricSection() section {
	s := section{
		title: "Metrics", subject: "Metric", columns: []string{"Recorded", "Unit"},
		intro: "Plots and checks name these. Which of them a config records depends on its experiment and methods.",
	}
	for _, m := range experiments.AllMetrics() {
		recorded := "along the iterations"
		if m.PerRun {
			recorded = "once per run"
		}
		s.rows = append(s.rows, row{m.Name, []string{recorded, m.Unit}, m.Doc})
	}
	return s
}

func phaseSection() section {
	var phased []string
	for _, k := range config.Keys() {
		if k.Phased {
			phased = append(phased, k.Name)
		}
	}
	return section{
		title: "[[phase]]", subject: "Key", columns: keyColumns, rows: []row{keyRow(config.StartKey, "")},
		intro: "Each table changes the network during the runs. Beside start it can set " + setting.List(phased, "and") + ".",
	}
}

func fieldSection(title, intro string, fields []config.Field) section {
	s := section{title: title, intro: intro, subject: "Key", columns: keyColumns}
	for _, f := range fields {
		accepts := values(f.Key)
		switch {
		case f.Filter:
			accepts = "table of swept keys"
		case f.List:
			accepts += ", or a list"
		}
		s.rows = append(s.rows, row{f.Key.Name, []string{accepts, "", f.Default, setting.List(f.For, "or")}, f.Key.Doc})
	}
	return s
}

func checkTypeSection() section {
	s := section{title: "Types of check", subject: "Type"}
	for _, t := range check.Types {
		s.rows = append(s.rows, row{name: t.Name, doc: t.Doc})
	}
	return s
}

func limitSection() section {
	s := section{
		title: "Limits", subject: "Limit", columns: []string{"At most"},
		intro: "A config past one of these is refused before anything runs. The limits of runs, iterations and nodes are the ranges of their keys.",
	}
	for _, l := range config.Limits() {
		s.rows = append(s.rows, row{l.Name, []string{strings.TrimSpace(fmt.Sprint(l.Most, " ", l.Unit))}, l.Doc})
	}
	return s
}

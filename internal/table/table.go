// Package table turns a [[table]] and the results of a sweep into a table for a
// paper, in LaTeX with booktabs and in Markdown.
package table

import (
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// Table is a [[table]] table. An empty or nil field was not set.
type Table struct {
	Name     string         `toml:"name" doc:"Name of the table's files, without folder or extension. The default is the config's NAME, then NAME-2 and so on."`
	Caption  string         `toml:"caption" doc:"Makes the LaTeX a float with this caption and the label tab:NAME. Without it the file is a bare tabular."`
	Metric   []string       `toml:"metric" doc:"One metric or several, each shown by its last value. Required."`
	Heading  []string       `toml:"heading" doc:"Heading of each metric. The default is its symbol and unit."`
	Columns  string         `toml:"columns" doc:"A swept key whose values go across. The other swept keys make the rows."`
	Where    results.Filter `toml:"where" doc:"Show only these values of swept keys, as in { \"links.p\" = [1, 0.5] }."`
	Interval *bool          `toml:"interval" default:"true" doc:"Show the 95% interval of each mean after a ± sign."`
	Digits   *int           `toml:"digits" doc:"Significant digits of a mean, from 1 to 12. The default is as many as its interval supports, or 4 without one."`
}

// The limits of a table are far more than a page holds.
const (
	maxRows    = 1000
	maxColumns = 50
	maxDigits  = 12
)

// Validate returns the reasons why t could not show results of the same shape as
// shape. Each problem's Key is the TOML name of a field. Name is left to the caller.
func (t Table) Validate(shape *results.Table) []setting.Problem {
	var problems []setting.Problem
	fail := func(field, format string, args ...any) {
		problems = append(problems, setting.Problem{Key: field, Message: fmt.Sprintf(format, args...)})
	}
	if err := mathtext.Check(t.Caption); err != nil {
		fail("caption", "%v", err)
	}
	for _, heading := range t.Heading {
		if err := mathtext.Check(heading); err != nil {
			fail("heading", "%v", err)
		}
	}
	if n := len(t.Heading); n > 0 && n != len(t.Metric) {
		fail("heading", "has %d entries, and metric has %d; give one for each", n, len(t.Metric))
	}
	if t.Digits != nil && (*t.Digits < 1 || *t.Digits > maxDigits) {
		fail("digits", "%d is out of range; it must be from 1 to %d", *t.Digits, maxDigits)
	}
	switch swept := setting.Names(shape.Keys); {
	case t.Columns == "" || slices.Contains(swept, t.Columns):
	case len(swept) == 0:
		fail("columns", "%q is not a swept key; add it to [sweep]", t.Columns)
	default:
		fail("columns", "%q is not a swept key; add it to [sweep], or %s", t.Columns, setting.Advice(t.Columns, swept))
	}
	l := newLayout(t, shape)
	if len(l.rows) == 0 {
		fail("where", "no point of the sweep has these values together; choose others")
		return problems
	}
	if len(t.Metric) == 0 {
		fail("metric", "is missing; use %s", setting.List(l.metricNames(), "or"))
	}
	for _, name := range t.Metric {
		if l.metric(name) == nil {
			fail("metric", "%q is not recorded with these settings; %s", name, setting.Advice(name, l.metricNames()))
		}
	}
	if len(l.rows) > maxRows {
		fail("where", "the table would have %d rows, and the limit is %d; select fewer with where", len(l.rows), maxRows)
	}
	if n := len(l.columns) * len(t.Metric); n > maxColumns {
		fail("columns", "the table would have %d columns of values, and the limit is %d; select fewer with where, or leave this key to the rows", n, maxColumns)
	}
	return problems
}

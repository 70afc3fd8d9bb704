package table

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// Grid is a table of particular results. All its text is markup.
type Grid struct {
	Caption string     // the table's own, or a description
	Rows    [][]string // the first is the heading

	spec    Table
	labels  int      // the leading columns, which hold swept values
	groups  []string // the heading of each value of Table.Columns
	metrics []string // the headings within each group
	biased  bool     // a cell bears the dagger
}

const (
	absent = "–"
	dagger = "†"
	biased = dagger + " Some runs diverged, and are left out."
)

// New lays out t, which must be valid, for the results r.
func New(t Table, r *results.Table) *Grid {
	l := newLayout(t, r)
	g := &Grid{spec: t, labels: len(l.down), Rows: [][]string{nil}}
	g.addHeadings(l)
	for _, row := range l.rows {
		var cells []string
		for i, key := range l.down {
			cells = append(cells, valueText(l.keys[key], row.values[i]))
		}
		for column := range l.columns {
			for _, metric := range t.Metric {
				cells = append(cells, g.cell(row.cells[column], metric))
			}
		}
		g.Rows = append(g.Rows, cells)
	}
	description := "Last values: means over the runs."
	if slices.ContainsFunc(g.Rows[1:], func(cells []string) bool { return strings.Contains(strings.Join(cells[g.labels:], ""), plusMinus) }) {
		description = "Last values: means over the runs, ± their 95% intervals."
	}
	if g.Caption = cmp.Or(t.Caption, description); g.biased {
		g.Caption += " " + biased
	}
	return g
}

func (g *Grid) addHeadings(l layout) {
	for _, key := range l.down {
		g.Rows[0] = append(g.Rows[0], label(l.keys[key].Symbol, l.keys[key].Name, l.keys[key].Unit))
	}
	if g.metrics = g.spec.Heading; g.metrics == nil {
		for _, name := range g.spec.Metric {
			m := l.metric(name)
			g.metrics = append(g.metrics, label(m.Symbol, m.Name, m.Unit))
		}
	}
	if l.across < 0 {
		g.Rows[0] = append(g.Rows[0], g.metrics...)
		return
	}
	k := l.keys[l.across]
	for _, v := range l.columns {
		group := valueText(k, v)
		if k.Type != setting.Choice && k.Type != setting.Path {
			group = strings.TrimSpace(label(k.Symbol, k.Name, "") + " = " + group + " " + mathtext.Escape(k.Unit))
		}
		g.groups = append(g.groups, group)
		for _, metric := range g.metrics {
			g.Rows[0] = append(g.Rows[0], metric+", "+group)
		}
	}
}

func label(symbol, name, unit string) string {
	text := cmp.Or(symbol, mathtext.Escape(name))
	if unit != "" {
		text += " (" + mathtext.Escape(unit) + ")"
	}
	return text
}

func valueText(k *setting.Key, v setting.Value) string {
	switch k.TypeOf(v) {
	case setting.Int:
		return "$" + k.Format(v) + "$"
	case setting.Float:
		return "$" + mathtext.Number(v.Number, 6) + "$"
	}
	return mathtext.Escape(k.Format(v))
}

// cell returns the last value of a metric at p, which may be nil.
func (g *Grid) cell(p *results.Point, metric string) string {
	if p == nil || p.Find(metric) == nil {
		return absent
	}
	s, text := p.Find(metric).Last(), absent
	if s.Runs > 0 {
		digits := 0
		if g.spec.Digits != nil {
			digits = *g.spec.Digits
		}
		text = "$" + measurement(s.Mean, halfWidth(s, p.Deployments), digits, g.spec.Interval == nil || *g.spec.Interval) + "$"
	}
	if p.Diverged > 0 {
		text, g.biased = text+dagger, true
	}
	return text
}

// halfWidth returns half the 95% interval of a mean, or 0 if it has none. Runs on one
// network are not independent, so several deployments count in place of the runs.
func halfWidth(s results.Sample, deployments int) float64 {
	n := s.Runs
	if deployments > 1 {
		n = min(n, deployments)
	}
	const rounding = 1e-12 // of a mean of equal values
	if n < 2 || !(s.StdErr > rounding*math.Abs(s.Mean)) {
		return 0
	}
	return distuv.StudentsT{Sigma: 1, Nu: float64(n - 1)}.Quantile(0.975) * s.StdErr
}

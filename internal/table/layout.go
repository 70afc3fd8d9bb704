package table

import (
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// layout places the points that a table shows. Keys are known by their index in keys.
type layout struct {
	keys    []*setting.Key
	points  []*results.Point
	across  int             // the key of the columns, or -1
	columns []setting.Value // its values; without it, one that stands for all
	down    []int           // the keys that tell the rows apart
	rows    []row
}

type row struct {
	values []setting.Value        // of the keys in down
	cells  map[int]*results.Point // by column
}

func newLayout(t Table, r *results.Table) layout {
	l := layout{keys: r.Keys, points: t.Where.Select(r), across: slices.Index(setting.Names(r.Keys), t.Columns)}
	for key := range l.keys {
		if !l.settled(key) {
			l.down = append(l.down, key)
		}
	}
	rowOf, columnOf := map[string]int{}, map[setting.Value]int{}
	for _, p := range l.points {
		var values []setting.Value
		for _, key := range l.down {
			values = append(values, p.Values[key])
		}
		id, column := fmt.Sprintf("%#v", values), l.column(p)
		if _, ok := rowOf[id]; !ok {
			rowOf[id], l.rows = len(l.rows), append(l.rows, row{values, map[int]*results.Point{}})
		}
		if _, ok := columnOf[column]; !ok {
			columnOf[column], l.columns = len(l.columns), append(l.columns, column)
		}
		l.rows[rowOf[id]].cells[columnOf[column]] = p
	}
	return l
}

func (l layout) column(p *results.Point) setting.Value {
	if l.across < 0 {
		return setting.Value{}
	}
	return p.Values[l.across]
}

// settled reports whether a point's column gives the value of a key, as it does if
// that is constant, or paired with the key of the columns.
func (l layout) settled(key int) bool {
	seen := map[setting.Value]setting.Value{}
	for _, p := range l.points {
		if v, ok := seen[l.column(p)]; ok && v != p.Values[key] {
			return false
		}
		seen[l.column(p)] = p.Values[key]
	}
	return true
}

// metric returns the named metric if any point has it, or else nil.
func (l layout) metric(name string) *experiments.Metric {
	for _, p := range l.points {
		if series := p.Find(name); series != nil {
			return series.Metric
		}
	}
	return nil
}

func (l layout) metricNames() []string {
	var names []string
	for _, p := range l.points {
		for _, series := range p.Series {
			if !slices.Contains(names, series.Metric.Name) {
				names = append(names, series.Metric.Name)
			}
		}
	}
	return names
}

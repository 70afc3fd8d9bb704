package results

import (
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/setting"
)

// Filter restricts a sweep: it maps the name of a swept key to the values that
// the key may have. An empty Filter admits every point.
type Filter map[string][]setting.Value

// Select returns the points of t that f admits, in the sweep's order.
func (f Filter) Select(t *Table) []*Point {
	var points []*Point
	for i := range t.Points {
		if f.Admits(t.Keys, t.Points[i].Values) {
			points = append(points, &t.Points[i])
		}
	}
	return points
}

// Admits reports whether f admits the point at which keys have the given
// values. A name that is not among the keys admits nothing.
func (f Filter) Admits(keys []*setting.Key, values []setting.Value) bool {
	for name, allowed := range f {
		i := slices.IndexFunc(keys, func(k *setting.Key) bool { return k.Name == name })
		if i < 0 || !slices.ContainsFunc(allowed, func(v setting.Value) bool { return SameValue(v, values[i]) }) {
			return false
		}
	}
	return true
}

// SameValue reports whether a and b are equal but for rounding, so that 0.3 as
// typed matches the 0.30000000000000004 of a range.
func SameValue(a, b setting.Value) bool {
	const tolerance = 1e-12
	return a.Text == b.Text && a.Type == b.Type &&
		math.Abs(a.Number-b.Number) <= tolerance*max(math.Abs(a.Number), math.Abs(b.Number))
}

package check

import (
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// A grid tells how the points of a table are related. It finds the keys that
// were paired from the points themselves.
type grid struct{ table *results.Table }

// A keySet holds indices into the table's keys.
type keySet []int

func (g grid) set(names ...string) keySet {
	var set keySet
	for i, k := range g.table.Keys {
		if slices.Contains(names, k.Name) {
			set = append(set, i)
		}
	}
	return set
}

// withFollowers adds the keys whose values are fixed by those of set.
func (g grid) withFollowers(set keySet) keySet {
	n := g.combinations(set)
	return g.extend(set, func(i int) bool { return g.combinations(append(keySet{i}, set...)) == n })
}

// withPartners adds the keys that do not combine freely with those of set.
func (g grid) withPartners(set keySet) keySet {
	n := g.combinations(set)
	return g.extend(set, func(i int) bool {
		return g.combinations(append(keySet{i}, set...)) < n*g.combinations(keySet{i})
	})
}

func (g grid) extend(set keySet, belongs func(key int) bool) keySet {
	var extended keySet
	for i := range g.table.Keys {
		if slices.Contains(set, i) || belongs(i) {
			extended = append(extended, i)
		}
	}
	return extended
}

// combinations counts the different values that the keys of set take together.
func (g grid) combinations(set keySet) int {
	others := g.extend(nil, func(i int) bool { return !slices.Contains(set, i) })
	seen := map[string]bool{}
	for i := range g.table.Points {
		seen[g.identify(&g.table.Points[i], others)] = true
	}
	return len(seen)
}

// identify returns the same text for points that differ only in the ignored keys.
func (g grid) identify(p *results.Point, ignored keySet) string {
	return g.join(p, ignored, "\x00", (*setting.Key).Format)
}

// describe names a point to the user, without the ignored keys.
func (g grid) describe(p *results.Point, ignored keySet) string {
	return g.join(p, ignored, ", ", func(k *setting.Key, v setting.Value) string { return k.Name + " = " + k.Format(v) })
}

func (g grid) join(p *results.Point, ignored keySet, separator string, write func(*setting.Key, setting.Value) string) string {
	var parts []string
	for i, k := range g.table.Keys {
		if !slices.Contains(ignored, i) {
			parts = append(parts, write(k, p.Values[i]))
		}
	}
	return strings.Join(parts, separator)
}

// partition splits items by their label, in the order of first appearance.
func partition[T any](items []T, label func(T) string) [][]T {
	var parts [][]T
	index := map[string]int{}
	for _, item := range items {
		l := label(item)
		if _, ok := index[l]; !ok {
			index[l] = len(parts)
			parts = append(parts, nil)
		}
		parts[index[l]] = append(parts[index[l]], item)
	}
	return parts
}

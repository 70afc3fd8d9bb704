package figure

import (
	"cmp"
	"slices"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// selection is some points of a sweep. Keys are known by their index in keys.
type selection struct {
	keys   []*setting.Key
	points []*results.Point
}

func newSelection(t *results.Table, where results.Filter) selection {
	return selection{keys: t.Keys, points: where.Select(t)}
}

// key returns the index of the named key, or -1.
func (s selection) key(name string) int {
	return slices.IndexFunc(s.keys, func(k *setting.Key) bool { return k.Name == name })
}

// quantity reports whether a key's values lie on a scale. A seed only names a
// draw, so a line from one to the next would mean nothing.
func (s selection) quantity(key int) bool {
	k := s.keys[key]
	return k.Numeric() && k.Name != "seed" && k.Name != "network.seed"
}

// metric returns the named metric if any point has it, or else nil.
func (s selection) metric(name string) *experiments.Metric {
	for _, p := range s.points {
		if series := p.Find(name); series != nil {
			return series.Metric
		}
	}
	return nil
}

func (s selection) metricNames() []string {
	var names []string
	for _, p := range s.points {
		for _, series := range p.Series {
			if !slices.Contains(names, series.Metric.Name) {
				names = append(names, series.Metric.Name)
			}
		}
	}
	return names
}

// traced reports whether some point records one of the metrics at each iteration.
func (s selection) traced(metrics ...string) bool {
	return slices.ContainsFunc(s.points, func(p *results.Point) bool {
		return slices.ContainsFunc(p.Series, func(series results.Series) bool {
			return !series.Metric.PerRun && slices.Contains(metrics, series.Metric.Name)
		})
	})
}

// diverged counts the runs that the points' means leave out.
func (s selection) diverged() int {
	runs := 0
	for _, p := range s.points {
		runs += p.Diverged
	}
	return runs
}

// values returns the distinct values of a key: numbers rising, and text in the
// sweep's order.
func (s selection) values(key int) []setting.Value {
	var values []setting.Value
	for _, g := range s.split([]int{key}) {
		values = append(values, g.points[0].Values[key])
	}
	if s.keys[key].Numeric() {
		slices.SortFunc(values, func(a, b setting.Value) int { return cmp.Compare(a.Number, b.Number) })
	}
	return values
}

// split groups the points that agree in the keys, in order of appearance.
func (s selection) split(keys []int) []selection {
	type branch struct {
		from  int
		value setting.Value
	}
	tree := map[branch]int{} // numbers each run of values, key by key
	index := map[int]int{}
	var groups []selection
	for _, p := range s.points {
		node := 0
		for _, k := range keys {
			b := branch{node, p.Values[k]}
			if tree[b] == 0 {
				tree[b] = len(tree) + 1
			}
			node = tree[b]
		}
		if _, ok := index[node]; !ok {
			index[node] = len(groups)
			groups = append(groups, selection{keys: s.keys})
		}
		groups[index[node]].points = append(groups[index[node]].points, p)
	}
	return groups
}

// follows reports whether the values of others settle that of key, as they do
// if it is constant or paired with one of them.
func (s selection) follows(key int, others []int) bool {
	return len(s.split(others)) == len(s.split(append(slices.Clip(others), key)))
}

// free returns the keys that do not follow the given ones.
func (s selection) free(given ...int) []int {
	var free []int
	for k := range s.keys {
		if !s.follows(k, given) {
			free = append(free, k)
		}
	}
	return free
}

// telling returns those of the keys that do not follow the ones before them.
func (s selection) telling(keys []int) []int {
	var telling []int
	for _, k := range keys {
		if !s.follows(k, telling) {
			telling = append(telling, k)
		}
	}
	return telling
}

// richest returns the key with most values, of those that ok accepts, or -1.
func (s selection) richest(ok func(key int) bool) int {
	best, most := -1, 0
	for k := range s.keys {
		if n := len(s.split([]int{k})); n > most && ok(k) {
			best, most = k, n
		}
	}
	return best
}

// keyAt is a key at one point.
type keyAt struct {
	key   int
	point *results.Point
}

// idle finds where one of the keys changes no result while the others are held,
// as a setting of one estimator does under another. A lone key is never idle,
// since its curves would have no name.
func (s selection) idle(keys []int) map[keyAt]bool {
	idle := map[keyAt]bool{}
	for i, key := range keys {
		for _, held := range s.split(slices.Delete(slices.Clone(keys), i, i+1)) {
			versions := held.split([]int{key})
			differs := func(v selection) bool { return !slices.EqualFunc(v.points, versions[0].points, sameResults) }
			if len(keys) == 1 || len(versions) == 1 || slices.ContainsFunc(versions, differs) {
				continue
			}
			for _, p := range held.points {
				idle[keyAt{key, p}] = true
			}
		}
	}
	return idle
}

func sameResults(a, b *results.Point) bool {
	return slices.EqualFunc(a.Series, b.Series, func(a, b results.Series) bool {
		return a.Metric.Name == b.Metric.Name && slices.EqualFunc(a.Samples, b.Samples, func(a, b results.Sample) bool {
			return a.Iteration == b.Iteration && a.Mean == b.Mean
		})
	})
}

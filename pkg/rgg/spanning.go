package rgg

import (
	"math"

	"github.com/fiedler/fiedler/internal/disjoint"
)

// mixed labels a cell whose sites are in more than one set.
const mixed = -1

// An exit is the shortest known step from a set of sites to another.
type exit struct {
	squared  float64
	from, to int
}

// A forest grows into a minimum spanning tree by Borůvka's method: in each
// round every set joins its nearest neighbour.
type forest struct {
	*tree
	siteSet, cellSet []int
}

// longestSpanningLink returns the squared length of the longest link of a
// minimum spanning tree, which is the least that connects all points.
func (t *tree) longestSpanningLink() float64 {
	f := forest{t, make([]int, len(t.sites)), make([]int, len(t.cells))}
	sets := disjoint.New(len(t.sites))
	exits := make([]exit, len(t.sites))
	longest := 0.0
	for sets.Count() > 1 {
		f.label(sets)
		for s := range exits {
			exits[s].squared = math.Inf(1)
		}
		for s, set := range f.siteSet {
			// Any exit up to the longest so far leaves the answer as it is.
			if exits[set].squared > longest {
				f.improve(&exits[set], s, 0)
			}
		}
		for s, set := range f.siteSet {
			if e := exits[s]; s == set {
				sets.Join(e.from, e.to)
				longest = max(longest, e.squared)
			}
		}
	}
	return longest
}

func (f *forest) label(sets *disjoint.Sets) {
	for s := range f.siteSet {
		f.siteSet[s] = sets.Find(s)
	}
	for index := len(f.cells) - 1; index >= 0; index-- {
		c := &f.cells[index]
		parts := f.siteSet[c.from:c.to]
		if c.second != 0 {
			parts = []int{f.cellSet[index+1], f.cellSet[c.second]}
		}
		f.cellSet[index] = parts[0]
		for _, set := range parts {
			if set != parts[0] {
				f.cellSet[index] = mixed
			}
		}
	}
}

// improve shortens e if a cell has a site of another set that is nearer to site s.
func (f *forest) improve(e *exit, s, index int) {
	c, p := &f.cells[index], &f.sites[s].at
	if f.cellSet[index] == f.siteSet[s] || c.gap(p)*f.least >= e.squared {
		return
	}
	if c.second == 0 {
		for k := c.from; k < c.to; k++ {
			if d := f.between(&f.sites[s], &f.sites[k]); d < e.squared && f.siteSet[k] != f.siteSet[s] {
				*e = exit{d, s, k}
			}
		}
		return
	}
	near, far := index+1, c.second
	if f.cells[far].gap(p) < f.cells[near].gap(p) {
		near, far = far, near
	}
	f.improve(e, s, near)
	f.improve(e, s, far)
}

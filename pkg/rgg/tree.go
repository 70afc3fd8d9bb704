package rgg

import (
	"iter"

	"github.com/fiedler/fiedler/internal/parallel"
)

const leafSize = 12

type vector [3]float64

// squaredDistance is the one definition of distance in this package.
func squaredDistance(a, b *vector) float64 {
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return float64(x*x) + float64(y*y) + float64(z*z)
}

// A site is a point with its number.
type site struct {
	at   vector
	node int32
	name int32 // its number in the first deployment, which decides its shadowing
}

// A cell is the bounding box of sites[from:to].
type cell struct {
	low, high vector
	from, to  int
	second    int // the second child, or 0 for a leaf; the first is the next cell
}

// gap returns a lower bound on the squared distance from p to the cell's sites.
func (c *cell) gap(p *vector) float64 {
	nearest := *p
	for axis, v := range p {
		if v < c.low[axis] {
			nearest[axis] = c.low[axis]
		} else if v > c.high[axis] {
			nearest[axis] = c.high[axis]
		}
	}
	return squaredDistance(p, &nearest)
}

// A tree is a k-d tree. Unlike a uniform grid it adapts to clusters and outliers.
type tree struct {
	sites []site
	cells []cell // parents come before their children

	shadowing *shadowing // or nil
	least     float64    // stretch of a squared distance
}

// newTree takes nil for names that are the points' numbers.
func newTree(points []Point, names []int32, s *shadowing) *tree {
	t := &tree{sites: make([]site, len(points)), cells: make([]cell, 0, 4*len(points)/leafSize+1), shadowing: s, least: s.least()}
	for i, p := range points {
		t.sites[i] = site{vector{p.X, p.Y, p.Z}, int32(i), int32(i)}
		if names != nil {
			t.sites[i].name = names[i]
		}
	}
	if len(points) > 0 {
		t.divide(0, len(points))
	}
	return t
}

// between returns the squared distance of two sites, stretched by their shadowing.
func (t *tree) between(a, b *site) float64 {
	squared := squaredDistance(&a.at, &b.at)
	if t.shadowing != nil {
		squared *= t.shadowing.between(a.name, b.name)
	}
	return squared
}

// divide adds the cell of sites[from:to] and, halving its longest side, all below.
func (t *tree) divide(from, to int) {
	c := cell{low: t.sites[from].at, high: t.sites[from].at, from: from, to: to}
	longest := 0
	for axis := range c.low {
		for _, s := range t.sites[from:to] {
			c.low[axis], c.high[axis] = min(c.low[axis], s.at[axis]), max(c.high[axis], s.at[axis])
		}
		if c.high[axis]-c.low[axis] > c.high[longest]-c.low[longest] {
			longest = axis
		}
	}
	index := len(t.cells)
	t.cells = append(t.cells, c)
	if to-from <= leafSize {
		return
	}
	middle := (from + to) / 2
	partition(t.sites[from:to], middle-from, longest)
	t.divide(from, middle)
	t.cells[index].second = len(t.cells)
	t.divide(middle, to)
}

// partition moves the k lowest sites along an axis to the front (quickselect).
func partition(sites []site, k, axis int) {
	state := uint64(len(sites))
	for low, high := 0, len(sites)-1; low < high; {
		state = state*6364136223846793005 + 1 // scattered pivots suit sorted input too
		pivot := sites[low+int(state>>33)%(high-low+1)].at[axis]
		i, j := low, high
		for i <= j {
			for sites[i].at[axis] < pivot {
				i++
			}
			for sites[j].at[axis] > pivot {
				j--
			}
			if i <= j {
				sites[i], sites[j] = sites[j], sites[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
}

// A pair is two nodes i < j with their squared distance.
type pair struct {
	i, j    int32
	squared float64
}

// blockSites is the number of sites in a block of work for an idle core.
const blockSites = 2048

func (t *tree) blocks() int { return parallel.Blocks(len(t.sites), blockSites) }

// pairs yields each pair whose squared distance is at most reach, once.
func (t *tree) pairs(reach float64) iter.Seq[pair] { return t.pairsFrom(0, len(t.sites), reach) }

// blockPairs yields a block's share of those pairs.
func (t *tree) blockPairs(block int, reach float64) iter.Seq[pair] {
	from, to := parallel.Span(block, len(t.sites), blockSites)
	return t.pairsFrom(from, to, reach)
}

func (t *tree) pairsFrom(from, to int, reach float64) iter.Seq[pair] {
	return func(yield func(pair) bool) {
		for s := from; s < to; s++ {
			if !t.laterNeighbours(0, s, reach, yield) {
				return
			}
		}
	}
}

// laterNeighbours yields the pairs of site s with the sites after it in a cell.
func (t *tree) laterNeighbours(index, s int, reach float64, yield func(pair) bool) bool {
	c, a := &t.cells[index], &t.sites[s]
	if c.to <= s+1 || c.gap(&a.at)*t.least > reach {
		return true
	}
	if c.second != 0 {
		return t.laterNeighbours(index+1, s, reach, yield) && t.laterNeighbours(c.second, s, reach, yield)
	}
	for k := max(c.from, s+1); k < c.to; k++ {
		b := &t.sites[k]
		d := t.between(a, b)
		if d <= reach && !yield(pair{min(a.node, b.node), max(a.node, b.node), d}) {
			return false
		}
	}
	return true
}

package analyze

import (
	"cmp"
	"slices"

	"github.com/fiedler/fiedler/pkg/graph"
)

// A cut splits a connected graph in two. With the weight w that crosses it and
// sides of a and b nodes, its ratio is w·(1/a + 1/b). That is the Rayleigh
// quotient of a vector that is constant on each side, so it is at least λ₂.
type cut struct {
	side     []int        // the smaller side, in ascending order
	onSide   []bool       // by node
	crossing []graph.Link // heaviest first, with I on the smaller side
	weight   float64
	ratio    float64
}

// ascending returns the indices of x by rising value.
func ascending(x []float64) []int {
	type entry struct {
		value float64
		index int
	}
	entries := make([]entry, len(x))
	for i, value := range x {
		entries[i] = entry{value, i}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		switch {
		case a.value < b.value:
			return -1
		case a.value > b.value:
			return 1
		}
		return a.index - b.index
	})
	return convert(entries, func(e entry) int { return e.index })
}

// sweepCut returns the cut of least ratio among those that part the first
// nodes of order from the rest.
func sweepCut(g *graph.Graph, order []int) *cut {
	n := len(order)
	c, size := &cut{onSide: make([]bool, n)}, 0
	for k, weight := range sweepWeights(g, order) {
		if ratio := weight * (1/float64(k+1) + 1/float64(n-k-1)); k == 0 || ratio < c.ratio {
			size, c.weight, c.ratio = k+1, weight, ratio
		}
	}
	side := order[:size]
	if 2*size > n {
		side = order[size:]
	}
	for _, i := range side {
		c.onSide[i] = true
	}
	for i, on := range c.onSide {
		if on {
			c.side = append(c.side, i)
		}
	}
	for _, l := range g.Links() {
		if c.onSide[l.I] != c.onSide[l.J] {
			if c.onSide[l.J] {
				l.I, l.J = l.J, l.I
			}
			c.crossing = append(c.crossing, l)
		}
	}
	slices.SortFunc(c.crossing, func(a, b graph.Link) int {
		return cmp.Or(cmp.Compare(b.Weight, a.Weight), a.I-b.I, a.J-b.J)
	})
	return c
}

// sweepWeights returns, for each k, the weight that joins order[:k+1] to the rest.
func sweepWeights(g *graph.Graph, order []int) []float64 {
	rank := make([]int32, len(order))
	for k, i := range order {
		rank[i] = int32(k)
	}
	// A running sum subtracts the links that have been passed. That is exact for
	// small whole weights, but would lose a faint bridge among heavy links.
	changes := make([]float64, len(order))
	for _, l := range g.Links() {
		if l.Weight > 1<<22 || l.Weight != float64(int32(l.Weight)) {
			return treeWeights(g, rank)
		}
		changes[min(rank[l.I], rank[l.J])] += l.Weight
		changes[max(rank[l.I], rank[l.J])] -= l.Weight
	}
	for k := 1; k < len(changes); k++ {
		changes[k] += changes[k-1]
	}
	return changes[:len(order)-1]
}

// treeWeights is sweepWeights without subtraction. It adds each link to its
// range of gaps in a segment tree.
func treeWeights(g *graph.Graph, rank []int32) []float64 {
	gaps := len(rank) - 1
	tree := make([]float64, 2*gaps) // t has the children 2t and 2t+1; gap k is leaf gaps+k
	for _, l := range g.Links() {
		a, b := uint(gaps)+uint(rank[l.I]), uint(gaps)+uint(rank[l.J])
		ifOdd := [2]float64{0, l.Weight} // a branch would be mispredicted half of the time
		for from, to := min(a, b), max(a, b); from < to; from, to = (from+1)/2, to/2 {
			tree[from] += ifOdd[from%2]
			tree[to-1] += ifOdd[to%2]
		}
	}
	for t := 2; t < len(tree); t++ {
		tree[t] += tree[t/2]
	}
	return tree[gaps:]
}

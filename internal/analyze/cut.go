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
	order := make([]int, len(x))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(x[i], x[j]), i-j) })
	return order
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
	if c.side = order[:size]; 2*size > n {
		c.side = order[size:]
	}
	c.side = slices.Sorted(slices.Values(c.side))
	for _, i := range c.side {
		c.onSide[i] = true
	}
	for _, l := range g.Links() {
		if c.onSide[l.J] {
			l.I, l.J = l.J, l.I
		}
		if c.onSide[l.I] != c.onSide[l.J] {
			c.crossing = append(c.crossing, l)
		}
	}
	slices.SortFunc(c.crossing, func(a, b graph.Link) int {
		return cmp.Or(cmp.Compare(b.Weight, a.Weight), a.I-b.I, a.J-b.J)
	})
	return c
}

// sweepWeights returns, for each k, the weight that joins order[:k+1] to the rest.
//
// A running sum would have to subtract the links that have been passed, and
// would lose a faint bridge in the rounding of heavy links. So each link is
// added to its range of gaps in a segment tree, and nothing is subtracted.
func sweepWeights(g *graph.Graph, order []int) []float64 {
	rank := make([]int32, len(order))
	for k, i := range order {
		rank[i] = int32(k)
	}
	gaps := len(order) - 1
	tree := make([]float64, 2*gaps) // t has the children 2t and 2t+1; gap k is leaf gaps+k
	for _, l := range g.Links() {
		a, b := gaps+int(rank[l.I]), gaps+int(rank[l.J])
		for from, to := min(a, b), max(a, b); from < to; from, to = (from+1)/2, to/2 {
			if from%2 == 1 {
				tree[from] += l.Weight
			}
			if to%2 == 1 {
				tree[to-1] += l.Weight
			}
		}
	}
	for t := 2; t < len(tree); t++ {
		tree[t] += tree[t/2]
	}
	return tree[gaps:]
}

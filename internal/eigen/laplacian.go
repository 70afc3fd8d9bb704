package eigen

import (
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/parallel"
)

// rows is a sparse matrix in compressed rows.
type rows struct {
	start []int // of each row, and the end of the last
	to    []int32
	value []float64

	// Equal values are stored once, as many as the longest row has. That saves
	// two thirds of the memory, and of the traffic in a product.
	equal bool
}

func (r *rows) row(i int) ([]int32, []float64) {
	from, end := r.start[i], r.start[i+1]
	if r.equal {
		return r.to[from:end], r.value[:end-from]
	}
	return r.to[from:end], r.value[from:end]
}

// A laplacian is the matrix A = S·L·S. Its rows hold the weights of the links.
type laplacian struct {
	rows
	root []float64 // the diagonal of S, or nil for all ones

	exponent int // the power of two by which normalize divided the eigenvalues
}

// newLaplacian leaves out the links of weight 0. Each row keeps the order of the links.
func newLaplacian[L ~Link](nodes int, links []L) *laplacian {
	// Idle cores take shares of the links. Each needs a cursor into every row.
	const shareLinks, maxShares = 1 << 17, 4
	type share struct {
		links []L
		next  []int32
		equal bool
	}
	shares := make([]share, min(1+len(links)/shareLinks, maxShares))
	parallel.Run(len(shares), func(k int) {
		s := share{links[k*len(links)/len(shares) : (k+1)*len(links)/len(shares)], make([]int32, nodes), true}
		for _, link := range s.links {
			l := Link(link)
			if s.equal = s.equal && l.Weight == Link(links[0]).Weight; l.Weight > 0 {
				s.next[l.I]++
				s.next[l.J]++
			}
		}
		shares[k] = s
	})
	r, longest := rows{start: make([]int, nodes+1)}, 0
	for i := range nodes {
		end := r.start[i]
		for _, s := range shares {
			end, s.next[i] = end+int(s.next[i]), int32(end)
		}
		r.start[i+1], longest = end, max(longest, end-r.start[i])
	}
	r.to = make([]int32, r.start[nodes])
	if r.equal = longest > 0 && !slices.ContainsFunc(shares, func(s share) bool { return !s.equal }); r.equal {
		r.value = slices.Repeat([]float64{Link(links[0]).Weight}, longest)
	} else {
		r.value = make([]float64, len(r.to))
	}
	a := &laplacian{rows: r}
	parallel.Run(len(shares), func(k int) {
		next, r := shares[k].next, a.rows
		for _, link := range shares[k].links {
			if l := Link(link); l.Weight > 0 {
				i, j := next[l.I], next[l.J]
				r.to[i], r.to[j], next[l.I], next[l.J] = int32(l.J), int32(l.I), i+1, j+1
				if !r.equal {
					r.value[i], r.value[j] = l.Weight, l.Weight
				}
			}
		}
	})
	return a
}

func (a *laplacian) nodes() int { return len(a.start) - 1 }

// rootAt returns entry i of the diagonal of S.
func (a *laplacian) rootAt(i int) float64 {
	if a.root == nil {
		return 1
	}
	return a.root[i]
}

// diagonal returns the diagonal of A.
func (a *laplacian) diagonal() []float64 {
	d := make([]float64, a.nodes())
	for i := range d {
		_, weights := a.row(i)
		d[i] = sum(weights) * a.rootAt(i) * a.rootAt(i)
	}
	return d
}

// normalize sets the scale, and centres weights and scales on 1.
func (a *laplacian) normalize(scale []float64) error {
	low, high := exponents(a.value)
	exponent, spread := (low+high)/2, high-low
	shift(a.value, -exponent)
	if scale != nil {
		low, high = exponents(scale)
		exponent, spread = exponent+(low+high)/2, spread+high-low
		a.root = slices.Clone(scale)
		shift(a.root, -(low+high)/2)
		for i, s := range a.root {
			a.root[i] = math.Sqrt(s)
		}
	}
	if spread > maxSpread {
		return ErrRounding
	}
	a.exponent = exponent
	return nil
}

// exponents returns the binary exponents of the least and greatest of x > 0.
func exponents(x []float64) (low, high int) {
	least, greatest := uint64(math.MaxUint64), uint64(0)
	for _, v := range x { // positive floats are ordered like their bits
		least, greatest = min(least, math.Float64bits(v)), max(greatest, math.Float64bits(v))
	}
	return math.Ilogb(math.Float64frombits(least)), math.Ilogb(math.Float64frombits(greatest))
}

// shift multiplies x by 2^exponent, which itself need not fit in a float.
func shift(x []float64, exponent int) {
	if exponent != 0 {
		multiply(x, math.Ldexp(1, exponent/2))
		multiply(x, math.Ldexp(1, exponent-exponent/2))
	}
}

// apply sets out = A·y. It sums the flows aᵢⱼ(uᵢ − uⱼ), because the usual
// dᵢuᵢ − Σ aᵢⱼuⱼ cancels, and loses the small eigenvalues.
func (a *laplacian) apply(out, y []float64) {
	u := y
	if a.root != nil {
		u = make([]float64, len(y))
		for i, s := range a.root {
			u[i] = s * y[i]
		}
	}
	for i, here := range u {
		to, weights := a.row(i)
		flow := 0.0
		for k, j := range to {
			flow += float64(weights[k] * (here - u[j]))
		}
		out[i] = flow * a.rootAt(i)
	}
}

// breadthFirst returns the nodes of a connected graph by their distance from
// node 0, and the greatest distance.
func (a *laplacian) breadthFirst() (order []int32, depth int) {
	order = make([]int32, 1, a.nodes())
	seen := make([]bool, a.nodes())
	seen[0] = true
	for next, levelEnd := 0, 1; len(order) < a.nodes(); next++ {
		if next == levelEnd {
			depth, levelEnd = depth+1, len(order)
		}
		to, _ := a.row(int(order[next]))
		for _, j := range to {
			if !seen[j] {
				seen[j], order = true, append(order, j)
			}
		}
	}
	return order, depth + 1
}

// groupByDegree sorts short runs of an order by degree. The CPU then foresees
// where a row ends, and the order stays local.
func (a *laplacian) groupByDegree(order []int32) {
	const run, most = 256, 63 // longer rows gain nothing
	eachSpan(len(order), func(v span) {
		for nodes := range slices.Chunk(cut(order, v), run) {
			var next [most + 2]int
			degree := func(i int32) int { return min(a.start[i+1]-a.start[i], most) }
			for _, i := range nodes {
				next[degree(i)+1]++
			}
			for d := range most {
				next[d+1] += next[d]
			}
			for _, i := range slices.Clone(nodes) {
				nodes[next[degree(i)]] = i
				next[degree(i)]++
			}
		}
	})
}

// renumbered returns the matrix whose node k is order[k], or a for a nil order.
func (a *laplacian) renumbered(order []int32) *laplacian {
	if order == nil {
		return a
	}
	n := a.nodes()
	b := &laplacian{rows: rows{make([]int, n+1), make([]int32, len(a.to)), make([]float64, len(a.value)), a.equal}}
	if a.equal {
		b.value = a.value
	}
	place := make([]int32, n)
	for k, i := range order {
		place[i] = int32(k)
		b.start[k+1] = b.start[k] + a.start[i+1] - a.start[i]
		if a.root != nil {
			b.root = append(b.root, a.root[i])
		}
	}
	eachSpan(n, func(v span) {
		for k, i := range cut(order, v) {
			to, weights := a.row(int(i))
			newTo, newWeights := b.row(v.from + k)
			if !a.equal {
				copy(newWeights, weights)
			}
			for e, j := range to {
				newTo[e] = place[j]
			}
		}
	})
	return b
}

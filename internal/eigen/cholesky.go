package eigen

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
)

// A factor is an approximate Cholesky factor of L, after Kyng and Sachdeva.
// Eliminating a node would join all its neighbours in a clique. A random tree
// with the same expectation is added instead, so the graph never grows.
type factor struct {
	nodes   []int32   // in the order of elimination
	inverse []float64 // of each one's degree at that time, and 0 for the last
	shares  rows      // of each one's neighbours in that degree
}

// solve replaces b by an approximate solution of L x = b.
func (f *factor) solve(b panel) {
	spread(b, f.nodes, &f.shares)
	collect(b, f.nodes, f.inverse, &f.shares)
}

// An arc is a link as one of its ends sees it.
type arc struct {
	to     int32
	weight float64
}

// A vertex is a node during the elimination.
type vertex struct {
	arcs    []arc // may repeat a neighbour, or lead to an eliminated one
	degree  int32 // the number of arcs to remaining nodes
	touched int32 // the last sweep that eliminated a neighbour
}

// gone is the slot of an eliminated node.
const gone = -1

type elimination struct {
	factor
	vertices []vertex
	slot     []int32 // 1 + a node's place in star, or 0, or gone
	star     []arc   // the neighbours of the node at hand
	tail     []float64
	src      *rand.PCG
}

// newFactor eliminates the nodes in sweeps. Each takes nodes of at most the
// mean degree that are not adjacent, which keeps the factor sparse, and takes
// them in order, which keeps its use of memory local.
func newFactor(ctx context.Context, a *laplacian) (*factor, error) {
	e := newElimination(a)
	remaining := make([]int32, a.nodes())
	for i := range remaining {
		remaining[i] = int32(i)
	}
	for sweep := int32(1); len(remaining) > 0; sweep++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		total := 0
		for _, i := range remaining {
			total += int(e.vertices[i].degree)
		}
		limit := int32((total + len(remaining) - 1) / len(remaining))
		kept := remaining[:0]
		for _, i := range remaining {
			if v := &e.vertices[i]; v.degree <= limit && v.touched != sweep {
				e.eliminate(i, sweep)
			} else {
				kept = append(kept, i)
			}
		}
		remaining = kept
	}
	f := e.factor // a copy, so that the vertices can be freed
	return &f, nil
}

func newElimination(a *laplacian) *elimination {
	n, size := a.nodes(), len(a.to)
	e := &elimination{
		factor: factor{
			nodes:   make([]int32, 0, n),
			inverse: make([]float64, 0, n),
			shares:  rows{make([]int, 1, n+1), make([]int32, 0, size), make([]float64, 0, size)},
		},
		vertices: make([]vertex, n),
		slot:     make([]int32, n),
		src:      newSource(),
	}
	free := make([]arc, size*3/2+n)
	for i := range e.vertices {
		to, weights := a.row(i)
		room := len(to)*3/2 + 1
		arcs := free[:len(to):room]
		for k, j := range to {
			arcs[k] = arc{j, weights[k]}
		}
		e.vertices[i], free = vertex{arcs: arcs, degree: int32(len(to))}, free[room:]
	}
	return e
}

func (e *elimination) eliminate(i, sweep int32) {
	star := e.detach(i, sweep)
	sortByWeight(star)
	tail := slices.Grow(e.tail[:0], len(star)+1)[:len(star)+1] // tail[k] sums star[k:]
	e.tail, tail[len(star)] = tail, 0
	for k := len(star) - 1; k >= 0; k-- {
		tail[k] = tail[k+1] + star[k].weight
	}
	inverse := 0.0
	if len(star) > 0 {
		inverse = 1 / tail[0]
	}
	for k, from := range star {
		share := from.weight * inverse
		e.shares.to, e.shares.value = append(e.shares.to, from.to), append(e.shares.value, share)
		if k+1 < len(star) {
			// One heavier neighbour, drawn by weight, stands for all of them.
			to := star[k+1+pick(tail[k+1:len(star)], uniform(e.src)*tail[k+1])].to
			weight := from.weight * (tail[k+1] * inverse)
			e.attach(from.to, arc{to, weight})
			e.attach(to, arc{from.to, weight})
		}
	}
	e.nodes, e.inverse = append(e.nodes, i), append(e.inverse, inverse)
	e.shares.start = append(e.shares.start, len(e.shares.to))
}

// detach removes node i, and returns its links with the repeated ones merged.
func (e *elimination) detach(i, sweep int32) []arc {
	star := e.star[:0]
	for _, a := range e.vertices[i].arcs {
		switch slot := e.slot[a.to]; slot {
		case gone:
			continue
		case 0:
			star = append(star, a)
			e.slot[a.to] = int32(len(star))
		default:
			star[slot-1].weight += a.weight
		}
		e.vertices[a.to].degree--
	}
	for _, a := range star {
		e.slot[a.to], e.vertices[a.to].touched = 0, sweep
	}
	e.slot[i], e.vertices[i].arcs, e.star = gone, nil, star
	return star
}

// attach gives node i another arc, in the room of dead ones if there are many.
func (e *elimination) attach(i int32, a arc) {
	v := &e.vertices[i]
	if n := len(v.arcs); n == cap(v.arcs) && int(v.degree) <= n-n/4 {
		live := 0
		for _, old := range v.arcs {
			v.arcs[live] = old
			if e.slot[old.to] != gone {
				live++
			}
		}
		v.arcs = v.arcs[:live]
	}
	v.arcs = append(v.arcs, a)
	v.degree++
}

// pick returns the last index at which the falling tail exceeds x, or else 0.
func pick(tail []float64, x float64) int {
	low := 0
	for size := len(tail); size > 1; size -= size / 2 {
		if tail[low+size/2] > x {
			low += size / 2
		}
	}
	return low
}

// sortByWeight is stable. Most stars are small enough for insertion to win.
func sortByWeight(star []arc) {
	if len(star) > 200 {
		slices.SortStableFunc(star, func(a, b arc) int { return cmp.Compare(a.weight, b.weight) })
		return
	}
	for i, a := range star {
		for ; i > 0 && star[i-1].weight > a.weight; i-- {
			star[i] = star[i-1]
		}
		star[i] = a
	}
}

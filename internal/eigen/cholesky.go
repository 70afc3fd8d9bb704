package eigen

import (
	"cmp"
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/fiedler/fiedler/internal/parallel"
)

// A factor is an approximate Cholesky factor of L, after Kyng and Sachdeva.
// Eliminating a node would join all its neighbours in a clique. A random tree
// with the same expectation is added instead, so the graph never grows.
//
// It is made and used in stages. The pieces of a stage touch separate ranges of
// nodes, so they can run at once.
type factor [][]piece

// A piece is a run of eliminations.
type piece struct {
	nodes   []int32   // in the order of elimination
	inverse []float64 // of each one's degree at that time, and 0 for the very last
	shares  rows      // of each one's neighbours in that degree
}

// solve replaces b by an approximate solution of L x = b.
func (f factor) solve(b panel) {
	for _, stage := range f {
		parallel.Run(len(stage), func(k int) { spread(b, stage[k].nodes, &stage[k].shares) })
	}
	for _, stage := range slices.Backward(f) {
		parallel.Run(len(stage), func(k int) { collect(b, stage[k].nodes, stage[k].inverse, &stage[k].shares) })
	}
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

// An elimination makes one piece.
type elimination struct {
	piece
	span              // it touches no other nodes
	vertices []vertex // shared with the other pieces
	slot     []int32  // shared too: 1 + a node's place in star, or 0, or gone
	star     []arc    // the neighbours of the node at hand
	tail     []float64
	src      *rand.PCG
}

// newFactor cuts the nodes into ever fewer ranges, and eliminates those whose
// links stay within their range. In breadth-first order that is most of a mesh.
func newFactor(ctx context.Context, a *laplacian) (factor, error) {
	const rangeNodes, maxRanges = 3 * smallNodes, 8 // more ranges have more border
	n := a.nodes()
	vertices, slot, seeds := newVertices(a), make([]int32, n), newSource()
	var f factor
	for ranges := min(1<<bits.Len(uint(n/rangeNodes/2)), maxRanges); ; ranges = max(ranges/4, 1) {
		stage, sources := make([]piece, ranges), make([]rand.PCG, ranges)
		for k := range sources {
			sources[k] = *seeds
			seeds.Seed(seeds.Uint64(), seeds.Uint64())
		}
		parallel.Run(ranges, func(k int) {
			src := sources[k] // a copy, in a cache line of its own
			e := elimination{span: span{k * n / ranges, (k + 1) * n / ranges}, vertices: vertices, slot: slot, src: &src}
			e.run(ctx)
			stage[k] = e.piece
		})
		if f = append(f, stage); ranges == 1 || ctx.Err() != nil {
			return f, ctx.Err()
		}
	}
}

func newVertices(a *laplacian) []vertex {
	vertices := make([]vertex, a.nodes())
	eachSpan(a.nodes(), func(v span) {
		free := make([]arc, (a.start[v.to]-a.start[v.from])*3/2+v.to-v.from)
		for i := v.from; i < v.to; i++ {
			to, weights := a.row(i)
			room := len(to)*3/2 + 1
			arcs := free[:len(to):room]
			for k, j := range to {
				arcs[k] = arc{j, weights[k]}
			}
			vertices[i], free = vertex{arcs: arcs, degree: int32(len(to))}, free[room:]
		}
	})
	return vertices
}

// outside reports whether an arc leaves the range.
func (e *elimination) outside(a arc) bool { return uint(int(a.to)-e.from) >= uint(e.to-e.from) }

// run eliminates the inner nodes in sweeps. Each takes nodes of at most the
// mean degree that are not adjacent, which keeps the factor sparse, and takes
// them in order, which keeps its use of memory local.
func (e *elimination) run(ctx context.Context) {
	var inner []int32
	size := 0
	for i := e.from; i < e.to; i++ {
		if v := &e.vertices[i]; e.slot[i] != gone && !slices.ContainsFunc(v.arcs, e.outside) {
			inner, size, v.touched = append(inner, int32(i)), size+int(v.degree), 0
		}
	}
	e.piece = piece{
		nodes:   make([]int32, 0, len(inner)),
		inverse: make([]float64, 0, len(inner)),
		shares:  rows{start: make([]int, 1, len(inner)+1), to: make([]int32, 0, size), value: make([]float64, 0, size)},
	}
	for sweep := int32(1); len(inner) > 0 && ctx.Err() == nil; sweep++ {
		total := 0
		for _, i := range inner {
			total += int(e.vertices[i].degree)
		}
		limit := int32((total + len(inner) - 1) / len(inner))
		kept := inner[:0]
		for _, i := range inner {
			if v := &e.vertices[i]; v.degree <= limit && v.touched != sweep {
				e.eliminate(i, sweep)
			} else {
				kept = append(kept, i)
			}
		}
		inner = kept
	}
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
			if e.outside(old) || e.slot[old.to] != gone {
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

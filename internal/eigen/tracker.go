package eigen

import (
	"context"
	"slices"

	"github.com/fiedler/fiedler/internal/disjoint"
)

const (
	// Up to this many nodes the dense method beats even a warm search.
	warmCrossover = 48

	// Up to this many, inverse iteration is the fastest way to one pair.
	inverseCrossover = 100

	// A warm search makes at least this many steps, in which its one random
	// vector finds an eigenvalue that has come from outside the old vectors.
	warmSteps = 3
)

// A Tracker solves a sequence of graphs that change slowly. It starts from the
// last vectors, and keeps its buffers and, while that fits, its factor. A result
// has the same bits for the same sequence of calls since Reset; other histories
// agree within the tolerance. It is not safe for concurrent use.
type Tracker[L ~Link] struct {
	Count     int     // of the pairs, from λ₂ up; at least 1
	Tolerance float64 // of the values, relative; a vector's is about its square root. At 0 it is that of Smallest.

	// Rough keeps the factor while the number of links stays within a fifth,
	// whichever they are. The values are then upper bounds, and only likely to
	// be within the tolerance.
	Rough bool

	search *search // nil before the first sparse solve
	order  []int32 // the search's node k is order[k]; nil if they are not renumbered

	inverse *inverseIteration // nil before the first solve for one pair of a small graph

	factored []L // the links from which the search's factor was made, unless Rough
	size     int // their number
	exponent int // by which they were normalized
}

// Reset forgets the earlier graphs.
func (t *Tracker[L]) Reset() { t.search, t.inverse = nil, nil }

// Solve returns the Count smallest positive eigenpairs of diag(scale)·L, or
// nodes−1 if that is fewer. A nil scale stands for all ones. The vectors are
// new, with norm 1 and either sign. Weights may be 0; if the links above 0 do
// not connect two or more nodes, λ₂ is 0 and there are no pairs and no error.
// The links, and even the nodes, may differ from those of the last call.
func (t *Tracker[L]) Solve(ctx context.Context, nodes int, links []L, scale []float64) ([]Pair, error) {
	if !connects(nodes, links) {
		return nil, nil
	}
	count := min(t.Count, nodes-1)
	methods := methodsFor(nodes, count)
	switch {
	case count == 1 && nodes <= inverseCrossover:
		methods = []method{t.refine, gradedPairs}
	case nodes > warmCrossover && count <= nodes/8 && count <= maxPairs:
		warm := func(ctx context.Context, a *laplacian, count int) ([]Pair, error) {
			return t.warm(ctx, a, links, count)
		}
		methods = append([]method{warm}, methods...)
	}
	pairs, err := solve(ctx, newLaplacian(nodes, links), scale, count, methods)
	for _, p := range pairs {
		multiply(p.Vector, 1/norm(p.Vector))
	}
	return pairs, err
}

// connects reports whether the links above 0 join two or more nodes, and all of them.
func connects[L ~Link](nodes int, links []L) bool {
	sets := disjoint.New(nodes)
	for _, link := range links {
		if l := Link(link); l.Weight > 0 && sets.Join(l.I, l.J) && sets.Count() == 1 {
			return true
		}
	}
	return false
}

// refine is the method that improves the last vector, and else starts afresh.
func (t *Tracker[L]) refine(ctx context.Context, a *laplacian, _ int) ([]Pair, error) {
	if t.inverse != nil && len(t.inverse.x) == a.nodes() {
		if pairs := t.inverse.refine(a, max(t.Tolerance, 1e-11)); pairs != nil {
			return pairs, ctx.Err()
		}
	}
	t.Reset()
	pairs, err := densePairs(ctx, a, 1)
	if err == nil {
		t.inverse = newInverseIteration(pairs[0].Vector)
	}
	return pairs, err
}

// warm is the method that continues the last search.
func (t *Tracker[L]) warm(ctx context.Context, a *laplacian, links []L, count int) (pairs []Pair, err error) {
	exponent := a.exponent
	if t.search == nil || t.search.a.nodes() != a.nodes() || t.search.count != count {
		t.search, t.order = startSearch(a, count)
	} else {
		t.search.restart(a.renumbered(t.order))
	}
	s := t.search
	s.goal = max(goal, t.Tolerance)
	if s.factor != nil && exponent == t.exponent && t.fits(links) {
		pairs, err = s.converge(ctx)
	} else {
		if t.size, t.exponent = len(links), exponent; !t.Rough {
			t.factored = append(t.factored[:0], links...)
		}
		pairs, err = s.run(ctx)
	}
	if err != nil {
		t.Reset()
	}
	return restored(pairs, t.order), err
}

// fits reports whether the factor of the old links still serves. While no
// weight has halved, it understates an error by a factor of 2 at most. Weights
// that have grown only slow the search.
func (t *Tracker[L]) fits(links []L) bool {
	if t.Rough {
		return 5*max(len(links)-t.size, t.size-len(links)) <= t.size
	}
	var total, change float64
	return slices.EqualFunc(t.factored, links, func(before, now L) bool {
		b, n := Link(before), Link(now)
		total, change = total+b.Weight, change+max(n.Weight-b.Weight, 0)
		return b.I == n.I && b.J == n.J && 2*n.Weight >= b.Weight
	}) && change <= total/5
}

package graph

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/eigen"
)

// An Eigenpair is an eigenvalue of a Laplacian with its eigenvector.
type Eigenpair struct {
	Value float64

	// Vector has one entry per node, mean 0 and norm 1. Its entry of largest
	// magnitude is positive; among entries within 0.1% of that magnitude the
	// first decides, so that rounding cannot flip a symmetric vector. For a
	// repeated eigenvalue it is one choice of many, the same at every call.
	Vector []float64
}

// Lambda2 returns the algebraic connectivity λ₂, the value of Eigenpairs(ctx, 1).
// It is exactly 0 if the graph is disconnected or has fewer than two nodes.
func (g *Graph) Lambda2(ctx context.Context) (float64, error) {
	pairs, err := g.Eigenpairs(ctx, 1)
	if len(pairs) == 0 {
		return 0, err
	}
	return pairs[0].Value, nil
}

// Eigenpairs returns the count eigenpairs of λ₂ ≤ λ₃ ≤ …, or all Nodes()−1 if
// that is fewer. The vectors are orthogonal, and the values hold to 10⁻⁹
// relative. If that is not reached, or ctx ends, the result is an error.
//
// A graph of c components starts with c−1 exact zeros. The vector of the k-th
// sets the first k of the Components against the next one.
func (g *Graph) Eigenpairs(ctx context.Context, count int) ([]Eigenpair, error) {
	return g.eigenpairs(ctx, nil, count)
}

// ScaledEigenpairs is Eigenpairs for the unsymmetric matrix diag(scale)·L,
// which is the expected Laplacian when the success of a link depends on its
// receiver. It solves L u = λ diag(1/scale) u, for one positive scale per node.
// Each Vector is the right eigenvector u with its mean removed, and these are
// not orthogonal. Its error, unlike the value's, may grow with the square root
// of the ratio between the scales.
func (g *Graph) ScaledEigenpairs(ctx context.Context, scale []float64, count int) ([]Eigenpair, error) {
	if len(scale) != g.Nodes() {
		return nil, fmt.Errorf("graph: %d scales for %d nodes; give one per node", len(scale), g.Nodes())
	}
	for i, s := range scale {
		if !(s > 0 && s <= math.MaxFloat64) {
			return nil, fmt.Errorf("graph: node %d has scale %g; it must be finite and above 0", i, s)
		}
	}
	return g.eigenpairs(ctx, scale, count)
}

// LambdaMax returns the largest eigenvalue λ_N of the Laplacian, to about 10⁻⁶
// relative or better. It limits the step sizes that are stable.
func (g *Graph) LambdaMax() float64 {
	if len(g.links) == 0 {
		return 0
	}
	return eigen.Largest(g.Nodes(), g.links)
}

// eigenpairs takes nil for a scale of all ones.
func (g *Graph) eigenpairs(ctx context.Context, scale []float64, count int) ([]Eigenpair, error) {
	if count < 0 {
		return nil, fmt.Errorf("graph: cannot compute %d eigenpairs; ask for 0 or more", count)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	count = min(count, g.Nodes()-1)
	if count <= 0 {
		return nil, nil
	}
	components := g.Components()
	pairs := make([]Eigenpair, 0, count)
	for k := 1; k < len(components) && k <= count; k++ {
		pairs = append(pairs, Eigenpair{Vector: contrast(g.Nodes(), components[:k], components[k])})
	}
	if len(pairs) < count {
		positive, err := g.positivePairs(ctx, components, scale, count-len(pairs), (*Graph).solve)
		if err != nil {
			return nil, err
		}
		pairs = append(pairs, positive...)
	}
	for _, p := range pairs {
		standardize(p.Vector)
	}
	return pairs, nil
}

// contrast returns a vector of sum 0 that is constant on the components of
// first, constant on second, and 0 elsewhere.
func contrast(nodes int, first [][]int, second []int) []float64 {
	x := make([]float64, nodes)
	size := 0
	for _, component := range first {
		size += len(component)
		for _, i := range component {
			x[i] = -float64(len(second))
		}
	}
	for _, i := range second {
		x[i] = float64(size)
	}
	return x
}

// A solver returns the count smallest positive eigenpairs of a connected graph,
// with vectors that are not yet standardized.
type solver func(g *Graph, ctx context.Context, scale []float64, count int) ([]Eigenpair, error)

// solve is the solver for weights of any range.
func (g *Graph) solve(ctx context.Context, scale []float64, count int) ([]Eigenpair, error) {
	pairs, err := g.solveWhole(ctx, scale, count)
	if errors.Is(err, eigen.ErrRounding) {
		return g.solveByLevels(ctx, scale, count)
	}
	return pairs, err
}

// solveWhole is the solver that takes all links at once.
func (g *Graph) solveWhole(ctx context.Context, scale []float64, count int) ([]Eigenpair, error) {
	found, err := eigen.Smallest(ctx, g.Nodes(), g.links, scale, count)
	pairs := make([]Eigenpair, len(found))
	for k, p := range found {
		pairs[k] = Eigenpair(p)
	}
	return pairs, err
}

// positivePairs merges the spectra of the components and returns the count
// smallest eigenpairs above zero.
func (g *Graph) positivePairs(ctx context.Context, components [][]int, scale []float64, count int, solve solver) ([]Eigenpair, error) {
	type local struct {
		Eigenpair
		nodes []int
	}
	var found []local
	for c, part := range g.split(components) {
		nodes := components[c]
		if len(nodes) == 1 {
			break
		}
		pairs, err := solve(part, ctx, gather(scale, nodes), min(count, len(nodes)-1))
		if err != nil {
			return nil, err
		}
		for _, p := range pairs {
			found = append(found, local{p, nodes})
		}
	}
	slices.SortStableFunc(found, func(a, b local) int { return cmp.Compare(a.Value, b.Value) })
	pairs := make([]Eigenpair, count)
	for k, p := range found[:count] {
		pairs[k] = Eigenpair{p.Value, make([]float64, g.Nodes())}
		for place, i := range p.nodes {
			pairs[k].Vector[i] = p.Vector[place]
		}
	}
	return pairs, nil
}

// gather returns the entries of x at nodes, or nil for a nil x.
func gather(x []float64, nodes []int) []float64 {
	if x == nil {
		return nil
	}
	part := make([]float64, len(nodes))
	for k, i := range nodes {
		part[k] = x[i]
	}
	return part
}

// standardize gives x the mean, norm and sign that Eigenpair describes.
func standardize(x []float64) {
	var sum, squares, largest float64
	for _, v := range x {
		sum += v
	}
	mean := sum / float64(len(x))
	for i := range x {
		x[i] -= mean
		squares += float64(x[i] * x[i])
		largest = max(largest, math.Abs(x[i]))
	}
	first := slices.IndexFunc(x, func(v float64) bool { return math.Abs(v) >= 0.999*largest })
	norm := math.Copysign(math.Sqrt(squares), x[first])
	for i := range x {
		x[i] = x[i]/norm + 0 // adding 0 turns −0 into 0
	}
}

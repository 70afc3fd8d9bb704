package counts

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/disjoint"
	"github.com/fiedler/fiedler/internal/eigen"
	"github.com/fiedler/fiedler/pkg/graph"
)

// fit is λ₂ of a mean of draws.
type fit struct {
	value  float64
	vector []float64 // u, with Σ πᵢuᵢ = 0 and Σ πᵢuᵢ² = 1
	// slopes has, by cell, the derivative of value by the mean weight. As λ₂ is
	// homogeneous, Σ slope·weight is value, and for other weights it is the Rayleigh
	// quotient of u. It is nil if value is 0, or only a rough one.
	slopes []float64
	// skew estimates how far value lies below the eigenvalue of an unsymmetric mean.
	skew float64
}

// quotient returns the Rayleigh quotient of the fit's vector under other weights.
func (f fit) quotient(means []float64) float64 { return dot(f.slopes, means) }

// warmSolver solves a series of graphs that differ little.
type warmSolver struct{ tracker eigen.Tracker[graph.Link] }

// fiedler returns λ₂ of diag(scale)·L for a connected graph, and its vector. Weights may be 0.
func (s *warmSolver) fiedler(nodes int, links []graph.Link, scale []float64) (eigen.Pair, error) {
	s.tracker.Count, s.tracker.Tolerance = 1, 1e-10
	pairs, err := s.tracker.Solve(context.Background(), nodes, links, scale)
	if len(pairs) > 0 {
		return pairs[0], nil
	}
	if scale != nil || !errors.Is(err, eigen.ErrRounding) {
		return eigen.Pair{}, cmp.Or(err, eigen.ErrRounding)
	}
	// Package graph can take apart weights that span very many decades.
	g, err := graph.New(nodes, slices.DeleteFunc(links, func(l graph.Link) bool { return l.Weight == 0 }))
	if err != nil {
		return eigen.Pair{}, err
	}
	found, err := g.Eigenpairs(context.Background(), 1)
	if err != nil {
		return eigen.Pair{}, err
	}
	return eigen.Pair(found[0]), nil
}

// workspace is the memory that the fits of all lanes share.
type workspace struct {
	nodes int
	links []graph.Link
}

// fit solves for mean weights, of which each pair has one, or one for each direction.
func (w *workspace) fit(solver *warmSolver, pairs []pair, means []float64) (fit, error) {
	sides := len(means) / max(len(pairs), 1)
	if sides == 2 && !symmetric(means) {
		return w.fitOneWay(solver, digraph{w.nodes, pairs, means})
	}
	w.links = w.links[:0]
	parts := disjoint.New(w.nodes)
	for p, ends := range pairs {
		link := graph.Link{I: int(ends.i), J: int(ends.j), Weight: means[p*sides]}
		if w.links = append(w.links, link); link.Weight > 0 && parts.Count() > 1 {
			parts.Join(link.I, link.J)
		}
	}
	if parts.Count() > 1 {
		return splitFit(w.nodes, func(node int) bool { return parts.Find(node) == parts.Find(0) }), nil
	}
	found, err := solver.fiedler(w.nodes, w.links, nil)
	if err != nil {
		return fit{}, err
	}
	u := scaled(found.Vector, 1/math.Sqrt(dot(found.Vector, found.Vector)))
	slopes := make([]float64, len(means))
	for cell := range slopes {
		ends := pairs[cell>>(sides-1)]
		difference := u[ends.i] - u[ends.j]
		slopes[cell] = difference * difference / float64(sides)
	}
	return fit{value: found.Value, vector: u, slopes: slopes}, nil
}

func symmetric(means []float64) bool {
	for cell := 0; cell < len(means); cell += 2 {
		if means[cell] != means[cell+1] {
			return false
		}
	}
	return true
}

// splitFit returns 0, with a vector of sum 0 that sets one part against the rest.
func splitFit(nodes int, inPart func(node int) bool) fit {
	u, size := make([]float64, nodes), 0.0
	for node := range u {
		if inPart(node) {
			u[node] = 1
			size++
		}
	}
	for node := range u {
		u[node] -= size / float64(nodes)
	}
	return fit{vector: u}
}

// connectable reports whether the pairs would connect the nodes if all were on.
func (w *workspace) connectable(pairs []pair) bool {
	parts := disjoint.New(w.nodes)
	for _, ends := range pairs {
		parts.Join(int(ends.i), int(ends.j))
	}
	return parts.Count() == 1
}

func dot(x, y []float64) (sum float64) {
	for i, v := range x {
		sum += float64(v * y[i])
	}
	return sum
}

func scaled(x []float64, factor float64) []float64 {
	y := make([]float64, len(x))
	for i, v := range x {
		y[i] = v * factor
	}
	return y
}

// Package eigen computes extreme eigenpairs of graph Laplacians, with the same
// bits on every CPU. docs/solver.md describes the methods and their limits.
//
// The problem diag(scale)·L u = λu is solved in its symmetric form A y = λy,
// where A = S·L·S, S = diag(√scale) and u = S y.
package eigen

import (
	"context"
	"errors"
	"fmt"
	"math"
)

const (
	epsilon = 0x1p-52

	// Up to crossover nodes the dense method is the faster one. Up to maxDense
	// it is affordable when the sparse one fails.
	crossover = 80
	maxDense  = 2000

	// maxPairs is the most that the sparse method computes; its cost grows
	// with the square of the count.
	maxPairs = 100

	// maxSpread is the binary logarithm of the widest ratio between weights.
	maxSpread = 1010
)

// ErrRounding means that rounding errors hide the eigenvalues.
var ErrRounding = errors.New("the weights span too many decades for 64-bit arithmetic; leave out the negligible links")

var errNoConvergence = errors.New("the eigenvalues did not converge")

// A Link has the fields of graph.Link, which this package cannot import.
type Link = struct {
	I, J   int
	Weight float64
}

// A Pair is an eigenvalue with its right eigenvector, which may have any norm.
type Pair struct {
	Value  float64
	Vector []float64
}

// A method returns the count smallest positive eigenpairs of A, in order.
type method func(ctx context.Context, a *laplacian, count int) ([]Pair, error)

// Smallest returns the count smallest positive eigenpairs of diag(scale)·L for
// a connected graph, where 0 < count < nodes. A nil scale stands for all ones.
func Smallest[L ~Link](ctx context.Context, nodes int, links []L, scale []float64, count int) ([]Pair, error) {
	return solve(ctx, newLaplacian(nodes, links), scale, count, methodsFor(nodes, count))
}

// methodsFor lists the methods to try, the fastest first.
func methodsFor(nodes, count int) []method {
	switch {
	case nodes > maxDense:
		return []method{sparsePairs}
	case nodes <= crossover || count > nodes/30:
		return []method{densePairs, gradedPairs}
	}
	return []method{sparsePairs, densePairs, gradedPairs}
}

func solve(ctx context.Context, a *laplacian, scale []float64, count int, methods []method) ([]Pair, error) {
	err := a.normalize(scale)
	if err != nil {
		return nil, err
	}
	var pairs []Pair
	for _, m := range methods {
		if pairs, err = m(ctx, a, count); err == nil || ctx.Err() != nil {
			break
		}
	}
	if err != nil {
		return nil, err
	}
	for k := range pairs {
		p := &pairs[k]
		p.Value = math.Ldexp(p.Value, a.exponent)
		// Below this limit a float has too few digits.
		if !(p.Value >= 0x1p-1040 && p.Value <= math.MaxFloat64) {
			return nil, fmt.Errorf("λ%d is outside the range of 64-bit numbers; scale the weights towards 1", k+2)
		}
		for i, s := range a.root {
			p.Vector[i] *= s
		}
	}
	return pairs, nil
}

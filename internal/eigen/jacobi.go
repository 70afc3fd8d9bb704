package eigen

import (
	"context"
	"math"
)

// Jacobi's method converges quadratically, mostly within ten sweeps.
const maxSweeps = 60

// annihilator returns the rotation that diagonalizes [a b; b d], and the amount
// by which it lowers a and raises d.
func annihilator(a, b, d float64) (r rotation, moved float64) {
	slope := (d - a) / (2 * b)
	tangent := b / (d - a)
	if math.Abs(slope) < 1e8 {
		tangent = 1 / (slope + math.Copysign(math.Sqrt(1+float64(slope*slope)), slope))
	}
	c := 1 / math.Sqrt(1+float64(tangent*tangent))
	return rotation{c, c * tangent}, float64(tangent * b)
}

// eigenvectors returns as rows the eigenvectors of the count smallest
// eigenvalues of the symmetric h, which it destroys. Jacobi's method resolves
// small eigenvalues even beside far larger ones.
func eigenvectors(h matrix, count int) matrix {
	vectors := identity(len(h))
	for sweep, done := 0, false; !done && sweep < maxSweeps; sweep++ {
		done = true
		for i := range h {
			for j := i + 1; j < len(h); j++ {
				a, b, d := h[i][i], h[i][j], h[j][j]
				if !(math.Abs(b) > epsilon*min(math.Abs(a), math.Abs(d))) {
					continue
				}
				done = false
				r, moved := annihilator(a, b, d)
				r.turnAll(vectors[i], vectors[j])
				r.turnAll(h[i], h[j])
				h[i][i], h[i][j], h[j][i], h[j][j] = a-moved, 0, 0, d+moved
				for k, row := range h {
					row[i], row[j] = h[i][k], h[j][k]
				}
			}
		}
	}
	values := make([]float64, len(h))
	for i := range h {
		values[i] = h[i][i]
	}
	smallest := make(matrix, count)
	for k, i := range ascending(values)[:count] {
		smallest[k] = vectors[i]
	}
	return smallest
}

// gradedPairs finds each eigenvalue to high relative accuracy whatever the
// weights. It factors A = GᵀG without a subtraction, and rotates the rows of G
// until they are orthogonal (one-sided Jacobi). They are then the eigenvectors,
// and their squared lengths the eigenvalues.
func gradedPairs(ctx context.Context, a *laplacian, count int) ([]Pair, error) {
	g, err := exactFactor(ctx, a)
	if err != nil {
		return nil, err
	}
	for range maxSweeps {
		squares, done, err := orthogonalizeRows(ctx, g)
		if err != nil {
			return nil, err
		}
		if done {
			pairs := make([]Pair, count)
			for k, i := range ascending(squares)[:count] {
				multiply(g[i], 1/math.Sqrt(squares[i]))
				pairs[k] = Pair{squares[i], g[i]}
			}
			return pairs, nil
		}
	}
	return nil, errNoConvergence
}

// exactFactor returns the N−1 rows of a pivoted Cholesky factor of A.
// Eliminating a node leaves a Laplacian, so each pivot is a sum of weights.
func exactFactor(ctx context.Context, a *laplacian) (matrix, error) {
	n := a.nodes()
	weights, g := newMatrix(n, n), make(matrix, 0, n-1)
	for i := range weights {
		to, values := a.row(i)
		for k, j := range to {
			weights[i][j] = values[k]
		}
	}
	diagonal := a.diagonal() // −1 once eliminated
	for range n - 1 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		pivot := 0
		for i, d := range diagonal {
			if d > diagonal[pivot] {
				pivot = i
			}
		}
		row := weights[pivot]
		degree := sum(row)
		for i, w := range row {
			// After an underflow, only one of the two mirror images may be 0.
			if diagonal[i] >= 0 && (w > 0 || weights[i][pivot] > 0) {
				addScaled(weights[i], w/degree, row)
				weights[i][i], weights[i][pivot] = 0, 0
				diagonal[i] = sum(weights[i]) * a.rootAt(i) * a.rootAt(i)
			}
		}
		row[pivot], diagonal[pivot] = -degree, -1
		for i := range row {
			row[i] = row[i] / math.Sqrt(degree) * a.rootAt(i)
		}
		g = append(g, row)
	}
	return g, nil
}

// orthogonalizeRows makes one sweep. It returns the squared lengths of the
// rows, and whether they were orthogonal already.
func orthogonalizeRows(ctx context.Context, g matrix) (squares []float64, done bool, err error) {
	squares, done = make([]float64, len(g)), true
	for i, row := range g {
		squares[i] = dot(row, row)
	}
	tolerance := 4 * math.Sqrt(float64(len(g))) * epsilon
	for i := range g {
		if err := ctx.Err(); err != nil {
			return nil, false, err
		}
		for j := i + 1; j < len(g); j++ {
			product := dot(g[i], g[j])
			if math.Abs(product) <= tolerance*math.Sqrt(squares[i])*math.Sqrt(squares[j]) {
				continue
			}
			r, moved := annihilator(squares[i], product, squares[j])
			r.turnAll(g[i], g[j])
			squares[i], squares[j], done = squares[i]-moved, squares[j]+moved, false
		}
	}
	return squares, done, nil
}

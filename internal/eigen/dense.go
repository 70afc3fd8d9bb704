package eigen

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// denseTolerance bounds ‖Ay − λy‖/λ, and so the relative error of λ.
const denseTolerance = 1e-10

// densePairs reduces A to a tridiagonal matrix and diagonalizes that. Its
// error is about ε·λ_N, so it fails its check for a badly conditioned graph.
func densePairs(ctx context.Context, a *laplacian, count int) ([]Pair, error) {
	n := a.nodes()
	m := newMatrix(n, n)
	for i, d := range a.diagonal() {
		to, weights := a.row(i)
		for k, j := range to {
			m[i][j] = -weights[k] * a.rootAt(i) * a.rootAt(int(j))
		}
		m[i][i] = d
	}
	values, off, err := tridiagonalize(ctx, m)
	if err != nil {
		return nil, err
	}
	type step struct {
		rotation
		i int
	}
	steps := make([]step, 0, n*(n+8))
	if !diagonalize(values, off, func(i int, r rotation) { steps = append(steps, step{r, i}) }) {
		return nil, errNoConvergence
	}
	pairs := make([]Pair, count)
	for k, index := range ascending(values)[1 : count+1] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// Undoing the steps on the wanted vectors alone saves a factor of N.
		y := make([]float64, n)
		y[index] = 1
		for _, s := range slices.Backward(steps) {
			y[s.i+1], y[s.i] = s.turn(y[s.i+1], y[s.i])
		}
		for i := 2; i < n; i++ {
			addScaled(y, -dot(m[i][:i], y), m[i][:i])
		}
		pairs[k] = Pair{values[index], y}
	}
	return pairs, a.verify(pairs)
}

// verify checks the residuals, and sharpens the values to Rayleigh quotients.
func (a *laplacian) verify(pairs []Pair) error {
	residual := make([]float64, a.nodes())
	for k, p := range pairs {
		a.apply(residual, p.Vector)
		pairs[k].Value = dot(p.Vector, residual) / dot(p.Vector, p.Vector)
		multiply(residual, 1/p.Value)
		addScaled(residual, -1, p.Vector)
		if !(norm(residual) <= denseTolerance) {
			return ErrRounding
		}
	}
	sortPairs(pairs)
	return nil
}

// tridiagonalize returns the diagonal of a tridiagonal matrix similar to the
// symmetric m, and the entries off[i] between i and i+1. It leaves in m[i][:i]
// the vector v of each Householder reflection I − vvᵀ, for i ≥ 2.
func tridiagonalize(ctx context.Context, m matrix) (diagonal, off []float64, err error) {
	n := len(m)
	diagonal, off = make([]float64, n), make([]float64, n)
	work := make([]float64, n)
	for i := n - 1; i >= 2; i-- {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		v := m[i][:i]
		length := math.Copysign(norm(v), v[i-1])
		if math.Abs(length) < 1e-150 { // its square has lost digits
			clear(v)
			continue
		}
		off[i-1] = -length
		v[i-1] += length
		multiply(v, 1/math.Sqrt(length*v[i-1]))
		applyReflection(m[:i], v, work[:i])
	}
	off[0] = m[1][0]
	for i := range m {
		diagonal[i] = m[i][i]
	}
	return diagonal, off, nil
}

// applyReflection replaces the lower triangle of m by that of (I − vvᵀ)·m·(I − vvᵀ).
func applyReflection(m matrix, v, p []float64) {
	for i, row := range m { // p = m·v
		here, total := v[i], 0.0
		v, p := v[:i], p[:i+1]
		for j, entry := range row[:i] {
			total += float64(entry * v[j])
			p[j] += float64(entry * here)
		}
		p[i] = total + float64(row[i]*here)
	}
	addScaled(p, -dot(p, v)/2, v)
	for i, row := range m {
		vi, pi := v[i], p[i]
		row, v, p := row[:i+1], v[:i+1], p[:i+1]
		for j := range row {
			row[j] -= float64(vi*p[j]) + float64(pi*v[j])
		}
	}
}

// diagonalize turns the diagonal d of a tridiagonal matrix into its eigenvalues
// by the implicit QL method, and reports whether that converged. It calls
// rotated for each rotation of the columns i and i+1 of the eigenvector matrix.
func diagonalize(d, off []float64, rotated func(i int, r rotation)) bool {
	n, size := len(d), 0.0
	for i := range d {
		size = max(size, math.Abs(d[i]), math.Abs(off[i]))
	}
	for first, sweeps := 0, 0; first < n; {
		last := first
		for last < n-1 && math.Abs(off[last]) > epsilon/2*size {
			last++
		}
		if last == first {
			first++
			continue
		}
		if sweeps++; sweeps > 30*n {
			return false
		}
		chase(d, off, first, last, rotated)
	}
	return !math.IsNaN(size)
}

// chase makes one QL sweep with Wilkinson's shift over the rows first … last.
func chase(d, off []float64, first, last int, rotated func(i int, r rotation)) {
	slope := (d[first+1] - d[first]) / (2 * off[first])
	shift := d[first] - off[first]/(slope+math.Copysign(math.Sqrt(1+float64(slope*slope)), slope))
	pivot, r, moved := d[last]-shift, rotation{1, 1}, 0.0
	for i := last - 1; i >= first; i-- {
		bulge, kept := r.s*off[i], float64(r.c*off[i])
		length := math.Sqrt(float64(bulge*bulge) + float64(pivot*pivot))
		off[i+1], r = length, rotation{1, 0}
		if length > 0 {
			r = rotation{pivot / length, bulge / length}
		}
		lower := d[i+1] - moved
		mix := float64((d[i]-lower)*r.s) + float64(2*r.c*kept)
		moved = float64(r.s * mix)
		d[i+1], pivot = lower+moved, float64(r.c*mix)-kept
		rotated(i, r)
	}
	d[first] -= moved
	off[first], off[last] = pivot, 0
}

// ascending returns the indices that sort x.
func ascending(x []float64) []int {
	order := make([]int, len(x))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(x[i], x[j]) })
	return order
}

func sortPairs(pairs []Pair) {
	slices.SortStableFunc(pairs, func(a, b Pair) int { return cmp.Compare(a.Value, b.Value) })
}

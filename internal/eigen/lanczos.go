package eigen

import (
	"math"
	"slices"
)

const (
	largestTolerance = 1e-7

	// After k steps the relative error is about 1/k² however close the top
	// eigenvalues are, so a long path stops here with a good value.
	maxLanczosSteps = 2500
)

// Largest returns the largest eigenvalue of the Laplacian of a graph with at
// least one link, by the Lanczos method. Lost orthogonality only repeats
// eigenvalues, so three vectors suffice.
func Largest[L ~Link](nodes int, links []L) float64 {
	a := newLaplacian(nodes, links)
	_, exponent := exponents(a.value)
	shift(a.value, -exponent)
	previous, v, next := make([]float64, nodes), make([]float64, nodes), make([]float64, nodes)
	src := newSource()
	for i := range v {
		v[i] = uniform(src) - 0.5
	}
	multiply(v, 1/norm(v))
	var diagonal, off []float64
	for step, check, length := 1, 16, 0.0; ; step++ {
		a.apply(next, v)
		addScaled(next, -length, previous)
		along := dot(next, v)
		addScaled(next, -along, v)
		length = norm(next)
		diagonal, off = append(diagonal, along), append(off, length)
		if step == check || length < 1e-12 { // the largest weight is about 1
			value, residual := topRitzValue(diagonal, off)
			if residual <= largestTolerance*value || step == maxLanczosSteps || length < 1e-12 {
				return math.Ldexp(value, exponent)
			}
			check = min(check+check/2, maxLanczosSteps)
		}
		multiply(next, 1/length)
		previous, v, next = v, next, previous
	}
}

// topRitzValue returns the largest eigenvalue of a Lanczos matrix, and the
// norm of its residual.
func topRitzValue(diagonal, off []float64) (value, residual float64) {
	n := len(diagonal)
	values, lastRow := slices.Clone(diagonal), make([]float64, n)
	lastRow[n-1] = off[n-1]
	diagonalize(values, slices.Clone(off), func(i int, r rotation) {
		lastRow[i], lastRow[i+1] = r.turn(lastRow[i], lastRow[i+1])
	})
	top := ascending(values)[n-1]
	return values[top], math.Abs(lastRow[top])
}

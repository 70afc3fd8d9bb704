package eigen

import (
	"math"
	"slices"
)

// An inverseIteration refines a Fiedler vector of a small graph with dense
// Cholesky factors of A − σI, whose eigenvalue 0 is moved out of the way. Such
// a factor exists only for σ < λ₂, and no Rayleigh quotient θ is below λ₂, so a
// factor at σ = θ·(1 − tolerance) proves the result.
type inverseIteration struct {
	x, null, work []float64
	lower         matrix // the factor, with its diagonal inverted
}

func newInverseIteration(start []float64) *inverseIteration {
	n := len(start)
	return &inverseIteration{slices.Clone(start), make([]float64, n), make([]float64, n), newMatrix(n, n)}
}

// refine returns the lowest pair, or nil if a few factors do not prove it.
func (v *inverseIteration) refine(a *laplacian, tolerance float64) []Pair {
	const maxFactors, maxSolves = 8, 6
	for i := range v.null {
		v.null[i] = 1 / a.rootAt(i)
	}
	multiply(v.null, 1/norm(v.null))
	diagonal := a.diagonal()
	top := slices.Max(diagonal)
	value, margin := v.measure(a)
	for range maxFactors {
		least := float64(tolerance * value)
		if !(least >= 8*epsilon*top) { // the factor's own rounding would decide
			return nil
		}
		if !v.factorize(a, diagonal, value-max(margin, least), 4*top) {
			margin = min(max(float64(16*margin), float64(1e-3*value)), value)
			continue
		}
		proven := margin <= least
		for range maxSolves {
			v.solve()
			before := value
			if value, margin = v.measure(a); proven {
				return []Pair{{value, slices.Clone(v.x)}}
			}
			if margin <= least/100 || before-value <= least/10 {
				break
			}
		}
	}
	return nil
}

// measure makes x a unit vector beside the null vector. It returns θ, and a
// guess of θ − λ₂.
func (v *inverseIteration) measure(a *laplacian) (value, margin float64) {
	addScaled(v.x, -dot(v.x, v.null), v.null)
	multiply(v.x, 1/norm(v.x))
	a.apply(v.work, v.x)
	value = dot(v.x, v.work)
	addScaled(v.work, -value, v.x)
	return value, min(dot(v.work, v.work)/value, value)
}

// factorize factors A − shift·I + lift·null·nullᵀ, if that is positive definite.
func (v *inverseIteration) factorize(a *laplacian, diagonal []float64, shift, lift float64) bool {
	for i, row := range v.lower {
		row = row[:i+1]
		clear(row)
		to, weights := a.row(i)
		for k, j := range to {
			if int(j) < i {
				row[j] = -weights[k] * a.rootAt(i) * a.rootAt(int(j))
			}
		}
		row[i] = diagonal[i] - shift
		addScaled(row, lift*v.null[i], v.null[:i+1])
		v.forward(row[:i])
		pivot := row[i] - dot(row[:i], row)
		if !(pivot > 0) {
			return false
		}
		row[i] = 1 / math.Sqrt(pivot)
	}
	return true
}

// forward solves with the leading rows of the factor, two at a time so that
// their sums overlap.
func (v *inverseIteration) forward(x []float64) {
	i := 0
	for ; i+1 < len(x); i += 2 {
		upper, lower := v.lower[i][:i+1], v.lower[i+1][:i+2]
		a, b := x[i], x[i+1]
		for j, known := range x[:i] {
			a, b = a-float64(upper[j]*known), b-float64(lower[j]*known)
		}
		a *= upper[i]
		x[i], x[i+1] = a, (b-float64(lower[i]*a))*lower[i+1]
	}
	if i < len(x) {
		x[i] = (x[i] - dot(x[:i], v.lower[i])) * v.lower[i][i]
	}
}

func (v *inverseIteration) solve() {
	v.forward(v.x)
	for i, row := range slices.Backward(v.lower) {
		v.x[i] *= row[i]
		addScaled(v.x, -v.x[i], row[:i])
	}
}

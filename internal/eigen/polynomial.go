package eigen

import (
	"math"
	"slices"
)

const (
	maxDegree = 24 // of the polynomial

	// The polynomial needs about √(d/λ₂) times the steps of the factor, for the
	// diagonal d where the vector lives. Below this λ₂/d the factor is faster.
	leastLift = 1.0 / 300
)

// A polynomial preconditions by Chebyshev's iteration on B·u = b, scaled by the
// degrees, where B·u = L·u − σ·mass∘(u − ū) and ū is the mean of u by mass.
//
// The low eigenvalues of an expander lie close together and far from 0. A shift
// σ just below λ₂ spreads them, which no factor of L can. Subtracting ū keeps
// the eigenvalue 0 from turning negative.
type polynomial struct {
	a       *laplacian
	inverse []float64 // of each degree
	mass    []float64 // 1/scale, divided by its sum
	total   float64   // that sum
	ceiling float64   // the least diagonal entry of A; λ₂ is hardly above it

	shift  float64 // σ
	low    float64 // it inverts the eigenvalues of diag(inverse)·B from here to 2
	degree int

	now, before panel
}

// A stride holds the numbers of one step of that iteration, which is
// next = keep·now + undo·before + push·inverse∘(b − L·now + shift·mass∘(now − mean)).
type stride struct {
	mean                    quad
	keep, undo, push, shift float64
}

func newPolynomial(a *laplacian) *polynomial {
	n := a.nodes()
	p := &polynomial{a: a, inverse: make([]float64, n), mass: make([]float64, n), now: make(panel, n), before: make(panel, n)}
	p.ceiling = math.Inf(1)
	for i := range n {
		_, weights := a.row(i)
		p.inverse[i], p.mass[i] = 1/sum(weights), 1/(a.rootAt(i)*a.rootAt(i))
		p.ceiling = min(p.ceiling, 1/(p.inverse[i]*p.mass[i]))
	}
	p.total = sum(p.mass)
	multiply(p.mass, 1/p.total)
	return p
}

// aim fits the polynomial to the Ritz values of the last step, their relative
// squared residuals, and the diagonal as the first vector sees it. It reports
// whether the polynomial is still the faster preconditioner.
func (p *polynomial) aim(values, errors []float64, diagonal float64) bool {
	p.shift = min(values[0]*max(1-math.Sqrt(errors[0]), 0), p.ceiling)
	// What lies closer to σ than the last vector is left to the search.
	spread := (slices.Max(values) - p.shift) / diagonal
	p.degree = int(min(2+1/math.Sqrt(spread), maxDegree))
	p.low = 1 / float64(p.degree*p.degree)
	return values[0] >= leastLift*diagonal
}

func (p *polynomial) solve(b panel) {
	centre, radius := 1+float64(p.low/2), 1-float64(p.low/2)
	n, damping := len(b), float64(radius*radius)/float64(centre*centre)
	mean := sumSpans(n, func(v span) quad {
		now := cut(p.now, v)
		for i, q := range cut(b, v) {
			now[i] = q.scaled(p.inverse[v.from+i] / centre)
		}
		clear(cut(p.before, v))
		return now.along(cut(p.mass, v))
	})
	for k, weight := 1, 2.0; k < p.degree; k++ {
		weight = 4 / (4 - float64(damping*weight))
		s := stride{mean, weight, 1 - weight, weight / centre, p.shift * p.total}
		mean = sumSpans(n, func(v span) quad { return relax(p, b, &s, v) })
		p.now, p.before = p.before, p.now
	}
	eachSpan(n, func(v span) { copy(cut(b, v), cut(p.now, v)) })
}

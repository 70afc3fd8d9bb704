package eigen

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"
)

const (
	// The estimated relative error of the values at which the search stops,
	// and the one that it accepts once rounding keeps it from going on.
	goal       = 1e-14
	acceptable = 1e-10

	guards    = 2 // vectors beyond the wanted ones, which speed up those and show the gap
	maxPanels = 4 // how far a slow search widens

	// Steps with the preconditioners that are tried before the factor.
	diagonalSteps   = 60
	hubSteps        = 150
	polynomialSteps = 200

	// Steps in which the error has not halved.
	stalled  = 15
	slow     = 60
	hopeless = 600

	maxSteps = 5000
)

// sparsePairs runs LOBPCG.
func sparsePairs(ctx context.Context, a *laplacian, count int) ([]Pair, error) {
	if count > maxPairs {
		return nil, fmt.Errorf("above %d nodes at most %d eigenpairs are computed, not %d", maxDense, maxPairs, count)
	}
	s, order := startSearch(a, count)
	pairs, err := s.run(ctx)
	return restored(pairs, order), err
}

// startSearch returns a search whose node k is order[k], or k for a nil order.
func startSearch(a *laplacian, count int) (s *search, order []int32) {
	order, depth := a.breadthFirst()
	hops := bits.Len(uint(a.nodes()))
	if a.nodes() <= smallNodes {
		order = nil
	} else {
		a.groupByDegree(order)
		hops *= 3 // the polynomial reaches further than the diagonal
	}
	s = newSearch(a.renumbered(order), count)
	s.shallow = depth < hops
	return s, order
}

// restored puts the entries of the vectors back where they were before order.
func restored(pairs []Pair, order []int32) []Pair {
	if order == nil {
		return pairs
	}
	for _, p := range pairs {
		for k, v := range slices.Clone(p.Vector) {
			p.Vector[order[k]] = v
		}
	}
	return pairs
}

// run goes through the preconditioners until one converges. A graph of small
// diameter is often so well conditioned that it is done before a factor would be.
func (s *search) run(ctx context.Context) ([]Pair, error) {
	if s.shallow && s.factor == nil {
		if pairs, err := s.runShallow(ctx); err == nil || ctx.Err() != nil {
			return pairs, err
		}
	}
	var err error
	if s.factor, err = newFactor(ctx, s.a); err != nil {
		return nil, err
	}
	return s.converge(ctx)
}

// runShallow tries the preconditioners that come before the factor.
func (s *search) runShallow(ctx context.Context) ([]Pair, error) {
	defer func() { s.polynomial, s.shifted = nil, nil }()
	hubs := findHubs(s.a)
	if s.a.nodes() > smallNodes && hubs.floor == 0 {
		s.polynomial = newPolynomial(s.a)
		return s.iterate(ctx, polynomialSteps)
	}
	pairs, err := s.iterate(ctx, diagonalSteps)
	if err == nil || ctx.Err() != nil || !(hubs.floor > math.Abs(s.values[0])/2) {
		return pairs, err
	}
	if s.shifted, err = hubs.factorize(ctx); err != nil {
		return nil, err
	}
	return s.iterate(ctx, hubSteps)
}

// converge iterates with the factor.
func (s *search) converge(ctx context.Context) ([]Pair, error) {
	if n := s.a.nodes(); n <= maxDense {
		return s.iterate(ctx, 60+n/4) // by then the dense method is faster
	}
	return s.iterate(ctx, maxSteps)
}

// iterate makes at most limit steps.
func (s *search) iterate(ctx context.Context, limit int) ([]Pair, error) {
	best, idle := math.Inf(1), 0
	for step := 0; step < limit && idle < hopeless; step++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.measure()
		idle++
		if worst := slices.Max(s.errors[:s.count]); worst < best/2 {
			best, idle = worst, 0
		}
		switch estimate := s.estimate(); {
		case step >= s.leastSteps && estimate <= s.goal, estimate <= acceptable && idle >= stalled:
			return s.pairs(), nil
		case s.polynomial != nil && !s.polynomial.aim(s.values, s.errors, s.diagonals()[0]):
			return nil, errNoConvergence
		case math.IsNaN(estimate), idle == slow && s.roundingMatters(), !s.step():
			return nil, ErrRounding
		case idle == slow && len(s.x) < maxPanels && s.a.nodes() > maxDense:
			// A cluster of eigenvalues is resolved at once if X spans it.
			s.widen(2 * len(s.x))
			best = math.Inf(1)
		}
	}
	if s.measure(); s.estimate() <= acceptable && s.factor != nil {
		return s.pairs(), nil
	}
	return nil, fmt.Errorf("%w: too many of them lie close to λ%d", errNoConvergence, s.count+1)
}

// estimate returns the largest relative error of the wanted values. For a
// relative residual ρ that is at most ρ, and about ρ²/gap if the eigenvalues
// outside X are a relative gap away.
func (s *search) estimate() float64 {
	outside := 0.0 // a cautious guess of the lowest such eigenvalue
	for i := s.count; i < len(s.values); i++ {
		outside = max(outside, s.values[i]*(1-math.Sqrt(math.Abs(s.errors[i]))))
	}
	worst := 0.0
	for i, value := range s.values[:s.count] {
		if !(value > 0) {
			return math.NaN()
		}
		// The least gap makes the goal ρ ≤ 10⁻¹⁰ for a repeated eigenvalue.
		squared, gap := math.Abs(s.errors[i]), 1-value/outside
		residual := math.Sqrt(squared)
		estimate := residual
		if gap > residual {
			estimate = squared / gap
		}
		if residual <= acceptable {
			estimate = min(estimate, goal)
		}
		worst = max(worst, estimate)
	}
	return worst
}

// roundingMatters reports whether 64-bit entries may be too coarse for a wanted
// vector. Rounding them adds about ε²·Σ Aᵢᵢxᵢ² to its value.
func (s *search) roundingMatters() bool {
	for i, weight := range s.diagonals()[:s.count] {
		if epsilon*epsilon*weight > goal*s.values[i] {
			return true
		}
	}
	return false
}

// diagonals returns Σ Aᵢᵢxᵢ² for each column of X.
func (s *search) diagonals() []float64 {
	return sumSpans(s.a.nodes(), func(v span) matrix {
		x, scaled := s.x.at(v), s.spare.at(v)
		for k, p := range x {
			scaleRows(scaled[k], p, cut(s.diagonal, v))
		}
		return matrix{x.dots(scaled)}
	})[0]
}

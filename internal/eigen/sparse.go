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

	guards     = 2    // vectors beyond the wanted ones, which speed up those and show the gap
	maxPanels  = 4    // how far a slow search widens
	cacheNodes = 4096 // larger graphs are renumbered for locality

	// Numbers of steps. The first three count those without progress.
	stalled       = 15
	slow          = 60
	hopeless      = 2000
	diagonalSteps = 60
	maxSteps      = 20000
)

// sparsePairs runs LOBPCG.
func sparsePairs(ctx context.Context, a *laplacian, count int) ([]Pair, error) {
	if count > maxPairs {
		return nil, fmt.Errorf("above %d nodes at most %d eigenpairs are computed, not %d", maxDense, maxPairs, count)
	}
	order, depth := a.breadthFirst()
	// A graph of small diameter is often so well conditioned that the search
	// ends in less time than a factor would take.
	factorAt := 0
	if depth < bits.Len(uint(a.nodes())) {
		factorAt = diagonalSteps
	}
	if a.nodes() <= cacheNodes {
		return newSearch(a).run(ctx, count, factorAt)
	}
	pairs, err := newSearch(a.renumbered(order)).run(ctx, count, factorAt)
	for _, p := range pairs {
		for k, v := range slices.Clone(p.Vector) {
			p.Vector[order[k]] = v
		}
	}
	return pairs, err
}

// run iterates until count pairs have converged. From step factorAt on it
// preconditions with a factor instead of the diagonal.
func (s *search) run(ctx context.Context, count, factorAt int) ([]Pair, error) {
	limit := maxSteps
	if n := s.a.nodes(); n <= maxDense {
		limit = 100 + n/4 // by then the dense method is faster
	}
	s.widen((count + guards + lanes - 1) / lanes)
	best, idle := math.Inf(1), 0
	for step := 0; step < limit && idle < hopeless; step++ {
		err := ctx.Err()
		if err == nil && step == factorAt {
			s.factor, err = newFactor(ctx, s.a)
			best = math.Inf(1)
		}
		if err != nil {
			return nil, err
		}
		s.measure()
		if idle++; slices.Max(s.errors[:count]) < best/2 {
			best, idle = slices.Max(s.errors[:count]), 0
		}
		switch estimate := s.estimate(count); {
		case estimate <= goal, estimate <= acceptable && idle >= stalled:
			return s.pairs(count), nil
		case math.IsNaN(estimate), idle >= stalled && s.factor != nil && s.lostInRounding(count), !s.step():
			return nil, errRounding
		case idle == slow && len(s.x) < maxPanels && s.a.nodes() > maxDense:
			// A cluster of eigenvalues is resolved at once if X spans it.
			s.widen(2 * len(s.x))
			best = math.Inf(1)
		}
	}
	return nil, fmt.Errorf("%w: too many of them lie close together near λ%d", errNoConvergence, count+1)
}

// estimate returns the largest relative error of the first count values. For a
// relative residual ρ that is at most ρ, and about ρ²/gap if the eigenvalues
// outside X are a relative gap away.
func (s *search) estimate(count int) float64 {
	outside := 0.0 // a cautious guess of the lowest such eigenvalue
	for i := count; i < len(s.values); i++ {
		outside = max(outside, s.values[i]*(1-math.Sqrt(math.Abs(s.errors[i]))))
	}
	worst := 0.0
	for i, value := range s.values[:count] {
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

// lostInRounding reports whether an unconverged vector is as good as its 64-bit
// entries can be. Rounding them adds about ε²·Σ Aᵢᵢxᵢ² to its value.
func (s *search) lostInRounding(count int) bool {
	for k, p := range s.x {
		scaleRows(s.spare[k], p, s.diagonal)
	}
	for i, weight := range s.x.dots(s.spare)[:count] {
		if floor := epsilon * epsilon * weight / s.values[i]; floor > goal && s.errors[i] < 100*floor {
			return true
		}
	}
	return false
}

package analyze

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/fiedler/fiedler/pkg/graph"
)

const (
	maxImprovements = 5

	// Improvements are confirmed by solving again: at most maxSolves times, and
	// for at most solveBudget nodes and links over all these solves.
	maxSolves   = 100
	solveBudget = 200_000

	// A smaller relative gain cannot be told from the solver's error.
	leastGain = 1e-8
)

// An improvement raises the weight of one link.
type improvement struct {
	link    int // index into the links
	weight  float64
	gain    float64  // to first order
	bound   float64  // λ₂ afterwards is at most this
	lambda2 *float64 // λ₂ afterwards; nil if the graph is too large to solve again
}

// improve finds the few links that raise λ₂ most, each on its own, best first.
//
// If the weights are probabilities, a link is made perfect. Otherwise, or if no
// imperfect link matters, its weight is doubled, as by a second link beside it.
func (c *component) improve(ctx context.Context) (err error) {
	if c.repeated() {
		return nil // one link cannot lift λ₂ past λ₃
	}
	var candidates []improvement
	if !slices.ContainsFunc(c.graph.Links(), func(l graph.Link) bool { return l.Weight > 1 }) {
		candidates = c.candidates(func(float64) float64 { return 1 })
	}
	if c.doubled = len(candidates) == 0; c.doubled {
		candidates = c.candidates(func(weight float64) float64 { return 2 * weight })
	}
	solves := solveBudget / (c.graph.Nodes() + len(c.graph.Links()))
	if solves < maxImprovements {
		c.improvements = candidates[:min(len(candidates), maxImprovements)]
		return nil
	}
	c.improvements, err = c.confirm(ctx, candidates[:min(len(candidates), solves)])
	return err
}

// candidates returns the maxSolves improvements of highest first-order gain.
//
// With the Fiedler vector u, adding δ to the link i–j gains δ·(uᵢ − uⱼ)² to first
// order. It gains no more, since λ₂ is concave in the weights, and by
// interlacing λ₂ does not pass the present λ₃.
func (c *component) candidates(raise func(weight float64) float64) []improvement {
	var best []improvement
	floor := leastGain * c.lambda2
	for k, l := range c.graph.Links() {
		weight, across := raise(l.Weight), c.fiedler[l.I]-c.fiedler[l.J]
		gain := float64((weight - l.Weight) * across * across)
		if gain <= floor {
			continue
		}
		bound := c.lambda2 + gain
		if c.lambda3 != nil {
			bound = min(bound, *c.lambda3)
		}
		place := sort.Search(len(best), func(i int) bool { return best[i].gain < gain })
		best = slices.Insert(best, place, improvement{link: k, weight: weight, gain: gain, bound: bound})
		if len(best) >= maxSolves {
			best, floor = best[:maxSolves], best[maxSolves-1].gain
		}
	}
	return best
}

// confirm solves the graph with each candidate in place, until the bounds show
// that the rest cannot be among the best.
func (c *component) confirm(ctx context.Context, candidates []improvement) ([]improvement, error) {
	var best []improvement
	for _, next := range candidates {
		if len(best) == maxImprovements && next.bound <= *best[len(best)-1].lambda2 {
			break
		}
		lambda2, err := lambda2With(ctx, c.graph, next)
		if err != nil {
			return nil, err
		}
		next.lambda2 = new(min(max(lambda2, c.lambda2), next.bound)) // rounding may overstep either
		best = append(best, next)
		slices.SortStableFunc(best, func(a, b improvement) int { return cmp.Compare(*b.lambda2, *a.lambda2) })
		best = best[:min(len(best), maxImprovements)]
	}
	for len(best) > 1 && *best[len(best)-1].lambda2 <= c.lambda2*(1+leastGain) {
		best = best[:len(best)-1] // the first-order gain was an empty promise
	}
	return best, nil
}

func lambda2With(ctx context.Context, g *graph.Graph, change improvement) (float64, error) {
	links := slices.Clone(g.Links())
	links[change.link].Weight = change.weight
	changed, err := graph.New(g.Nodes(), links)
	if err != nil {
		return 0, err
	}
	return changed.Lambda2(ctx)
}

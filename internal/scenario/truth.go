package scenario

import (
	"context"

	"github.com/fiedler/fiedler/pkg/graph"
)

// Truth is what the estimates on a network are compared with.
type Truth struct {
	Pairs    []graph.Eigenpair // λ₂, λ₃, …
	burst    float64
	variance float64 // of the Fiedler vector's quotient in one draw
}

// Truth returns at least count eigenpairs, and keeps them. The count must be the
// same in every call.
func (n *Network) Truth(ctx context.Context, count int) (*Truth, error) {
	if t := n.truth.Load(); t != nil {
		return t, nil
	}
	pairs, err := n.Eigenpairs(ctx, max(count, 2))
	if err != nil {
		return nil, err
	}
	t := &Truth{Pairs: pairs, burst: n.Links.Burst, variance: n.quotientVariance(pairs[0].Vector)}
	n.truth.Store(t)
	return t, nil
}

// CramerRao returns the least MSE of an unbiased estimate of λ₂ from that many draws.
// In bursts of length B, k draws are worth (k + 2B − 2)/(2B − 1) independent ones,
// and the bound is asymptotic.
func (t *Truth) CramerRao(draws int) float64 {
	return t.variance * (float64(2*t.burst) - 1) / (float64(max(1, draws)) + float64(2*t.burst) - 2)
}

// quotientVariance returns Σ w²·p(1 − p)·(uᵢ − uⱼ)⁴ over the links.
func (n *Network) quotientVariance(u []float64) (sum float64) {
	scale := n.p(n.Power)
	for _, link := range n.Graph.Links() {
		p, difference := float64(scale*min(link.Weight, 1)), u[link.I]-u[link.J]
		term := max(link.Weight, 1) * difference * difference
		sum += float64(p * (1 - p) * term * term)
	}
	return sum
}

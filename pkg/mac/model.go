// Package mac models links that fail at random. It draws the Laplacians L[k] of
// equation (2), L[k] = L̄ + L̃[k], and states their mean L̄.
//
// A network is a [graph.Graph] whose weights are the entries of the expected
// adjacency matrix before a [Model] acts on it. A weight up to 1 is the
// probability that the link is on. A larger one is a link of that weight.
//
// A model lets node i receive with a further probability sᵢ, so that
//
//	L̄ = diag(s)·L,
//
// where L is the graph's Laplacian. [Independent] has the same sᵢ everywhere,
// which [Collision] can supply from (25) and (26). In [Packet], sᵢ depends on
// the node's own degree.
//
// Equation numbers are those of Di Lorenzo and Barbarossa, arXiv:1309.3200.
package mac

import (
	"context"
	"errors"
	"slices"

	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
)

// Lanes is the number of independent runs in a [Stream]: 8, one per vector lane.
const Lanes = kernel.Lanes

// Model says how links fail: [Independent] or [Packet].
type Model interface {
	// Reception returns s, for which L̄ = diag(s)·L.
	Reception(g *graph.Graph) []float64

	validate() error
	// losses is the part of the model that acts on each link by itself.
	losses() Independent
	// interference returns the rest, or nil if there is none.
	interference(seed uint64) interference
}

// interference turns off the links of d that others get in the way of. Only the
// slots in reach carry a signal.
type interference func(d *drawn.Links, reach []uint8)

func validate(m Model) error {
	if m == nil {
		return errors.New("mac: the model is nil; links that never fail are mac.Independent{P: 1}")
	}
	return m.validate()
}

// Eigenpairs returns λ₂, λ₃, … of L̄ with their vectors, count in all, as
// [graph.Graph.Eigenpairs] does for L. Where L̄ is not symmetric, the vectors are
// those of [graph.Graph.ScaledEigenpairs].
func Eigenpairs(ctx context.Context, g *graph.Graph, m Model, count int) ([]graph.Eigenpair, error) {
	if err := validate(m); err != nil {
		return nil, err
	}
	s := m.Reception(g)
	if len(s) == 0 {
		return nil, nil
	}
	if slices.Min(s) != slices.Max(s) {
		if slices.Min(s) == 0 {
			return nil, errors.New("mac: a node has so many neighbours that its chance to hear one rounds to 0; use more channels, or less power")
		}
		return g.ScaledEigenpairs(ctx, s, count)
	}
	pairs, err := g.Eigenpairs(ctx, count)
	for i := range pairs {
		pairs[i].Value *= s[0]
	}
	return pairs, err
}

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
// the node's own degree. A [Rule] of your own may have any mean.
//
// A [Stream] makes the draws. It can also give them bursts, add [Noise] to the
// numbers that nodes exchange, and follow links that change in every step.
//
// Equation numbers are those of Di Lorenzo and Barbarossa, arXiv:1309.3200.
package mac

import (
	"errors"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
)

// Lanes is the number of independent runs in a [Stream]: 8, one per vector lane.
const Lanes = kernel.Lanes

// Model says how links fail. [Independent] and [Packet] are two, and [FromRule] is
// the plain way to write another.
//
// A step is drawn in two stages: each link fails by itself, by its weight and the
// model's losses, and then the interference turns off more.
type Model interface {
	// Reception returns s, for which L̄ = diag(s)·L. A model whose mean has another
	// form returns nil, and has a method Mean as a [Rule] does.
	Reception(g *graph.Graph) []float64
	// Losses returns the first stage, or an error if the model's settings are wrong.
	// Its OneWay holds for the second stage too.
	Losses() (Independent, error)
	// Interference starts the second stage from a seed, or returns nil if there is
	// none. A stream starts one for its steps and one for its rounds.
	Interference(seed uint64) Interference
}

// Interference turns off links in one draw of all lanes.
type Interference func(b *Buffer)

func lossesOf(m Model) (Independent, error) {
	if m == nil {
		return Independent{}, errors.New("mac: the model is nil; links that never fail are mac.Independent{P: 1}")
	}
	losses, err := m.Losses()
	if err != nil {
		return losses, err
	}
	return losses.Losses()
}

package scenario

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/fiedler/fiedler/internal/fault"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// Network is the nodes, links and link model at one time, with the exact answers.
type Network struct {
	Phase int // the index of the phase that it belongs to
	Start int // completed steps at which that began

	Names     []string // nil for generated nodes
	Positions []rgg.Point
	Graph     *graph.Graph // at Power, if there is a deployment
	Links     Links
	Alive     []int // the nodes' indices among all, rising; nil if none has failed

	id     string // tells its nodes and radio from all others in the memo
	memo   *Memo
	repair string // the remedy for a split, without a deployment
	truth  atomic.Pointer[Truth]
	peak   atomic.Pointer[Peak]

	// Only where the links follow from positions.
	Power      float64
	deployment *rgg.Deployment
	radio      rgg.Radio
	density    float64
	rayleigh   bool
}

// Outline is what an estimator's settings may depend on. It holds no probability.
type Outline struct {
	Nodes     int
	MaxDegree float64 // with all links on
}

// Outline returns that of n.
func (n *Network) Outline() Outline {
	degrees := make([]float64, n.Graph.Nodes())
	for _, link := range n.Graph.Links() {
		degrees[link.I] += max(link.Weight, 1)
		degrees[link.J] += max(link.Weight, 1)
	}
	return Outline{Nodes: len(degrees), MaxDegree: slices.Max(degrees)}
}

// p returns the probability of the link model's independent losses at a power.
// A file of links has no density, so its mean degree stands for (25).
func (n *Network) p(power float64) float64 {
	if n.deployment == nil {
		return n.Links.Success(2 * float64(len(n.Graph.Links())) / float64(n.Graph.Nodes()))
	}
	return n.Links.Success(mac.Degree(n.radio.Radius(power), n.density))
}

func (n *Network) model() mac.Model { return n.Links.Model(n.p(n.Power)) }

// reception returns the probabilities that the link model lets a packet through: one
// for each receiver, or for each link and direction if the model states them so.
func (n *Network) reception() []float64 {
	defer fault.Blame(n.Links.Part)
	model := n.model()
	s := model.Reception(n.Graph)
	if byLink, ok := model.(interface {
		Mean(*graph.Graph) (forward, backward []float64)
	}); ok && s == nil {
		forward, backward := byLink.Mean(n.Graph)
		if s = forward; n.Links.OneWay {
			s = slices.Concat(forward, backward)
		}
	}
	if len(s) == 0 { // there are no links
		return []float64{1}
	}
	return s
}

// Success returns the mean probability that the link model lets a packet through.
func (n *Network) Success() float64 {
	if n.Links.Uniform {
		return n.p(n.Power)
	}
	var sum float64
	reception := n.reception()
	for _, s := range reception {
		sum += s
	}
	return sum / float64(len(reception))
}

// LambdaMax returns λ_N(L̄), or an upper bound where L̄ is not p·L.
func (n *Network) LambdaMax() float64 { return slices.Max(n.reception()) * n.Graph.LambdaMax() }

// Eigenpairs returns λ₂, λ₃, … of L̄. The vectors are shared.
func (n *Network) Eigenpairs(ctx context.Context, count int) ([]graph.Eigenpair, error) {
	return n.solve(ctx, n.Graph, n.Power, count)
}

// solve remembers the answer for p = 1, which serves a whole sweep over p.
func (n *Network) solve(ctx context.Context, g *graph.Graph, power float64, count int) ([]graph.Eigenpair, error) {
	key := memoKey{what: n.id, links: len(g.Links()), pairs: count}
	if n.rayleigh {
		key.what += fmt.Sprint(" at ", power)
	}
	if !n.Links.Uniform {
		key.what += n.Links.Part + n.Links.Identity
	}
	pairs, err := remember(n.memo, key, 256+8*count*g.Nodes(), func() (pairs []graph.Eigenpair, err error) {
		defer fault.Catch(&err, n.Links.Part)
		return mac.Eigenpairs(ctx, g, n.Links.Model(1), count)
	})
	pairs = slices.Clone(pairs)
	for i := range pairs {
		pairs[i].Value *= n.p(power)
	}
	return pairs, err
}

// Disconnection returns a warning if L̄ is disconnected.
func (n *Network) Disconnection() []string {
	const cause = "the expected graph is disconnected, so λ₂(L̄) = 0 and Theorem 1 does not apply; "
	switch {
	case n.p(n.Power) == 0:
		return []string{cause + "raise links.p"}
	case len(n.Graph.Components()) == 1:
		return nil
	case n.deployment == nil:
		return []string{cause + n.repair}
	}
	power, err := n.deployment.ConnectingPower()
	if err != nil {
		return []string{cause + "raise radio.power"}
	}
	return []string{fmt.Sprintf(cause+"raise radio.power above %.4g mW (network.radius above %.4g m)", power, n.radio.Radius(power))}
}

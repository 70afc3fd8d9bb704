package experiments

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// network is the nodes, links and link model of one phase, with its exact answers.
type network struct {
	start  int // completed steps at which it comes into force
	values setting.Values
	id     string // tells its nodes and radio from all others in the memo
	memo   *Memo

	names     []string // nil for random nodes
	positions []rgg.Point
	graph     *graph.Graph // at power, if there is a deployment
	model     *linkModel
	success   func(degree float64) float64

	// Only where the links follow from positions.
	deployment     *rgg.Deployment
	radio          rgg.Radio
	power, density float64
}

// p returns the probability of the link model's independent losses at a power.
// A file of links has no density, so its mean degree stands for (25).
func (n *network) p(power float64) float64 {
	if n.deployment == nil {
		return n.success(2 * float64(len(n.graph.Links())) / float64(n.graph.Nodes()))
	}
	return n.success(mac.Degree(n.radio.Radius(power), n.density))
}

func (n *network) mac() mac.Model { return n.model.build(n.values, n.p(n.power)) }

// eigenpairs returns λ₂, λ₃, … of L̄. The vectors are shared.
func (n *network) eigenpairs(ctx context.Context, count int) ([]graph.Eigenpair, error) {
	return n.solve(ctx, n.graph, n.power, count)
}

// solve remembers the answer for p = 1, which serves a whole sweep over p.
func (n *network) solve(ctx context.Context, g *graph.Graph, power float64, count int) ([]graph.Eigenpair, error) {
	lossless := n.model.build(n.values, 1)
	key := memoKey{what: fmt.Sprintf("%s %#v", n.id, lossless), links: len(g.Links()), pairs: count}
	pairs, err := remember(n.memo, key, 256+8*count*g.Nodes(), func() ([]graph.Eigenpair, error) {
		return mac.Eigenpairs(ctx, g, lossless, count)
	})
	pairs = slices.Clone(pairs)
	for i := range pairs {
		pairs[i].Value *= n.p(power)
	}
	return pairs, err
}

// phaseAt returns the index of the network in force for the step after k
// completed ones, given the index for the step before.
func (e *Experiment) phaseAt(k, before int) int {
	if next := before + 1; next < len(e.networks) && e.networks[next].start == k {
		return next
	}
	return before
}

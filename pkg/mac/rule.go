package mac

import (
	"errors"
	"math/rand/v2"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
)

// Rule is a link model written for one run, with no lanes. It acts on top of the
// graph's weights: a link is on if its own probability and the rule both let it be.
type Rule interface {
	// OneWay reports whether the two directions of a link can differ.
	OneWay() bool
	// Mean returns, for each link of g, the probability that the rule lets J hear I,
	// and I hear J. Unless the rule is one-way, backward is ignored. The exact λ₂
	// follows from it.
	Mean(g *graph.Graph) (forward, backward []float64)
	// Start begins a run that takes its random numbers from random alone. A run's
	// consensus rounds come from a second call.
	Start(nodes int, random *rand.Rand) Run
}

// Run draws one step of a [Rule]. For each link, forward says whether J hears I, and
// backward whether I hears J. They arrive all true, and it turns off what fails.
// Unless the rule is one-way, either of them turns off the link.
//
// The links differ from step to step if the network does. It must not change or keep them.
type Run func(links []graph.Link, forward, backward []bool)

// FromRule returns the model that runs r once for each lane.
func FromRule(r Rule) Model { return ruled{r} }

type ruled struct{ Rule }

func (ruled) Reception(*graph.Graph) []float64 { return nil }

func (m ruled) Losses() (Independent, error) {
	if m.Rule == nil {
		return Independent{}, errors.New("mac: the rule is nil")
	}
	return Independent{P: 1, OneWay: m.OneWay()}, nil
}

func (m ruled) Interference(seed uint64) Interference {
	var runs [Lanes]Run
	var forward, backward []bool
	return func(b *Buffer) {
		forward, backward = kernel.Resize(forward, len(b.links)), kernel.Resize(backward, len(b.links))
		masks, perLink := b.draw.Masks(), b.draw.SlotsPerLink()
		for lane := range runs {
			if runs[lane] == nil {
				runs[lane] = m.Start(b.Draw().Nodes(), rand.New(rand.NewPCG(kernel.Derive(seed, ruleSeeds+uint64(lane)), seed)))
			}
			for link := range forward {
				forward[link], backward[link] = true, true
			}
			runs[lane](b.links, forward, backward)
			for link := range forward {
				masks[link*perLink] &^= failed(forward[link]) << lane
				masks[(link+1)*perLink-1] &^= failed(backward[link]) << lane
			}
		}
	}
}

// failed compiles to no branch, which random links would mispredict.
func failed(on bool) (bit uint8) {
	if !on {
		bit = 1
	}
	return bit
}

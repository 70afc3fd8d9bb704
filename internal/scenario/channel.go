package scenario

import (
	"cmp"
	"slices"
	"sort"

	"github.com/fiedler/fiedler/internal/fault"
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
)

// Channel draws the links of a scenario for one batch.
//
// Where every run has its own power, it relies on links being ordered by length, so
// that a power is a number of links. The stream then holds those of a power above
// every run's, and is rebuilt only when that no longer fits.
type Channel struct {
	stream  *mac.Stream
	network *Network

	headroom   float64   // of a rebuilt stream over the highest power
	built      float64   // the power whose links the stream has; 0 before Tune
	linkPowers []float64 // the least power for each of them
}

// NewChannel begins the draws of n. A larger headroom, from 1, makes Tune rebuild
// less often and draw more links.
func NewChannel(n *Network, seed uint64, headroom float64) (*Channel, error) {
	defer fault.Blame(n.Links.Part)
	stream, err := mac.NewStream(n.Graph, n.model(), seed)
	if err != nil {
		return nil, err
	}
	return &Channel{stream: stream, network: n, headroom: headroom}, cmp.Or(stream.SetBurst(n.Links.Burst), stream.SetNoise(n.Links.Noise))
}

// Network returns the network whose links are drawn.
func (c *Channel) Network() *Network { return c.network }

// Source returns the draws, which are all that an estimator gets.
func (c *Channel) Source() mac.Source {
	if c.network.Links.Foreign {
		return blamed{c.stream, c.network.Links.Part}
	}
	return c.stream
}

// Reseed starts the draws again from a seed.
func (c *Channel) Reseed(seed uint64) {
	defer fault.Blame(c.network.Links.Part)
	c.stream.Reseed(seed)
}

// Follow gives every run the links of the clock's present step, which must have the
// nodes that the channel has.
func (c *Channel) Follow(clock *Clock) error {
	switched := clock.network != c.network
	if switched {
		if err := c.use(clock.network, clock.network.Graph); err != nil {
			return err
		}
	}
	if r := clock.replay; r != nil && (switched || r.changed) {
		return c.stream.SetWeights(r.weights)
	}
	return nil
}

func (c *Channel) use(n *Network, g *graph.Graph) error {
	defer fault.Blame(n.Links.Part)
	c.network = n
	return c.stream.Switch(g, n.model())
}

// Tune gives each run the links of n within the power reach, which fail as they do
// when the nodes send with the power transmit.
func (c *Channel) Tune(n *Network, reach, transmit *kernel.Vec) error {
	top := slices.Max(reach[:])
	if n != c.network || top > c.built || top*c.headroom*c.headroom < c.built {
		if err := c.rebuild(n, top*c.headroom); err != nil {
			return err
		}
	}
	for lane, power := range reach {
		var err error
		if p := n.p(transmit[lane]); n.rayleigh {
			err = c.stream.SetRayleigh(lane, c.linkPowers[:linksWithin(c.linkPowers, fadingCut*power)], power, p)
		} else {
			err = c.stream.Limit(lane, linksWithin(c.linkPowers, power), p)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// LinkPowers returns, after Tune, the least power at which each link exists. It is nil
// under fading, where a lower power makes every link weaker and not just the list shorter.
func (c *Channel) LinkPowers() []float64 {
	if c.network.rayleigh {
		return nil
	}
	return c.linkPowers
}

func linksWithin(linkPowers []float64, power float64) int {
	return sort.Search(len(linkPowers), func(link int) bool { return linkPowers[link] > power })
}

func (c *Channel) rebuild(n *Network, power float64) error {
	g, err := n.deployment.Graph(power)
	if err != nil {
		return err
	}
	if c.linkPowers, err = n.deployment.LinkPowers(power); err != nil {
		return err
	}
	c.built = power
	return c.use(n, g)
}

// blamed lays a panic in a draw to the link model, not to the estimator that asked for it.
type blamed struct {
	mac.Source
	part string
}

func (b blamed) Next() *mac.Draw {
	defer fault.Blame(b.part)
	return b.Source.Next()
}

func (b blamed) NextRound() *mac.Draw {
	defer fault.Blame(b.part)
	return b.Source.NextRound()
}

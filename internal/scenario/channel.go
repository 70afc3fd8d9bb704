package scenario

import (
	"slices"
	"sort"

	"github.com/fiedler/fiedler/internal/fault"
	"github.com/fiedler/fiedler/internal/kernel"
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
	return &Channel{stream: stream, network: n, headroom: headroom}, err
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

// Follow gives every run the links of n.
func (c *Channel) Follow(n *Network) error {
	defer fault.Blame(n.Links.Part)
	c.network = n
	return c.stream.Switch(n.Graph, n.model())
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
		if err := c.stream.Limit(lane, c.LinksWithin(power), n.p(transmit[lane])); err != nil {
			return err
		}
	}
	return nil
}

// LinksWithin returns, after Tune, how many of the first links a power makes.
func (c *Channel) LinksWithin(power float64) int {
	return sort.Search(len(c.linkPowers), func(link int) bool { return c.linkPowers[link] > power })
}

func (c *Channel) rebuild(n *Network, power float64) error {
	defer fault.Blame(n.Links.Part)
	g, err := n.deployment.Graph(power)
	if err != nil {
		return err
	}
	if c.linkPowers, err = n.deployment.LinkPowers(power); err != nil {
		return err
	}
	c.network, c.built = n, power
	return c.stream.Switch(g, n.model())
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

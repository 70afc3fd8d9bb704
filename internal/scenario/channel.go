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

	roaming *roaming      // nil while the stream has the links of a network
	moved   int           // the step of the last move that the stream has followed
	steered [2]kernel.Vec // the last arguments of Steer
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
	if clock.points != nil {
		if !switched && c.moved == clock.moved {
			return nil
		}
		c.moved = clock.moved
		return c.followMove(clock)
	}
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
	if top, fits := c.fits(reach); n != c.network || !fits || c.roaming != nil {
		if err := c.rebuild(n, top*c.headroom); err != nil {
			return err
		}
	}
	for lane, power := range reach {
		var err error
		if p := n.p(transmit[lane]); n.rayleigh {
			err = c.stream.SetRayleigh(lane, c.linkPowers[:linksWithin(c.linkPowers, n.reach(power))], power, p)
		} else {
			err = c.stream.Limit(lane, linksWithin(c.linkPowers, power), p)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// fits returns the highest of the powers, and whether the stream has a fitting number of links for it.
func (c *Channel) fits(reach *kernel.Vec) (top float64, fits bool) {
	top = slices.Max(reach[:])
	return top, top <= c.built && top*c.headroom*c.headroom >= c.built
}

// Steer is [Channel.Tune] for the clock's present step, and costs nothing if nothing has
// changed. Moving nodes have LinkPowers only with ordered, which costs a search.
func (c *Channel) Steer(clock *Clock, reach, transmit *kernel.Vec, ordered bool) error {
	same := c.moved == clock.moved && *reach == c.steered[0] && *transmit == c.steered[1]
	c.moved, c.steered[0], c.steered[1] = clock.moved, *reach, *transmit
	if clock.points != nil && !ordered {
		if same && c.roaming != nil && c.network == clock.network {
			return nil
		}
		return c.tuneMove(clock, reach, transmit)
	}
	n, err := clock.Reference()
	if err != nil || same && c.roaming == nil && c.network == n {
		return err
	}
	return c.Tune(n, reach, transmit)
}

// ConnectingPower returns, after Steer, the least power that connects L̄. It is exact
// only as far as it takes to tell which of the given powers are below it.
func (c *Channel) ConnectingPower(powers *kernel.Vec) (float64, error) {
	if c.roaming == nil {
		return c.network.ConnectingPower()
	}
	return c.roaming.list.ConnectingPower(slices.Min(powers[:]), slices.Max(powers[:])) / c.network.reach(1), nil
}

// LinkPowers returns, after Tune, the least power at which each link exists. It is nil
// under fading, where a lower power makes every link weaker and not just the list shorter.
func (c *Channel) LinkPowers() []float64 {
	if c.network.rayleigh || c.roaming != nil {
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
	c.built, c.roaming = power, nil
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

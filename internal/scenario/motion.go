package scenario

import (
	"math"

	"github.com/fiedler/fiedler/internal/fault"
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// roaming follows moving nodes without building a network for each move. The stream holds
// a list of neighbours, and a move changes only which of them are in reach.
type roaming struct {
	list         *rgg.Neighbours
	power, slack float64 // of the list
	listed       int     // the step of the move at which it was made

	points  []rgg.Point // of the survivors
	reach   []uint8
	weights []float64
}

// searchCost is about how many steps it takes to make a list and lay it out.
const searchCost = 16

// roam gives the stream a list that holds the links up to a power, where the clock has the nodes.
func (c *Channel) roam(clock *Clock, power float64) error {
	n, r := clock.network, c.roaming
	fresh := r == nil || n != c.network
	if fresh {
		r = &roaming{list: n.deployment.Neighbours()}
	}
	drift, err := r.list.Move(r.survivors(clock.points, n.Alive))
	if err != nil || !fresh && power == r.power && 2*drift <= r.slack {
		return err
	}
	// A user's model may take every listed pair for a link, so it gets no others.
	if !fresh && !n.Links.Foreign && clock.moved > r.listed {
		r.slack = slackFor(drift/float64(clock.moved-r.listed), clock.scenario.spec.Moves, n.radio.Radius(n.reach(power)))
	}
	r.power, r.listed, c.roaming = power, clock.moved, r
	if err := r.list.List(power, r.slack); err != nil {
		return err
	}
	if !fresh {
		defer fault.Blame(n.Links.Part)
		return c.stream.Relink(r.list.Links())
	}
	g, err := graph.New(n.Graph.Nodes(), r.list.Links())
	if err != nil {
		return err
	}
	return c.use(n, g)
}

// slackFor balances the share of further pairs in each step, 2·slack/radius, against a
// search after every slack/(2·speed) steps. It is 0 if the list would not outlast a move.
func slackFor(speed float64, stepsPerMove int, radius float64) float64 {
	slack := min(math.Sqrt(searchCost*speed*radius), radius/2)
	if slack < 2*speed*float64(stepsPerMove) {
		return 0
	}
	return slack
}

func (r *roaming) survivors(points []rgg.Point, alive []int) []rgg.Point {
	if alive == nil {
		return points
	}
	r.points = r.points[:0]
	for _, i := range alive {
		r.points = append(r.points, points[i])
	}
	return r.points
}

// followMove gives every run the links of the network's own power.
func (c *Channel) followMove(clock *Clock) error {
	power := clock.network.Power
	if err := c.roam(clock, power); err != nil {
		return err
	}
	r := c.roaming
	if c.network.rayleigh {
		r.weights = r.list.LinkPowers(r.weights)
		kernel.Decay(r.weights, r.weights, power, 1)
		if err := c.stream.SetWeights(r.weights); err != nil {
			return err
		}
	}
	r.clearReach()
	r.list.Mark(r.reach, kernel.AllLanes, power)
	return c.stream.SetReach(r.reach)
}

// tuneMove is [Channel.Tune] where the clock has the nodes.
func (c *Channel) tuneMove(clock *Clock, reach, transmit *kernel.Vec) error {
	if top, fits := c.fits(reach); !fits || c.roaming == nil {
		c.built = top * c.headroom
	}
	if err := c.roam(clock, c.built); err != nil {
		return err
	}
	n, r := c.network, c.roaming
	if r.clearReach(); n.rayleigh {
		r.weights = r.list.LinkPowers(r.weights)
	}
	for lane, power := range reach {
		var err error
		if p := n.p(transmit[lane]); n.rayleigh {
			err = c.stream.SetRayleigh(lane, r.weights, power, p)
		} else {
			err = c.stream.Limit(lane, len(r.reach), p)
		}
		if err != nil {
			return err
		}
		r.list.Mark(r.reach, 1<<lane, power)
	}
	return c.stream.SetReach(r.reach)
}

func (r *roaming) clearReach() {
	r.reach = kernel.Resize(r.reach, len(r.list.Links()))
	clear(r.reach)
}

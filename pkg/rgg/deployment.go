package rgg

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fiedler/fiedler/pkg/graph"
)

// maxRemembered bounds the values of λ₂ that are kept. Under Rayleigh fading
// every power has its own.
const maxRemembered = 1 << 17

// A Deployment is a set of radios that all send with the same power. It is
// safe for concurrent use, and no result depends on earlier calls.
type Deployment struct {
	points     []Point
	names      []int32 // each node's number before Subset; nil if it is the same
	radio      Radio
	rayleigh   bool
	tree       *tree
	connecting func() float64

	growing sync.Mutex
	known   atomic.Pointer[linkList]

	solving sync.Mutex
	lambda2 map[float64]float64 // by stair
}

// New returns the deployment of radios at a copy of the points.
func New(points []Point, radio Radio) (*Deployment, error) { return NewFading(points, radio, Fading{}) }

// NewFading is New with fading. Memory stays linear in the nodes and links. The
// time to find the links grows with 10^(0.6σ/ξ) for the shadowing σ in a plane.
func NewFading(points []Point, radio Radio, fading Fading) (*Deployment, error) {
	if err := radio.check(); err != nil {
		return nil, errors.Join(err, checkPoints(points))
	}
	s, err := newShadowing(fading, radio)
	if err != nil {
		return nil, err
	}
	return (&Deployment{radio: radio, rayleigh: fading.Rayleigh}).place(slices.Clone(points), s)
}

// Moved returns the deployment of the same nodes at a copy of other points.
// Each pair keeps its shadowing.
func (d *Deployment) Moved(points []Point) (*Deployment, error) {
	if len(points) != len(d.points) {
		return nil, fmt.Errorf("rgg: %d points for %d nodes; give one per node", len(points), len(d.points))
	}
	return (&Deployment{names: d.names, radio: d.radio, rayleigh: d.rayleigh}).place(slices.Clone(points), d.tree.shadowing)
}

// Subset returns the deployment whose node k is nodes[k]. Each pair keeps its shadowing.
func (d *Deployment) Subset(nodes []int) (*Deployment, error) {
	points, names, seen := make([]Point, len(nodes)), make([]int32, len(nodes)), make([]bool, len(d.points))
	for k, i := range nodes {
		if i < 0 || i >= len(seen) || seen[i] {
			return nil, fmt.Errorf("rgg: node %d is listed twice, or is not one of 0 to %d", i, len(seen)-1)
		}
		if points[k], names[k], seen[i] = d.points[i], int32(i), true; d.names != nil {
			names[k] = d.names[i]
		}
	}
	return (&Deployment{names: names, radio: d.radio, rayleigh: d.rayleigh}).place(points, d.tree.shadowing)
}

// place completes a deployment, which takes ownership of the points.
func (d *Deployment) place(points []Point, s *shadowing) (*Deployment, error) {
	if len(points) == 0 {
		return nil, errors.New("rgg: a deployment needs at least one point")
	}
	if err := checkPoints(points); err != nil {
		return nil, err
	}
	d.points, d.tree, d.lambda2 = points, newTree(points, d.names, s), map[float64]float64{}
	d.connecting = sync.OnceValue(func() float64 { return d.radio.powerAt(d.tree.longestSpanningLink()) })
	d.known.Store(&linkList{power: -1})
	return d, nil
}

// Points returns the positions. The slice is shared: do not change it.
func (d *Deployment) Points() []Point { return d.points }

// Graph returns the graph at a power in mW. Its weights are 1, or under Rayleigh
// fading the links' probabilities. Its links have I < J and are ordered by the
// power that they need (without shadowing, by length), then I, then J, so those
// at a lower power are a prefix. More than 30 million links are refused.
//
// For ξ ≥ 1 and no fading, Graph(radio.Power(r)) has exactly the links of Within(points, r).
func (d *Deployment) Graph(power float64) (*graph.Graph, error) {
	list, err := d.covering(power)
	if err != nil {
		return nil, err
	}
	links := list.links[:list.count(d.reach(power))]
	if d.rayleigh {
		links = slices.Clone(links)
		for k, weight := range d.weights(nil, list, power) {
			links[k].Weight = weight
		}
	}
	return graph.New(len(d.points), links)
}

// LinkPowers returns the power in mW that each link of Graph(power) needs, in
// the same, ascending order: the least at which it exists, or under Rayleigh
// fading the Pₗ of [Fading]. The slice is shared: do not change it.
func (d *Deployment) LinkPowers(power float64) ([]float64, error) {
	list, err := d.covering(power)
	if err != nil {
		return nil, err
	}
	return slices.Clip(list.linkPowers[:list.count(d.reach(power))]), nil
}

// weights returns those of Graph(power) under Rayleigh fading, in the buffer if that is large enough.
func (d *Deployment) weights(buffer []float64, list *linkList, power float64) []float64 {
	count := list.count(d.reach(power))
	weights := slices.Grow(buffer[:0], count)[:count]
	fillRayleigh(weights, list.linkPowers[:count], power)
	return weights
}

// reach returns the most that a link of Graph(power) needs.
func (d *Deployment) reach(power float64) float64 {
	if d.rayleigh {
		return rayleighCut * power
	}
	return power
}

// ConnectingPower returns the least power in mW at which the graph is connected.
//
// Under Rayleigh fading every power connects it now and then. The result is then
// the same as without: the least power at which the links whose mean received
// power reaches the threshold connect it. They work with a probability of 1/e or more.
func (d *Deployment) ConnectingPower() (float64, error) {
	power := d.connecting()
	if math.IsInf(power, 1) {
		return 0, errors.New("the power that connects these positions overflows; check the exponent and the unit of length")
	}
	return power, nil
}

// Lambda2 returns λ₂ of Graph(power), and remembers it for all powers that
// give the same graph.
func (d *Deployment) Lambda2(ctx context.Context, power float64) (float64, error) {
	if power >= 0 && d.reach(power) < d.connecting() {
		return 0, nil
	}
	linkPowers, err := d.LinkPowers(power)
	if err != nil {
		return 0, err
	}
	d.solving.Lock()
	lambda2, found := d.lambda2[d.stair(power, len(linkPowers))]
	d.solving.Unlock()
	if found {
		return lambda2, nil
	}
	fiedler, err := d.solve(ctx, power)
	return fiedler.Value, err
}

// stair returns a number that is the same for all powers with the same graph.
func (d *Deployment) stair(power float64, links int) float64 {
	if d.rayleigh {
		return power
	}
	return float64(links)
}

// solve returns the Fiedler pair at a power, and remembers its value.
func (d *Deployment) solve(ctx context.Context, power float64) (graph.Eigenpair, error) {
	g, err := d.Graph(power)
	if err != nil {
		return graph.Eigenpair{}, err
	}
	pairs, err := g.Eigenpairs(ctx, 1)
	if len(pairs) == 0 {
		return graph.Eigenpair{}, err
	}
	d.solving.Lock()
	defer d.solving.Unlock()
	if len(d.lambda2) >= maxRemembered {
		clear(d.lambda2)
	}
	d.lambda2[d.stair(power, len(g.Links()))] = pairs[0].Value
	return pairs[0], nil
}

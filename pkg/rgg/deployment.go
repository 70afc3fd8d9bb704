package rgg

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/fiedler/fiedler/pkg/graph"
)

// A Deployment is a set of radios that all send with the same power. It is
// safe for concurrent use, and no result depends on earlier calls.
type Deployment struct {
	points     []Point
	radio      Radio
	tree       *tree
	connecting func() float64

	growing sync.Mutex
	known   atomic.Pointer[linkList]

	solving sync.Mutex
	lambda2 map[int]float64 // by the number of links
}

// A linkList holds, shortest first, all links that exist at some power.
type linkList struct {
	power      float64
	links      []graph.Link
	linkPowers []float64
}

// count returns the number of links at a power up to l.power.
func (l *linkList) count(power float64) int {
	return sort.Search(len(l.linkPowers), func(k int) bool { return l.linkPowers[k] > power })
}

// New returns the deployment of radios at a copy of the points.
func New(points []Point, radio Radio) (*Deployment, error) {
	if len(points) == 0 {
		return nil, errors.New("rgg: a deployment needs at least one point")
	}
	if err := errors.Join(radio.check(), checkPoints(points)); err != nil {
		return nil, err
	}
	d := &Deployment{points: slices.Clone(points), radio: radio, tree: newTree(points), lambda2: map[int]float64{}}
	d.connecting = sync.OnceValue(func() float64 { return radio.powerAt(d.tree.longestSpanningLink()) })
	d.known.Store(&linkList{power: -1})
	return d, nil
}

// Points returns the positions. The slice is shared: do not change it.
func (d *Deployment) Points() []Point { return d.points }

// Graph returns the graph at a power in mW, with weights of 1. Its links have
// I < J and are ordered by length, then I, then J, so those at a lower power
// are a prefix. More than 30 million links are refused.
//
// For ξ ≥ 1, Graph(radio.Power(r)) has exactly the links of Within(points, r).
func (d *Deployment) Graph(power float64) (*graph.Graph, error) {
	list, err := d.covering(power)
	if err != nil {
		return nil, err
	}
	return graph.New(len(d.points), list.links[:list.count(power)])
}

// LinkPowers returns the least power in mW at which each link of Graph(power)
// exists, in the same, ascending order. The slice is shared: do not change it.
func (d *Deployment) LinkPowers(power float64) ([]float64, error) {
	list, err := d.covering(power)
	if err != nil {
		return nil, err
	}
	return slices.Clip(list.linkPowers[:list.count(power)]), nil
}

// ConnectingPower returns the least power in mW at which the graph is connected.
func (d *Deployment) ConnectingPower() (float64, error) {
	power := d.connecting()
	if math.IsInf(power, 1) {
		return 0, errors.New("the power that connects these positions overflows; check the exponent and the unit of length")
	}
	return power, nil
}

// Lambda2 returns λ₂ of Graph(power), and remembers it for all powers that
// give the same links.
func (d *Deployment) Lambda2(ctx context.Context, power float64) (float64, error) {
	if power >= 0 && power < d.connecting() {
		return 0, nil
	}
	linkPowers, err := d.LinkPowers(power)
	if err != nil {
		return 0, err
	}
	d.solving.Lock()
	lambda2, found := d.lambda2[len(linkPowers)]
	d.solving.Unlock()
	if found {
		return lambda2, nil
	}
	fiedler, err := d.solve(ctx, power)
	return fiedler.Value, err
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
	d.lambda2[len(g.Links())] = pairs[0].Value
	return pairs[0], nil
}

// covering returns a list that holds all links at a power.
func (d *Deployment) covering(power float64) (*linkList, error) {
	if !(power >= 0) {
		return nil, fmt.Errorf("rgg: the power is %g mW; it must be 0 or more", power)
	}
	if list := d.known.Load(); power <= list.power {
		return list, nil
	}
	d.growing.Lock()
	defer d.growing.Unlock()
	old := d.known.Load()
	if power <= old.power {
		return old, nil
	}
	// Growing by a factor keeps a slowly rising power from listing at every step.
	ahead := max(power, d.widen(max(old.power, 0)))
	list, err := d.list(ahead)
	if err != nil && ahead > power {
		list, err = d.list(power)
	}
	if err != nil {
		return nil, fmt.Errorf("a power of %g mW gives %w; use a lower one", power, err)
	}
	d.known.Store(list)
	return list, nil
}

// widen returns the power that reaches about twice as many nodes in a plane.
func (d *Deployment) widen(power float64) float64 {
	return d.radio.Power(math.Sqrt2 * d.radio.Radius(power))
}

func (d *Deployment) list(power float64) (*linkList, error) {
	// The smallest float covers the links whose threshold underflows to 0.
	radius := d.radio.Radius(max(power*margin, 2*math.SmallestNonzeroFloat64*max(1, d.radio.Threshold)))
	pairs, err := d.tree.within(radius * radius * margin)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(pairs, byLength)
	list := &linkList{power, unitLinks(pairs), make([]float64, len(pairs))}
	for k, p := range pairs {
		list.linkPowers[k] = d.radio.powerAt(p.squared)
	}
	if d.complete(len(pairs)) {
		list.power = math.Inf(1)
	}
	return list, nil
}

// complete reports whether this many links join all pairs of nodes.
func (d *Deployment) complete(links int) bool {
	n := int64(len(d.points))
	return int64(links) == n*(n-1)/2
}

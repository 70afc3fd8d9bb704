package rgg

import (
	"fmt"
	"math"
	"sort"

	"github.com/fiedler/fiedler/internal/parallel"
	"github.com/fiedler/fiedler/pkg/graph"
)

// A linkList holds all links that need at most some power, in the order of that need.
type linkList struct {
	power      float64
	links      []graph.Link
	linkPowers []float64
}

// count returns the number of links that need at most a power up to l.power.
func (l *linkList) count(power float64) int {
	return sort.Search(len(l.linkPowers), func(k int) bool { return l.linkPowers[k] > power })
}

// covering returns a list that holds all links at a power.
func (d *Deployment) covering(power float64) (*linkList, error) {
	if !(power >= 0) {
		return nil, fmt.Errorf("rgg: the power is %g mW; it must be 0 or more", power)
	}
	reach := d.reach(power)
	if list := d.known.Load(); reach <= list.power {
		return list, nil
	}
	d.growing.Lock()
	defer d.growing.Unlock()
	old := d.known.Load()
	if reach <= old.power {
		return old, nil
	}
	// Growing by a factor keeps a slowly rising power from listing at every step.
	ahead := max(reach, d.widen(max(old.power, 0)))
	list, err := d.list(ahead)
	if err != nil && ahead > reach {
		list, err = d.list(reach)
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

// squaredReach returns a squared length beyond which all links need more than a power.
func (d *Deployment) squaredReach(power float64) float64 {
	// The smallest float covers the links whose threshold underflows to 0.
	radius := d.radio.Radius(max(power*margin, 2*math.SmallestNonzeroFloat64*max(1, d.radio.Threshold)))
	return radius * radius * margin
}

func (d *Deployment) list(power float64) (*linkList, error) {
	pairs, err := d.tree.within(d.squaredReach(power))
	if err != nil {
		return nil, err
	}
	sortByLength(pairs)
	list := &linkList{power, unitLinks(pairs), make([]float64, len(pairs))}
	const blockPairs = 8192
	parallel.Run(parallel.Blocks(len(pairs), blockPairs), func(block int) {
		for k, end := parallel.Span(block, len(pairs), blockPairs); k < end; k++ {
			list.linkPowers[k] = d.radio.powerAt(pairs[k].squared)
		}
	})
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

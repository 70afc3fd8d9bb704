// Package drawn holds the links that are on in one step. Package mac fills them and
// package spi reads them. They are all that an estimator sees of a network, and
// hold no probability.
package drawn

import (
	"fmt"

	"github.com/fiedler/fiedler/internal/kernel"
)

// Links says which links are on in each lane.
//
// The slices that its methods take have one element per node, and they compute only
// what a node can from the neighbours that it hears.
type Links struct {
	topology kernel.Topology
	masks    []uint8    // by slot, the lanes in which it is on
	ends     [][2]int32 // by link
	layout   uint64
	perLink  int    // slots: 1 for both directions, or 2 with I → J first
	noise    *Noise // nil if numbers arrive as they were sent

	// The memory behind the topology, which the next layout reuses.
	rows    [][]kernel.Arc
	arcs    []kernel.Arc
	weights []float64 // by slot; empty if all are 1
	byNode  []int32
}

// Masks returns, by slot, the lanes in which it is on. A drawer writes into it.
func (d *Links) Masks() []uint8 { return d.masks }

// Rows returns the arcs that each node can hear. They must not be changed.
func (d *Links) Rows() [][]kernel.Arc { return d.topology.Rows() }

// Count returns the number of links, on or off.
func (d *Links) Count() int { return len(d.ends) }

// Link returns the ends of a link, and what it counts when it is on.
func (d *Links) Link(link int) (i, j int, weight float64) {
	return int(d.ends[link][0]), int(d.ends[link][1]), d.topology.Weight(uint32(link * d.perLink))
}

// Layout returns a number above 0 that changes whenever the list of links may have.
func (d *Links) Layout() uint64 { return d.layout }

// SlotsPerLink returns 2 if the directions of a link can differ, and else 1.
func (d *Links) SlotsPerLink() int { return d.perLink }

// slots returns the slots of a link's two directions.
func (d *Links) slots(link int) (forward, backward uint32) {
	return uint32(link * d.perLink), uint32((link+1)*d.perLink - 1)
}

// Set records observed links in every lane. For each link of the graph, forward
// says whether J heard I, and backward whether I heard J.
func (d *Links) Set(forward, backward []bool) error {
	for _, on := range [][]bool{forward, backward} {
		if len(on) != d.Count() {
			return fmt.Errorf("got the state of %d links; give one for each of the graph's %d", len(on), d.Count())
		}
	}
	clear(d.masks)
	for link := range d.Count() {
		f, b := d.slots(link)
		if forward[link] {
			d.masks[f] = kernel.AllLanes
		}
		if backward[link] {
			d.masks[b] = kernel.AllLanes
		}
	}
	return nil
}

// On reports, for one lane and one of the graph's links, whether J hears I and
// whether I hears J.
func (d *Links) On(lane, link int) (forward, backward bool) {
	f, b := d.slots(link)
	return d.masks[f]>>lane&1 != 0, d.masks[b]>>lane&1 != 0
}

// SetLane turns a link on or off in one lane. Where both directions share a slot,
// it is on only if both are.
func (d *Links) SetLane(lane, link int, forward, backward bool) {
	f, b := d.slots(link)
	bit := uint8(1) << lane
	d.masks[f] |= bit
	d.masks[b] |= bit
	if !forward {
		d.masks[f] &^= bit
	}
	if !backward {
		d.masks[b] &^= bit
	}
}

// Collide turns off the links whose packets collide. Only the slots in reach carry a signal.
func (d *Links) Collide(air *kernel.Airwaves, reach []uint8) {
	air.Collide(&d.topology, d.masks, reach)
}

// Mul sets dst to L[k]·x, that is dstᵢ = Σⱼ aᵢⱼ[k]·(xᵢ − xⱼ). They must not overlap.
func (d *Links) Mul(dst, x []kernel.Vec) {
	if d.noise != nil {
		d.noise.mul(d, dst, x)
		return
	}
	d.topology.Mul(dst, x, d.masks)
}

// Heard returns the lanes in which a node hears any neighbour: bit r is lane r.
func (d *Links) Heard(node int) (lanes uint8) {
	for _, arc := range d.topology.Rows()[node] {
		if lanes |= d.masks[arc.Slot]; lanes == kernel.AllLanes {
			break
		}
	}
	return lanes
}

// Degrees sets dstᵢ to Σⱼ aᵢⱼ[k].
func (d *Links) Degrees(dst []kernel.Vec) { d.topology.Degrees(dst, d.masks) }

// Max sets dstᵢ to the largest of xᵢ and the xⱼ that node i hears. They must not overlap.
func (d *Links) Max(dst, x []kernel.Vec) {
	if d.noise != nil {
		d.noise.max(d, dst, x)
		return
	}
	d.topology.Max(dst, x, d.masks)
}

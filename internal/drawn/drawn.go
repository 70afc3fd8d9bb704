// Package drawn holds the links that are on in one step. Package mac fills them and
// package spi reads them. They are all that an estimator sees of a network, and
// hold no probability.
package drawn

import (
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
)

// Links says which links are on in each lane.
//
// The slices that its methods take have one element per node, and they compute only
// what a node can from the neighbours that it hears.
type Links struct {
	topology *kernel.Topology
	masks    []uint8    // by slot, the lanes in which it is on
	ends     [][2]int32 // by link
	links    int
	layout   uint64
	perLink  int // slots: 1 for both directions, or 2 with I → J first
}

var layouts atomic.Uint64

// New returns the links of g, all off. With oneWay, each direction has its own slot.
func New(g *graph.Graph, oneWay bool) (*Links, error) {
	if n := g.Nodes(); n < 2 || n > kernel.MaxNodes {
		return nil, fmt.Errorf("the network has %d nodes; a simulation needs 2 to %d", n, kernel.MaxNodes)
	}
	links := g.Links()
	d := &Links{ends: make([][2]int32, len(links)), links: len(links), layout: layouts.Add(1), perLink: 1}
	for l, link := range links {
		d.ends[l] = [2]int32{int32(link.I), int32(link.J)}
	}
	if oneWay {
		d.perLink = 2
	}
	var weights []float64
	if slices.ContainsFunc(links, func(l graph.Link) bool { return l.Weight > 1 }) {
		weights = d.BySlot(links, func(weight float64) float64 { return max(weight, 1) })
	}
	d.topology = kernel.NewTopology(d.arcs(g), weights)
	d.masks = kernel.NewMasks(d.links * d.perLink)
	return d, nil
}

// Masks returns, by slot, the lanes in which it is on. A drawer writes into it.
func (d *Links) Masks() []uint8 { return d.masks }

// Rows returns the arcs that each node can hear. They must not be changed.
func (d *Links) Rows() [][]kernel.Arc { return d.topology.Rows() }

// Count returns the number of links, on or off.
func (d *Links) Count() int { return d.links }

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

// BySlot returns f of each slot's link weight.
func (d *Links) BySlot(links []graph.Link, f func(weight float64) float64) []float64 {
	values := make([]float64, len(links)*d.perLink)
	for slot := range values {
		values[slot] = f(links[slot/d.perLink].Weight)
	}
	return values
}

// arcs lists whom each node can hear, in the order of the links.
func (d *Links) arcs(g *graph.Graph) [][]kernel.Arc {
	counts := make([]int, g.Nodes())
	for _, link := range g.Links() {
		counts[link.I]++
		counts[link.J]++
	}
	rows, free := make([][]kernel.Arc, g.Nodes()), make([]kernel.Arc, 2*d.links)
	for node, count := range counts {
		rows[node], free = free[:0:count], free[count:]
	}
	for l, link := range g.Links() {
		forward, backward := d.slots(l)
		rows[link.J] = append(rows[link.J], kernel.Arc{From: uint32(link.I), Slot: forward})
		rows[link.I] = append(rows[link.I], kernel.Arc{From: uint32(link.J), Slot: backward})
	}
	return rows
}

// Set records observed links in every lane. For each link of the graph, forward
// says whether J heard I, and backward whether I heard J.
func (d *Links) Set(forward, backward []bool) error {
	for _, on := range [][]bool{forward, backward} {
		if len(on) != d.links {
			return fmt.Errorf("got the state of %d links; give one for each of the graph's %d", len(on), d.links)
		}
	}
	clear(d.masks)
	for link := range d.links {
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

// Mul sets dst to L[k]·x, that is dstᵢ = Σⱼ aᵢⱼ[k]·(xᵢ − xⱼ). They must not overlap.
func (d *Links) Mul(dst, x []kernel.Vec) { d.topology.Mul(dst, x, d.masks) }

// Heard returns the lanes in which a node hears any neighbour: bit r is lane r.
func (d *Links) Heard(node int) (lanes uint8) {
	for _, arc := range d.topology.Rows()[node] {
		lanes |= d.masks[arc.Slot]
	}
	return lanes
}

// Degrees sets dstᵢ to Σⱼ aᵢⱼ[k].
func (d *Links) Degrees(dst []kernel.Vec) {
	for i, arcs := range d.topology.Rows() {
		dst[i] = kernel.Vec{}
		for _, arc := range arcs {
			on, weight := d.masks[arc.Slot], d.topology.Weight(arc.Slot)
			for lane := range kernel.Lanes {
				dst[i][lane] += float64(float64(on>>lane&1) * weight)
			}
		}
	}
}

// Max sets dstᵢ to the largest of xᵢ and the xⱼ that node i hears. They must not overlap.
func (d *Links) Max(dst, x []kernel.Vec) {
	for i, arcs := range d.topology.Rows() {
		dst[i] = x[i]
		for _, arc := range arcs {
			for lane, v := range &x[arc.From] {
				if v > dst[i][lane] && d.masks[arc.Slot]>>lane&1 != 0 {
					dst[i][lane] = v
				}
			}
		}
	}
}

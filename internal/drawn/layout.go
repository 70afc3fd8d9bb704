package drawn

import (
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
)

var layouts atomic.Uint64

// New returns the links of g, all off. With oneWay, each direction has its own slot.
func New(g *graph.Graph, oneWay bool) (*Links, error) {
	if n := g.Nodes(); n < 2 || n > kernel.MaxNodes {
		return nil, fmt.Errorf("the network has %d nodes; a simulation needs 2 to %d", n, kernel.MaxNodes)
	}
	d := &Links{perLink: 1, rows: make([][]kernel.Arc, g.Nodes())}
	if oneWay {
		d.perLink = 2
	}
	d.Reset(g.Links())
	return d, nil
}

// Twin returns the same nodes without links. It must be Reset before any other use.
func (d *Links) Twin() *Links {
	return &Links{perLink: d.perLink, rows: make([][]kernel.Arc, len(d.rows))}
}

// Reset replaces the links by others between the same nodes, all off. It allocates
// only if there are more than ever before.
func (d *Links) Reset(links []graph.Link) {
	d.ends = kernel.Resize(d.ends, len(links))
	for l, link := range links {
		d.ends[l] = [2]int32{int32(link.I), int32(link.J)}
	}
	d.listArcs()
	d.topology.Reset(d.rows, len(links)*d.perLink)
	d.masks = kernel.ResetMasks(d.masks, len(links)*d.perLink)
	d.layout = layouts.Add(1)
	d.Reweigh(links)
}

// Reweigh takes new weights for the same links. Only those above 1 are kept, since
// the others are probabilities.
func (d *Links) Reweigh(links []graph.Link) {
	heavy := slices.ContainsFunc(links, func(l graph.Link) bool { return l.Weight > 1 })
	if !heavy && len(d.weights) == 0 {
		return
	}
	d.layout, d.weights = layouts.Add(1), d.weights[:0]
	if !heavy {
		d.topology.SetWeights(nil)
		return
	}
	for _, link := range links {
		for range d.perLink {
			d.weights = append(d.weights, max(link.Weight, 1))
		}
	}
	d.topology.SetWeights(d.weights)
}

// listArcs lists whom each node can hear, in the order of the links.
func (d *Links) listArcs() {
	next := d.scratch()
	for _, ends := range d.ends {
		next[ends[0]]++
		next[ends[1]]++
	}
	d.arcs = kernel.Resize(d.arcs, 2*len(d.ends))
	var start int32
	for node, count := range next {
		d.rows[node], next[node] = d.arcs[start:start+count:start+count], start
		start += count
	}
	arcs, perLink := d.arcs, uint32(d.perLink)
	for l, ends := range d.ends {
		i, j, forward := ends[0], ends[1], uint32(l)*perLink
		atI, atJ := next[i], next[j]
		next[i], next[j] = atI+1, atJ+1
		arcs[atJ] = kernel.Arc{From: uint32(i), Slot: forward}
		arcs[atI] = kernel.Arc{From: uint32(j), Slot: forward + perLink - 1}
	}
}

// scratch returns a zero for each node.
func (d *Links) scratch() []int32 {
	d.byNode = kernel.Resize(d.byNode, len(d.rows))
	clear(d.byNode)
	return d.byNode
}

// Repeated returns two nodes that are linked more than once, if there are any.
func (d *Links) Repeated() (i, j int, found bool) {
	heardBy := d.scratch() // 1 + the last such node
	for i, arcs := range d.rows {
		for _, arc := range arcs {
			if heardBy[arc.From] == int32(i+1) {
				return i, int(arc.From), true
			}
			heardBy[arc.From] = int32(i + 1)
		}
	}
	return 0, 0, false
}

// Match returns, in the memory of from, the slot of old that has the same sender
// and receiver as each slot of d, or −1 if there is none.
func (d *Links) Match(old *Links, from []int32) []int32 {
	from = kernel.Resize(from, d.Count()*d.perLink)
	slotOf := d.scratch() // by sender: 1 + the old slot, at the receiver in hand
	for receiver, arcs := range d.rows {
		for _, arc := range old.rows[receiver] {
			slotOf[arc.From] = int32(arc.Slot) + 1
		}
		for _, arc := range arcs {
			from[arc.Slot] = slotOf[arc.From] - 1
		}
		for _, arc := range old.rows[receiver] {
			slotOf[arc.From] = 0
		}
	}
	return from
}

package mac

import (
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
)

// Draw says which links are on in one step of each of [Lanes] runs. It is all
// that an estimator sees of a network, and it holds no probability.
//
// Its slices have one element per node, and its methods compute only what a node can from
// the neighbours that it hears.
type Draw struct {
	topology *kernel.Topology
	masks    []uint8 // by slot, the lanes in which it is on
	links    int
	perLink  int // slots: 1 for both directions, or 2 with I → J first
}

// NewDraw returns a draw of g with all links off, to be filled by [Draw.Set].
func NewDraw(g *graph.Graph) (*Draw, error) { return newDraw(g, true) }

func newDraw(g *graph.Graph, oneWay bool) (*Draw, error) {
	if n := g.Nodes(); n < 2 || n > kernel.MaxNodes {
		return nil, fmt.Errorf("mac: the network has %d nodes; a simulation needs 2 to %d", n, kernel.MaxNodes)
	}
	links := g.Links()
	d := &Draw{links: len(links), perLink: 1}
	if oneWay {
		d.perLink = 2
	}
	var weights []float64
	if slices.ContainsFunc(links, func(l graph.Link) bool { return l.Weight > 1 }) {
		weights = d.bySlot(links, func(weight float64) float64 { return max(weight, 1) })
	}
	d.topology = kernel.NewTopology(d.arcs(g), weights)
	d.masks = kernel.NewMasks(d.links * d.perLink)
	return d, nil
}

// slots returns the slots of a link's two directions.
func (d *Draw) slots(link int) (forward, backward uint32) {
	return uint32(link * d.perLink), uint32((link+1)*d.perLink - 1)
}

// bySlot returns f of each slot's link weight.
func (d *Draw) bySlot(links []graph.Link, f func(weight float64) float64) []float64 {
	values := make([]float64, len(links)*d.perLink)
	for slot := range values {
		values[slot] = f(links[slot/d.perLink].Weight)
	}
	return values
}

// arcs lists whom each node can hear, in the order of the links.
func (d *Draw) arcs(g *graph.Graph) [][]kernel.Arc {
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
func (d *Draw) Set(forward, backward []bool) error {
	for _, on := range [][]bool{forward, backward} {
		if len(on) != d.links {
			return fmt.Errorf("mac: got the state of %d links; give one for each of the graph's %d", len(on), d.links)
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
func (d *Draw) On(lane, link int) (forward, backward bool) {
	f, b := d.slots(link)
	return d.masks[f]>>lane&1 != 0, d.masks[b]>>lane&1 != 0
}

// Mul sets dst to L[k]·x, that is dstᵢ = Σⱼ aᵢⱼ[k]·(xᵢ − xⱼ). They must not overlap.
func (d *Draw) Mul(dst, x [][Lanes]float64) { d.topology.Mul(dst, x, d.masks) }

// Heard returns the lanes in which a node hears any neighbour: bit r is lane r.
func (d *Draw) Heard(node int) (lanes uint8) {
	for _, arc := range d.topology.Rows()[node] {
		lanes |= d.masks[arc.Slot]
	}
	return lanes
}

// Degrees sets dstᵢ to Σⱼ aᵢⱼ[k].
func (d *Draw) Degrees(dst [][Lanes]float64) {
	for i, arcs := range d.topology.Rows() {
		dst[i] = kernel.Vec{}
		for _, arc := range arcs {
			on, weight := d.masks[arc.Slot], d.topology.Weight(arc.Slot)
			for lane := range Lanes {
				dst[i][lane] += float64(float64(on>>lane&1) * weight)
			}
		}
	}
}

// Max sets dstᵢ to the largest of xᵢ and the xⱼ that node i hears. They must not overlap.
func (d *Draw) Max(dst, x [][Lanes]float64) {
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

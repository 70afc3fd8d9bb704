package kernel

import (
	"cmp"
	"slices"
)

// Arc says that a node hears From in the lanes in which Slot is on.
type Arc struct{ From, Slot uint32 }

// MaxNodes is the most nodes whose byte offsets fit the product's code.
const MaxNodes = 1 << 26

const (
	groupRows = 4   // rows summed side by side, to hide the latency of an addition
	window    = 256 // rows that are sorted by length together
	vecBytes  = 8 * Lanes
)

// Topology is the arcs of a network, laid out for the Laplacian product.
//
// The layout is sliced ELLPACK: rows of nearly equal length form groups, so one
// loop serves four rows and its end is easy to predict. A row is summed in the
// order of its arcs, so the grouping never changes a result.
type Topology struct {
	rows    [][]Arc
	weights []float64
	slots   int

	// For each group: its length n, the byte offsets of its four nodes, then n
	// times four pairs of a neighbour's byte offset and a slot. A short row is
	// padded with its own node, which adds zero.
	code []uint32
}

// NewTopology lays out a network in which node i has the arcs rows[i]. Weights
// are by slot, or nil if all are 1. It keeps both, and needs 1 to MaxNodes rows.
func NewTopology(rows [][]Arc, weights []float64) *Topology {
	t := &Topology{rows: rows, weights: weights, slots: 1}
	arcs := 0
	for _, row := range rows {
		arcs += len(row)
		for _, arc := range row {
			t.slots = max(t.slots, int(arc.Slot)+1)
		}
	}
	if weights != nil {
		t.weights = weights[:t.slots]
	}
	t.code = make([]uint32, 0, 2*(arcs+arcs/8+len(rows)))
	for nodes := range slices.Chunk(breadthFirst(rows), window) {
		slices.SortFunc(nodes, func(a, b uint32) int { return cmp.Compare(len(rows[b]), len(rows[a])) })
		for group := range slices.Chunk(nodes, groupRows) {
			t.appendGroup(group)
		}
	}
	return t
}

// appendGroup takes the longest row first. A short group repeats its last row.
func (t *Topology) appendGroup(group []uint32) {
	length := len(t.rows[group[0]])
	t.code = append(t.code, uint32(length))
	var nodes [groupRows]uint32
	for r := range nodes {
		nodes[r] = group[min(r, len(group)-1)]
		t.code = append(t.code, nodes[r]*vecBytes)
	}
	for position := range length {
		for _, node := range nodes {
			arc := Arc{From: node}
			if row := t.rows[node]; position < len(row) {
				arc = row[position]
			}
			t.code = append(t.code, arc.From*vecBytes, arc.Slot)
		}
	}
}

// breadthFirst orders the nodes so that neighbours come close together, which
// keeps a large network's values in cache. It panics on an arc from no node.
func breadthFirst(rows [][]Arc) []uint32 {
	order, seen := make([]uint32, 0, len(rows)), make([]bool, len(rows))
	visit := func(node uint32) {
		if !seen[node] {
			seen[node], order = true, append(order, node)
		}
	}
	next := 0
	for root := range rows {
		for visit(uint32(root)); next < len(order); next++ {
			for _, arc := range rows[order[next]] {
				visit(arc.From)
			}
		}
	}
	return order
}

// Rows returns each node's arcs. They must not be changed.
func (t *Topology) Rows() [][]Arc { return t.rows }

// Weight returns the weight of the arcs in a slot.
func (t *Topology) Weight(slot uint32) float64 {
	if t.weights == nil {
		return 1
	}
	return t.weights[slot]
}

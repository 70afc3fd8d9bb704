package kernel

import "slices"

// Arc says that a node hears From in the lanes in which Slot is on.
type Arc = struct{ From, Slot uint32 }

// MaxNodes is the most nodes whose byte offsets fit the product's code.
const MaxNodes = 1 << 26

const (
	groupRows = 4       // rows summed side by side, to hide the latency of an addition
	window    = 256     // rows that are sorted by length together
	fewNodes  = 1024    // whose values stay in cache in any order
	partWords = 1 << 15 // of code, at least, in the share of a core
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
	longest int     // of the rows
	crowd   float64 // the mean, over the arcs, of the length of their row

	// For each group: its length n, the byte offsets of its four nodes, then n
	// times four pairs of a neighbour's byte offset and a slot. A short row is
	// padded with its own node, which adds zero.
	code  []uint32
	parts []int // where the shares of the code start that a core takes at a time, and then its end

	job      pass // the pass in hand, if it is shared with idle cores
	passPart func(part int)

	order []uint32 // of the nodes in the code
	seen  []bool   // scratch for the layout
}

// Reset lays out a network in which node i has the arcs rows[i], none from itself.
// It keeps the rows, and needs 1 to MaxNodes of them. All weights are then 1. It
// panics on an arc whose node does not exist, or whose slot is not below slots.
func (t *Topology) Reset(rows [][]Arc, slots int) {
	t.rows, t.weights, t.slots = rows, nil, max(slots, 1)
	arcs, pairs, longest := 0, 0.0, 0
	for _, row := range rows {
		arcs, pairs, longest = arcs+len(row), pairs+float64(len(row))*float64(len(row)), max(longest, len(row))
	}
	t.longest, t.crowd = longest, pairs/float64(max(arcs, 1))
	t.code = slices.Grow(t.code[:0], 2*(arcs+arcs/8+len(rows)))
	t.parts = append(t.parts[:0], 0)
	t.orderNodes()
	for nodes := range slices.Chunk(t.order, window) {
		if len(t.code)-t.parts[len(t.parts)-1] >= partWords {
			t.parts = append(t.parts, len(t.code))
		}
		t.sortByLength(nodes)
		for group := range slices.Chunk(nodes, groupRows) {
			t.appendGroup(group)
		}
	}
	t.parts = append(t.parts, len(t.code))
}

// SetWeights keeps the weights, which are by slot, or nil if all are 1.
func (t *Topology) SetWeights(weights []float64) {
	if weights != nil {
		weights = weights[:t.slots]
	}
	t.weights = weights
}

// sortByLength puts a window's longest rows first, by counting. The few that are
// longer than a window stay in any order.
func (t *Topology) sortByLength(nodes []uint32) {
	rank := func(node uint32) int { return max(0, window-len(t.rows[node])) }
	var next [window + 2]uint16
	for _, node := range nodes {
		next[rank(node)+1]++
	}
	for r := range window {
		next[r+1] += next[r]
	}
	var sorted [window]uint32
	for _, node := range nodes {
		r := rank(node)
		sorted[next[r]] = node
		next[r]++
	}
	copy(nodes, sorted[:])
}

// appendGroup repeats the last row of a short group.
func (t *Topology) appendGroup(group []uint32) {
	length := 0
	for _, node := range group {
		length = max(length, len(t.rows[node]))
	}
	start := len(t.code)
	t.code = Resize(t.code, start+1+groupRows+2*groupRows*length)
	t.code[start] = uint32(length)
	nodes, arcs, _ := nextGroup(t.code[start:])
	rows, slots := t.rows, t.slots
	for r := range nodes {
		node := group[min(r, len(group)-1)]
		nodes[r] = node * vecBytes
		a := 2 * r
		for _, arc := range rows[node] {
			if int(arc.From) >= len(rows) || int(arc.Slot) >= slots { // the assembly checks neither
				panic("kernel: an arc has no node or no slot")
			}
			arcs[a], arcs[a+1] = arc.From*vecBytes, arc.Slot
			a += 2 * groupRows
		}
		for ; a < len(arcs); a += 2 * groupRows {
			arcs[a], arcs[a+1] = node*vecBytes, 0
		}
	}
}

// orderNodes puts neighbours close together, by a breadth-first search. That keeps
// a large network's values in cache.
func (t *Topology) orderNodes() {
	if len(t.rows) <= fewNodes {
		t.order = Resize(t.order, len(t.rows))
		for node := range t.order {
			t.order[node] = uint32(node)
		}
		return
	}
	order, seen := slices.Grow(t.order[:0], len(t.rows)), Resize(t.seen, len(t.rows))
	clear(seen)
	visit := func(node uint32) {
		if !seen[node] {
			seen[node], order = true, append(order, node)
		}
	}
	next := 0
	for root := range t.rows {
		for visit(uint32(root)); next < len(order); next++ {
			for _, arc := range t.rows[order[next]] {
				visit(arc.From)
			}
		}
	}
	t.order, t.seen = order, seen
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

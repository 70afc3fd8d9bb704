package counts

import (
	"math/bits"

	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/pkg/mac"
)

const (
	// maxBlocks is the number of blocks of steps at which pairs of them merge. So
	// from half as many up to that are kept, of a length that is a power of two.
	maxBlocks = 20
	// maxPending is what a byte can count.
	maxPending = 255
)

// spread maps a set of lanes to eight counters of one byte, so that one addition
// counts a link in every lane.
var spread = func() (table [1 << mac.Lanes]uint64) {
	for set := range table {
		for lane := range mac.Lanes {
			table[set] |= uint64(set>>lane&1) << (8 * lane)
		}
	}
	return table
}()

// history is how often a link was on in each closed block, and then in the open one.
// A float32 counts exactly up to 16 million, and beyond that rounds without harm.
type history [maxBlocks]float32

// pair is two nodes that have or had a possible link. Its counts are in units of weight.
type pair struct {
	i, j   int32 // i < j
	weight float64
}

// tally counts how often each link is on, in blocks of steps.
//
// It counts in cells: one for each pair, or with one-way links two, of which the
// first says that j heard i. A cell keeps its place when the list of links changes.
type tally struct {
	memory int // the most steps to keep, or 0 for all
	sides  int // cells for each pair

	pairs []pair
	place map[[2]int32]int32 // of each pair; nil until the list of links changes
	// For the present list of links.
	layout uint64
	cellOf []int32   // by slot
	gain   []float32 // by pair, its present weight over its unit

	pending      []uint64             // by cell, what histories does not hold yet
	histories    [mac.Lanes][]history // by cell; nil for a lane that never ran
	pendingSteps int

	length, closed int // of a block in steps, and how many are complete
	open           int // steps in the last block
	forgotten      int // steps before the first block
}

func newTally(memory int) *tally { return &tally{memory: memory, length: 1} }

// steps returns the number of steps that the counts cover.
func (t *tally) steps() int { return t.closed*t.length + t.open }

// add counts one step. The lanes of the first call are all that are ever counted.
func (t *tally) add(draw *drawn.Links, lanes uint8) {
	if t.memory > 0 && t.steps() == t.memory {
		t.forgetBlock()
	}
	if draw.Layout() != t.layout {
		t.match(draw, lanes)
	}
	pending, masks := t.pending, draw.Masks()[:len(t.cellOf)]
	for slot, cell := range t.cellOf {
		pending[cell] += spread[masks[slot]]
	}
	t.open++
	t.pendingSteps++
	if t.open == t.length || t.pendingSteps == maxPending {
		t.flush()
	}
	if t.open == t.length {
		t.closed, t.open = t.closed+1, 0
	}
	if t.closed == maxBlocks {
		t.mergeBlocks()
	}
}

func (t *tally) flush() {
	for lane, histories := range &t.histories {
		for cell := range histories {
			histories[cell][t.closed] += t.unflushed(lane, cell)
		}
	}
	clear(t.pending)
	t.pendingSteps = 0
}

func (t *tally) unflushed(lane, cell int) float32 {
	return float32(float32(uint8(t.pending[cell]>>(8*lane))) * t.gain[cell>>(t.sides-1)])
}

func (t *tally) mergeBlocks() {
	for _, histories := range &t.histories {
		for cell := range histories {
			h := &histories[cell]
			for b := range maxBlocks / 2 {
				h[b] = h[2*b] + h[2*b+1]
			}
			clear(h[maxBlocks/2:])
		}
	}
	t.length, t.closed = 2*t.length, maxBlocks/2
}

func (t *tally) forgetBlock() {
	for _, histories := range &t.histories {
		for cell := range histories {
			h := &histories[cell]
			copy(h[:], h[1:])
			h[maxBlocks-1] = 0
		}
	}
	t.closed, t.forgotten = t.closed-1, t.forgotten+t.length
	if t.place != nil {
		t.dropIdlePairs()
	}
}

// match finds the cells of a new list of links, and adds those that are missing.
func (t *tally) match(draw *drawn.Links, lanes uint8) {
	if t.layout == 0 {
		t.begin(draw, lanes)
	} else if t.place == nil {
		t.index()
	}
	t.layout, t.cellOf = draw.Layout(), t.cellOf[:0]
	for link := range draw.Count() {
		i, j, weight := draw.Link(link)
		p := t.find(pair{int32(min(i, j)), int32(max(i, j)), weight})
		if gain := float32(weight / t.pairs[p].weight); gain != t.gain[p] {
			if t.pendingSteps > 0 {
				t.flush()
			}
			t.gain[p] = gain
		}
		switch {
		case t.sides == 1:
			t.cellOf = append(t.cellOf, p)
		case i < j:
			t.cellOf = append(t.cellOf, 2*p, 2*p+1)
		default:
			t.cellOf = append(t.cellOf, 2*p+1, 2*p)
		}
	}
}

func (t *tally) begin(draw *drawn.Links, lanes uint8) {
	t.sides = draw.SlotsPerLink()
	for ; lanes != 0; lanes &= lanes - 1 {
		t.histories[bits.TrailingZeros8(lanes)] = make([]history, 0, t.sides*draw.Count())
	}
}

func (t *tally) index() {
	t.place = make(map[[2]int32]int32, len(t.pairs))
	for p, ends := range t.pairs {
		t.place[[2]int32{ends.i, ends.j}] = int32(p)
	}
}

// find returns the place of a pair, which it adds if it is new.
func (t *tally) find(ends pair) int32 {
	p := int32(len(t.pairs))
	if t.place != nil {
		if known, ok := t.place[[2]int32{ends.i, ends.j}]; ok {
			return known
		}
		t.place[[2]int32{ends.i, ends.j}] = p
	}
	t.pairs, t.gain = append(t.pairs, ends), append(t.gain, 1)
	t.pending = append(t.pending, make([]uint64, t.sides)...)
	for lane, histories := range &t.histories {
		if histories != nil {
			t.histories[lane] = append(histories, make([]history, t.sides)...)
		}
	}
	return p
}

// dropIdlePairs frees the pairs that are neither possible nor remembered, so that
// the cost follows the window and not the whole past.
func (t *tally) dropIdlePairs() {
	if len(t.pending) <= 2*len(t.cellOf) {
		return
	}
	moved := make([]int32, len(t.pairs)) // at first, 1 for a possible pair
	for _, cell := range t.cellOf {
		moved[int(cell)/t.sides] = 1
	}
	kept := 0
	for p, ends := range t.pairs {
		if moved[p] == 0 && !t.remembers(p) {
			delete(t.place, [2]int32{ends.i, ends.j})
			continue
		}
		moved[p], t.place[[2]int32{ends.i, ends.j}] = int32(kept), int32(kept)
		t.move(p, kept)
		kept++
	}
	t.pairs, t.gain, t.pending = t.pairs[:kept], t.gain[:kept], t.pending[:kept*t.sides]
	for lane, histories := range &t.histories {
		if histories != nil {
			t.histories[lane] = histories[:kept*t.sides]
		}
	}
	sides := int32(t.sides)
	for slot, cell := range t.cellOf {
		t.cellOf[slot] = moved[cell/sides]*sides + cell%sides
	}
}

func (t *tally) remembers(p int) bool {
	for cell := p * t.sides; cell < (p+1)*t.sides; cell++ {
		for _, histories := range &t.histories {
			if t.pending[cell] != 0 || histories != nil && histories[cell] != (history{}) {
				return true
			}
		}
	}
	return false
}

func (t *tally) move(from, to int) {
	t.pairs[to], t.gain[to] = t.pairs[from], t.gain[from]
	from, to = from*t.sides, to*t.sides
	copy(t.pending[to:], t.pending[from:from+t.sides])
	for _, histories := range &t.histories {
		if histories != nil {
			copy(histories[to:], histories[from:from+t.sides])
		}
	}
}

// appendMeans appends, by cell, the mean weight over all steps that are kept.
func (t *tally) appendMeans(dst []float64, lane int) []float64 {
	steps := float64(t.steps())
	for cell := range t.histories[lane] {
		count := total(t.histories[lane][cell][:t.closed+1]) + float64(t.unflushed(lane, cell))
		dst = append(dst, count/steps*t.unit(cell))
	}
	return dst
}

// appendBlockMeans is appendMeans for the closed blocks from first up to end.
func (t *tally) appendBlockMeans(dst []float64, lane, first, end int) []float64 {
	steps := float64((end - first) * t.length)
	for cell := range t.histories[lane] {
		dst = append(dst, total(t.histories[lane][cell][first:end])/steps*t.unit(cell))
	}
	return dst
}

func (t *tally) unit(cell int) float64 { return t.pairs[cell>>(t.sides-1)].weight }

func total(counts []float32) (sum float64) {
	for _, count := range counts {
		sum += float64(count)
	}
	return sum
}

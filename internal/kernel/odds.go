package kernel

// A slot is one yes-or-no draw for each lane, held in a byte whose bit r is
// lane r. Slots are drawn 64 at a time, as a block of 512 bits.
const blockSlots = 64

type block [blockSlots / 8]uint64

// planeCount is the number of leading binary digits of a probability that the
// vector code compares. The rest matter once in 2¹⁶ draws.
const planeCount = 16

// planes holds the leading digits of a block's probabilities, bit-sliced:
// digit d of all 512 is in element d, the least significant first.
type planes [planeCount]block

// Odds holds the probability that each slot is on, either by slot or by lane.
type Odds struct {
	planes []planes  // one for each block, or one that serves all
	bySlot []float64 // nil if the odds are by lane
	byLane Vec
}

// SetByLane gives every slot of lane r the probability p[r].
func (o *Odds) SetByLane(p *Vec) {
	if len(o.planes) != 1 {
		o.planes = make([]planes, 1)
	}
	o.bySlot, o.byLane = nil, *p
	var digits [planeCount]uint64
	for lane, p := range p {
		leading, _ := split(p)
		for d := range digits {
			digits[d] |= leading >> d & 1 << lane
		}
	}
	for d, lanes := range digits {
		for word := range o.planes[0][d] {
			o.planes[0][d][word] = lanes * 0x0101010101010101
		}
	}
}

// SetBySlot gives slot s the probability p[s] in every lane. It keeps p.
func (o *Odds) SetBySlot(p []float64) {
	o.planes, o.bySlot = make([]planes, blocksFor(len(p))), p
	for slot, p := range p {
		leading, _ := split(p)
		b := &o.planes[slot/blockSlots]
		for d := range b {
			b[d][slot%blockSlots/8] |= leading >> d & 1 * uint64(AllLanes) << (slot % 8 * 8)
		}
	}
}

// remainder returns the chance that a draw is on, given that its leading
// digits equal those of its probability.
func (o *Odds) remainder(slot, lane int) float64 {
	p := o.byLane[lane]
	if o.bySlot != nil {
		p = o.bySlot[slot]
	}
	_, rest := split(p)
	return rest
}

// split writes p as (leading + rest)/2¹⁶, with rest in [0, 1].
func split(p float64) (leading uint64, rest float64) {
	scaled := p * (1 << planeCount)
	leading = min(uint64(scaled), 1<<planeCount-1)
	return leading, scaled - float64(leading)
}

func blocksFor(slots int) int { return max(1, (slots+blockSlots-1)/blockSlots) }

// NewMasks returns at least that many slots, in whole blocks, all off.
func NewMasks(slots int) []uint8 { return make([]uint8, blocksFor(slots)*blockSlots) }

package kernel

import (
	"encoding/binary"
	"slices"
)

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

// lowBits has the lowest bit of every byte.
const lowBits = 0x0101010101010101

// Odds holds the probability that each slot is on: by lane, by slot, or by both.
type Odds struct {
	form   form
	planes []planes // one for each block, or by lane one that serves all
	stale  uint8    // the lanes that planes does not reflect

	byLane Vec
	bySlot []float64
	byBoth [Lanes][]float64
}

type form int

const (
	byLane form = iota
	bySlot
	byBoth
)

// SetByLane gives every slot of lane r the probability p[r].
func (o *Odds) SetByLane(p *Vec) {
	o.form, o.byLane, o.stale = byLane, *p, AllLanes
}

// SetLane gives every slot of one lane the probability p. The odds must not be by slot.
func (o *Odds) SetLane(lane int, p float64) {
	if o.form == byBoth {
		fill(o.byBoth[lane], p)
		o.stale |= 1 << lane
	} else if o.byLane[lane] != p {
		o.byLane[lane] = p
		o.stale |= 1 << lane
	}
}

// BySlot returns the probabilities of that many slots, the same in every lane, for
// the caller to set before the next draw.
func (o *Odds) BySlot(slots int) []float64 {
	o.form, o.bySlot, o.stale = bySlot, Resize(o.bySlot, blocksFor(slots)*blockSlots), AllLanes
	clear(o.bySlot[slots:])
	return o.bySlot[:slots]
}

// ByBoth returns the probabilities of that many slots in one lane, for the caller
// to change before the next draw. The other lanes keep theirs.
func (o *Odds) ByBoth(lane, slots int) []float64 {
	if o.form != byBoth {
		for r := range o.byBoth {
			o.byBoth[r] = Resize(o.byBoth[r], blocksFor(slots)*blockSlots)
			if o.form == bySlot {
				copy(o.byBoth[r], o.bySlot)
			} else {
				fill(o.byBoth[r], o.byLane[r])
			}
		}
		o.form, o.stale = byBoth, AllLanes
	}
	o.stale |= 1 << lane
	return o.byBoth[lane][:slots]
}

// slice brings the planes up to date.
func (o *Odds) slice() {
	switch {
	case o.stale == 0:
	case o.form == byLane:
		o.sliceByLane()
	case o.form == bySlot:
		o.planes = Resize(o.planes, len(o.bySlot)/blockSlots)
		slice(o.planes, o.bySlot, AllLanes)
	default:
		o.planes = Resize(o.planes, len(o.byBoth[0])/blockSlots)
		for lane, p := range &o.byBoth {
			if o.stale>>lane&1 != 0 {
				slice(o.planes, p, 1<<lane)
			}
		}
	}
	o.stale = 0
}

func (o *Odds) sliceByLane() {
	o.planes = Resize(o.planes, 1)
	var digits [planeCount]uint64
	for lane, p := range o.byLane {
		leading, _ := split(p)
		for d := range digits {
			digits[d] |= leading >> d & 1 << lane
		}
	}
	for d, lanes := range digits {
		for word := range o.planes[0][d] {
			o.planes[0][d][word] = lanes * lowBits
		}
	}
}

// sliceGo writes the leading digits of p, by slot, into some lanes of the planes.
func sliceGo(planes []planes, p []float64, lanes uint8) {
	others := ^(lowBits * uint64(lanes))
	for b := range planes {
		for word := range len(block{}) {
			var low, high [8]uint8
			for i, p := range p[b*blockSlots+word*8:][:8] {
				leading, _ := split(p)
				low[i], high[i] = uint8(leading), uint8(leading>>8)
			}
			for half, bytes := range [...]uint64{binary.LittleEndian.Uint64(low[:]), binary.LittleEndian.Uint64(high[:])} {
				for d := range 8 {
					plane := &planes[b][8*half+d][word]
					*plane = *plane&others | bytes>>d&lowBits*uint64(lanes)
				}
			}
		}
	}
}

// thresholds returns the planes of the blocks from one up to another.
func (o *Odds) thresholds(from, to int) []planes {
	if o.form == byLane {
		return o.planes
	}
	return o.planes[from:to]
}

// remainder returns the chance that a draw is on, given that its leading
// digits equal those of its probability.
func (o *Odds) remainder(slot, lane int) float64 {
	p := o.byLane[lane]
	switch o.form {
	case bySlot:
		p = o.bySlot[slot]
	case byBoth:
		p = o.byBoth[lane][slot]
	}
	_, rest := split(p)
	return rest
}

// split writes p as (leading + rest)/2¹⁶, with rest in [0, 1].
func split(p float64) (leading uint64, rest float64) {
	scaled := float64(p * (1 << planeCount))
	whole := min(int64(scaled), 1<<planeCount-1)
	return uint64(whole), scaled - float64(whole)
}

func blocksFor(slots int) int { return max(1, (slots+blockSlots-1)/blockSlots) }

// ResetMasks returns at least that many slots, in whole blocks, all off. It reuses the memory of old.
func ResetMasks(old []uint8, slots int) []uint8 {
	masks := Resize(old, blocksFor(slots)*blockSlots)
	clear(masks)
	return masks
}

// SetLanes makes some lanes of every slot as they are in the set on, which has no others.
func SetLanes(masks []uint8, lanes, on uint8) {
	for ; len(masks) >= 8; masks = masks[8:] {
		binary.LittleEndian.PutUint64(masks, binary.LittleEndian.Uint64(masks)&^(lowBits*uint64(lanes))|lowBits*uint64(on))
	}
	for slot := range masks {
		masks[slot] = masks[slot]&^lanes | on
	}
}

// Resize returns n elements, in the memory of s if they fit. It keeps those of s,
// and the others may hold anything.
func Resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return slices.Grow(s, n-len(s))[:n]
}

func fill[T any](s []T, v T) {
	for i := range s {
		s[i] = v
	}
}

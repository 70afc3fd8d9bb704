package kernel

import (
	"encoding/binary"
	"math/bits"

	"github.com/fiedler/fiedler/internal/parallel"
)

// xoshiro is the state of Blackman and Vigna's generator xoshiro256++.
type xoshiro struct{ s0, s1, s2, s3 uint64 }

func (x xoshiro) next() (xoshiro, uint64) {
	odd := x.s3 ^ x.s1
	return xoshiro{x.s0 ^ odd, x.s1 ^ x.s2 ^ x.s0, x.s2 ^ x.s0 ^ x.s1<<17, bits.RotateLeft64(odd, 45)}, bits.RotateLeft64(x.s0+x.s3, 23) + x.s0
}

// state is eight of those generators, one for each word of a block.
type state [4]block

// Generator draws slots.
//
// A slot is on in a lane when a uniform number u falls below its probability.
// Bit j of a generator's output is one digit of the j-th of 64 such numbers, so
// 16 outputs settle 64 draws, and the result is already a bit mask. When u ties
// with the probability in all 16 digits, a hash supplies 53 more.
//
// Every block has its own generators, and takes the same number of outputs
// whatever the odds. So u depends only on the seed, the slot, the lane and how
// often the slot was drawn: a slot that is on at some probability is also on at
// every higher one.
type Generator struct {
	seed   uint64
	states []state

	job      drawing // the draw in hand, if it is shared with idle cores
	drawPart func(part int)
}

// drawing is the arguments of a draw.
type drawing struct {
	masks, allow []uint8
	odds         *Odds
	bursts       *Bursts
}

// partBlocks is the share of a large draw that a core takes at a time.
const partBlocks = 512

// NewGenerator returns the generator for a seed.
func NewGenerator(seed uint64) *Generator { return &Generator{seed: seed} }

// Derive returns the seed of the index-th stream under seed, by SplitMix64.
func Derive(seed, index uint64) uint64 { return mix(mix(seed) + (index+1)*0x9e3779b97f4a7c15) }

func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Uniform maps random bits to [0, 1).
func Uniform(random uint64) float64 { return float64(random>>11) / (1 << 53) }

// Draw fills masks. A slot stays off in the lanes that allow leaves out. Both
// come from ResetMasks, for the number of slots that the odds were set for. Without
// bursts, every draw is independent of the last.
func (g *Generator) Draw(masks, allow []uint8, odds *Odds, bursts *Bursts) {
	allow = allow[:len(masks)]
	blocks := len(masks) / blockSlots
	if blocks > len(g.states) || odds.stale != 0 {
		g.prepare(len(masks), odds)
	}
	if bursts == nil && blocks <= partBlocks { // the common case, with the fewest calls
		var ties block
		if b := draw(g.states[:blocks], odds.thresholds(0, blocks), allow, masks, nil, nil, &ties); b < blocks {
			g.breakTies(b, &ties, masks, odds)
			g.drawBlocks(b+1, blocks, masks, allow, odds, nil)
		}
		return
	}
	if bursts != nil {
		bursts.prepare(len(masks))
		defer bursts.finish()
	}
	if blocks <= partBlocks {
		g.drawBlocks(0, blocks, masks, allow, odds, bursts)
		return
	}
	if g.drawPart == nil {
		g.drawPart = g.part
	}
	g.job = drawing{masks, allow, odds, bursts}
	parallel.Run(parallel.Blocks(blocks, partBlocks), g.drawPart)
}

func (g *Generator) part(part int) {
	j := &g.job
	from, to := parallel.Span(part, len(j.masks)/blockSlots, partBlocks)
	g.drawBlocks(from, to, j.masks, j.allow, j.odds, j.bursts)
}

func (g *Generator) prepare(slots int, odds *Odds) {
	g.grow(slots / blockSlots)
	odds.slice()
}

func (g *Generator) drawBlocks(from, to int, masks, allow []uint8, odds *Odds, bursts *Bursts) {
	var held, keep []uint8
	if bursts != nil {
		bursts.keeper.drawBlocks(from, to, bursts.keep, bursts.now.known, &bursts.odds, nil)
	}
	var ties block
	for b := from; b < to; b++ {
		if bursts != nil {
			held, keep = bursts.now.digits[b*heldBytes:to*heldBytes], bursts.keep[b*blockSlots:]
		}
		b += draw(g.states[b:to], odds.thresholds(b, to), allow[b*blockSlots:], masks[b*blockSlots:], held, keep, &ties)
		if b < to {
			g.breakTies(b, &ties, masks, odds)
		}
	}
}

func (g *Generator) grow(blocks int) {
	for b := len(g.states); b < blocks; b++ {
		var s state
		seed := Derive(g.seed, uint64(b))
		for i := range s {
			for word := range s[i] {
				s[i][word] = Derive(seed, uint64(word*len(s)+i))
			}
		}
		g.states = append(g.states, s)
	}
}

func (g *Generator) breakTies(b int, ties *block, masks []uint8, odds *Odds) {
	for word, tied := range ties {
		for ; tied != 0; tied &= tied - 1 {
			bit := bits.TrailingZeros64(tied)
			slot, lane := b*blockSlots+word*8+bit/Lanes, bit%Lanes
			if Uniform(Derive(g.states[b][0][word], uint64(bit))) < odds.remainder(slot, lane) {
				masks[slot] |= 1 << lane
			}
		}
	}
}

// drawGo draws one block for each state, but stops after the first block with
// ties. It returns that block's index, or len(states) if there was none. Unless
// held is nil, the draws in keep take their digits from it, and the others leave theirs.
func drawGo(states []state, thresholds []planes, allow, masks, held, keep []uint8, ties *block) int {
	for b := range states {
		s, p := &states[b], &thresholds[min(b, len(thresholds)-1)]
		var anyTied uint64
		for word := range ties {
			x := xoshiro{s[0][word], s[1][word], s[2][word], s[3][word]}
			on, tied, at := uint64(0), ^uint64(0), b*blockSlots+word*8
			for d := range p {
				var r uint64 // the complement of u's digit
				x, r = x.next()
				if held != nil {
					digit := held[b*heldBytes+d*blockSlots+word*8:]
					r ^= (r ^ binary.LittleEndian.Uint64(digit)) & binary.LittleEndian.Uint64(keep[at:])
					binary.LittleEndian.PutUint64(digit, r)
				}
				equal := r ^ p[d][word]
				on = on&equal | r&p[d][word]
				tied &= equal
			}
			s[0][word], s[1][word], s[2][word], s[3][word] = x.s0, x.s1, x.s2, x.s3
			allowed := binary.LittleEndian.Uint64(allow[at:])
			binary.LittleEndian.PutUint64(masks[at:], on&allowed)
			ties[word] = tied & allowed
			anyTied |= ties[word]
		}
		if anyTied != 0 {
			return b
		}
	}
	return len(states)
}

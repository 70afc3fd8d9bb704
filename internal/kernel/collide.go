package kernel

import "math/bits"

// Airwaves lets packets collide. In each step every node sends on a channel picked
// at random, and a receiver loses the packets on a channel that is taken twice
// among itself and its neighbours.
type Airwaves struct {
	random   pcg
	channels int
	chosen   [][Lanes]uint16 // by node
	use      []channelUse    // by channel, at the receiver in hand

	// Scratch for the vector code.
	taken [][Lanes]uint32 // by node, its channel as one bit among 32
	heard [][Lanes]uint16 // by arc of the receiver in hand, its channel
	free  []uint8         // and the lanes in which it has that to itself
}

// channelUse has the lanes in which a channel is taken at least once and twice.
type channelUse struct{ once, twice uint8 }

// NewAirwaves returns the choices among 1 to 2¹⁶ channels for a seed.
func NewAirwaves(seed uint64, channels int) *Airwaves {
	return &Airwaves{random: pcg{seed, Derive(seed, 0)}, channels: channels}
}

// Collide picks channels, and turns off the arcs that collide. Only the slots in
// reach carry a signal, and the others must be off. Each arc needs a slot of its own.
func (a *Airwaves) Collide(t *Topology, masks, reach []uint8) {
	a.chosen = Resize(a.chosen, len(t.rows))
	a.random.choose(a.chosen, uint64(a.channels))
	collide(a, t, masks[:t.slots], reach[:t.slots])
}

func collideGo(a *Airwaves, rows [][]Arc, masks, reach []uint8) {
	if a.use == nil {
		a.use = make([]channelUse, a.channels)
	}
	for receiver, arcs := range rows {
		a.send(uint32(receiver), AllLanes)
		for _, arc := range arcs {
			a.send(arc.From, reach[arc.Slot])
		}
		for _, arc := range arcs {
			var lost uint8
			for lane, channel := range &a.chosen[arc.From] {
				lost |= a.use[channel].twice & (1 << lane)
			}
			masks[arc.Slot] &^= lost
		}
		if a.channels < 128*len(arcs) { // clearing in bulk is that much faster
			clear(a.use)
			continue
		}
		a.release(uint32(receiver))
		for _, arc := range arcs {
			a.release(arc.From)
		}
	}
}

func (a *Airwaves) send(node uint32, lanes uint8) {
	for lane, channel := range &a.chosen[node] {
		use, bit := &a.use[channel], lanes&(1<<lane)
		use.twice |= use.once & bit
		use.once |= bit
	}
}

func (a *Airwaves) release(node uint32) {
	for _, channel := range &a.chosen[node] {
		a.use[channel] = channelUse{}
	}
}

// pcg gives the numbers of math/rand/v2's PCG, O'Neill's 128-bit generator with the
// DXSM output. Written out, its state stays in registers.
type pcg struct{ high, low uint64 }

// choose picks a channel for each node and lane.
func (p *pcg) choose(chosen [][Lanes]uint16, channels uint64) {
	const (
		multiplierHigh, multiplierLow = 2549297995355413924, 4865540595714422341
		incrementHigh, incrementLow   = 6364136223846793005, 1442695040888963407
		scrambler                     = 0xda942042e4dd58b5
	)
	high, low := p.high, p.low
	for node := range chosen {
		lanes := &chosen[node]
		for lane := range lanes {
			over, product := bits.Mul64(low, multiplierLow)
			over += high*multiplierLow + low*multiplierHigh
			var carry uint64
			low, carry = bits.Add64(product, incrementLow, 0)
			high, _ = bits.Add64(over, incrementHigh, carry)

			random := (high ^ high>>32) * scrambler
			random = (random ^ random>>48) * (low | 1)
			lanes[lane] = uint16(random >> 16 * channels >> 48)
		}
	}
	p.high, p.low = high, low
}

package kernel

// Bursts gives a generator's draws a memory. Each slot holds its uniform number u
// from one draw to the next, and takes the generator's new one with the probability
// 1/length. At a constant probability that is a two-state Markov chain whose lag-1
// correlation is 1 − 1/length. Since u stays uniform, the mean follows a change of
// the probability at once.
//
// Only the 16 leading digits are held. A tie is broken anew each time, which keeps
// the mean exact and lowers the covariance by at most 2⁻¹⁸.
type Bursts struct {
	keeper *Generator
	odds   Odds
	keep   []uint8 // by slot, the lanes that keep their u in this draw
	now    held
	spare  held
	ragged bool // some slots hold nothing
}

// held is the memory of whole blocks of slots.
type held struct {
	digits []uint8 // laid out as planes are
	known  []uint8 // by slot: all lanes if it holds a number, else none
}

const heldBytes = planeCount * blockSlots // of a block

// NewBursts returns a memory that holds nothing yet.
func NewBursts(seed uint64) *Bursts {
	m := &Bursts{keeper: NewGenerator(seed)}
	m.SetLength(1)
	return m
}

// SetLength changes the mean time for which a number is held. It is at least 1.
func (m *Bursts) SetLength(length float64) {
	keep := Splat(1 - 1/length)
	m.odds.SetByLane(&keep)
}

// prepare readies the memory for a draw. The number of slots changes only by Move.
func (m *Bursts) prepare(slots int) {
	if len(m.now.known) == 0 {
		m.now.reset(slots)
		m.ragged = true
	}
	m.keep = Resize(m.keep, slots)
	m.keeper.prepare(slots, &m.odds)
}

func (m *Bursts) finish() {
	if m.ragged {
		fill(m.now.known, AllLanes)
		m.ragged = false
	}
}

func (h *held) reset(slots int) {
	h.known = ResetMasks(h.known, slots)
	h.digits = Resize(h.digits, len(h.known)*planeCount)
}

// Move renumbers the slots: slot s takes over from slot from[s], or starts in the
// stationary distribution if that is negative.
func (m *Bursts) Move(from []int32) {
	if len(m.now.known) == 0 {
		return
	}
	m.now, m.spare, m.ragged = m.spare, m.now, true
	m.now.reset(len(from))
	for slot, old := range from {
		if old < 0 {
			continue
		}
		m.now.known[slot] = m.spare.known[old]
		to, from := m.now.column(uint(slot)), m.spare.column(uint(old))
		for d := 0; d < heldBytes; d += 4 * blockSlots {
			to[d], to[d+blockSlots] = from[d], from[d+blockSlots]
			to[d+2*blockSlots], to[d+3*blockSlots] = from[d+2*blockSlots], from[d+3*blockSlots]
		}
	}
}

// column starts at a slot's first digit, and ends with its last.
func (h *held) column(slot uint) *[heldBytes - blockSlots + 1]uint8 {
	return (*[heldBytes - blockSlots + 1]uint8)(h.digits[slot/blockSlots*heldBytes+slot%blockSlots:])
}

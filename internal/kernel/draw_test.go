package kernel

import (
	"fmt"
	"hash/crc32"
	"math"
	"math/bits"
	"slices"
	"testing"
)

// drawMany returns steps draws of that many slots, a multiple of 64, end to end.
func drawMany(seed uint64, slots, steps int, odds *Odds) []uint8 {
	all, allow, g := make([]uint8, slots*steps), slices.Repeat([]uint8{AllLanes}, slots), NewGenerator(seed)
	for masks := range slices.Chunk(all, slots) {
		g.Draw(masks, allow, odds, nil)
	}
	return all
}

func everywhere(p float64) *Odds {
	var odds Odds
	lanes := Splat(p)
	odds.SetByLane(&lanes)
	odds.slice()
	return &odds
}

// binomial fails if count is more than five standard deviations from n·p, which a
// sound generator does about once in two million tests.
func binomial(t *testing.T, what string, count, n int, p float64) {
	t.Helper()
	if mean := float64(n) * p; math.Abs(float64(count)-mean) > 5*math.Sqrt(mean*(1-p)) {
		t.Errorf("%s: %d of %d, want about %.0f", what, count, n, mean)
	}
}

// Within 2⁻¹⁶ of 0 and 1, the ties decide everything.
var probabilities = []float64{0, 4e-6, 2e-5, 1e-3, 0.3, 0.5, 0.5 + 1e-3, 0.999, 1 - 4e-6, 1}

func TestFrequencies(t *testing.T) {
	for _, p := range probabilities {
		on, draws := 0, drawMany(1, 1024, 4096, everywhere(p))
		for _, lanes := range draws {
			on += bits.OnesCount8(lanes)
		}
		binomial(t, fmt.Sprint("p = ", p), on, len(draws)*Lanes, p)
	}
}

func TestEachSlotAndLaneHasItsOwnOdds(t *testing.T) {
	const slots, steps = 128, 20000
	p := make([]float64, slots)
	for slot := range p {
		p[slot] = float64(slot) / (slots - 1)
	}
	lanes := Vec{0, 0.01, 0.2, 0.4, 0.5, 0.77, 0.99, 1}
	var bySlot, byLane Odds
	copy(bySlot.BySlot(slots), p)
	byLane.SetByLane(&lanes)
	slotDraws, laneDraws := drawMany(2, slots, steps, &bySlot), drawMany(3, slots, steps, &byLane)
	var slotCounts [slots]int
	var laneCounts [Lanes]int
	for i := range slotDraws {
		slotCounts[i%slots] += bits.OnesCount8(slotDraws[i])
		for lane := range Lanes {
			laneCounts[lane] += int(laneDraws[i] >> lane & 1)
		}
	}
	for slot, count := range slotCounts {
		binomial(t, fmt.Sprint("slot ", slot), count, steps*Lanes, p[slot])
	}
	for lane, count := range laneCounts {
		binomial(t, fmt.Sprint("lane ", lane), count, steps*slots, lanes[lane])
	}
}

func TestIndependence(t *testing.T) {
	const slots, steps, p = 192, 8000, 0.3
	draws, other := drawMany(4, slots, steps, everywhere(p)), drawMany(5, slots, steps, everywhere(p))
	differ := func(what string, a, b []uint8, turn int) {
		count, n := 0, min(len(a), len(b))
		for i := range n {
			count += int((a[i] ^ bits.RotateLeft8(b[i], turn)) >> (i % Lanes) & 1)
		}
		// Pairs overlap, which widens the spread by an eighth: five deviations are 4.4.
		binomial(t, what, count, n, 2*p*(1-p))
	}
	for turn := range Lanes {
		if turn > 0 {
			differ(fmt.Sprint("lanes ", turn, " apart"), draws, draws, turn)
		}
		for _, lag := range []int{1, 2, 7, 8, 9, 64, slots, 2 * slots, slots + 1, 100 * slots} { // links, words, blocks, steps
			differ(fmt.Sprint("lag ", lag, ", turn ", turn), draws, draws[lag:], turn)
		}
		differ("next seed", draws, other, turn)
	}

	// All eight lanes together, not only in pairs.
	var patterns [1 << Lanes]int
	for _, lanes := range draws {
		patterns[lanes]++
	}
	for lanes, count := range patterns {
		on := float64(bits.OnesCount(uint(lanes)))
		binomial(t, fmt.Sprintf("pattern %08b", lanes), count, len(draws), math.Pow(p, on)*math.Pow(1-p, Lanes-on))
	}
}

func TestDrawsArePairedAcrossOddsAndSizes(t *testing.T) {
	const slots, steps = 128, 4000
	var lower []uint8
	for _, p := range probabilities {
		draws := drawMany(6, slots, steps, everywhere(p))
		for i := range lower {
			if lower[i]&^draws[i] != 0 {
				t.Fatalf("a slot that is on at a lower probability is off at %v", p)
			}
		}
		lower = draws
	}
	small, large := drawMany(7, 64, steps, everywhere(0.3)), drawMany(7, slots, steps, everywhere(0.3))
	for step := range steps {
		if !slices.Equal(small[step*64:][:64], large[step*slots:][:64]) {
			t.Fatal("further slots changed the first ones")
		}
	}
}

func TestGeneratorIsXoshiro(t *testing.T) {
	s := [4]uint64{1, 2, 3, 4}
	states, want := make([]state, 1), ^uint64(0)
	for i, v := range s {
		states[0][i][0] = v
	}
	for range planeCount { // the published form of the update
		want = bits.RotateLeft64(s[0]+s[3], 23) + s[0]
		shifted := s[1] << 17
		s[2] ^= s[0]
		s[3] ^= s[1]
		s[1] ^= s[2]
		s[0] ^= s[3]
		s[2] ^= shifted
		s[3] = bits.RotateLeft64(s[3], 45)
	}
	masks := newMasks(1)
	drawGo(states, everywhere(0.5).planes, slices.Repeat([]uint8{AllLanes}, blockSlots), masks, nil, nil, new(block))
	for slot, lanes := range masks[:8] {
		if lanes != uint8(want>>(8*slot)) {
			t.Fatalf("slot %d is %08b; at p = ½ the draws are the 16th output, %064b", slot, lanes, want)
		}
	}
}

// Stored results depend on this stream. It must never change.
func TestStreamIsFrozen(t *testing.T) {
	if got := crc32.ChecksumIEEE(drawMany(1, 128, 1000, everywhere(0.3))); got != 0xa6e544f8 {
		t.Errorf("the checksum is %#x", got)
	}
}

package kernel

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

func TestNodeKernelsGiveTheSameBits(t *testing.T) {
	for _, n := range awkwardSizes {
		sameBits(t, func() any {
			r := rand.New(rand.NewPCG(uint64(n), 3))
			var v [7][]Vec
			for i := range v {
				v[i] = randomVecs(r, n)
			}
			(&Diffusion{v[0], v[1], v[2], v[3], v[4], v[5]}).Step()
			Average(v[0], v[1], v[2])
			q := Quotients{v[0], v[1], v[2], v[3], v[4], v[5], v[6]}
			q.Terms(0.1, 0.3)
			q.XX[n/2][1], q.BB[0][2], q.BB[n-1][5], q.BB[n/2][6] = 0, 0, 0, -1
			moving, vanished := q.Update(0.4, 10, 20*float64(n))
			if vanished != 1<<2|1<<5 {
				t.Errorf("the lanes that vanished are %08b", vanished)
			}
			return []any{bitsOf(v[:]...), moving}
		})
	}
}

func TestLargeWorkIsSplitWithoutChangingABit(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	const nodes, slots = 10000, 3*partBlocks*blockSlots + 100
	r := rand.New(rand.NewPCG(1, 2))
	topology, x := newTopology(randomRows(r, nodes, slots), nil), randomVecs(r, nodes)
	if len(topology.parts) < 4 {
		t.Fatal("the product is not split")
	}
	var odds Odds
	p := odds.BySlot(slots)
	for slot := range p {
		p[slot] = r.Float64()
	}
	masks, want := newMasks(slots), newMasks(slots)
	allow := slices.Repeat([]uint8{AllLanes}, len(masks))
	split, whole, splitBursts, wholeBursts := NewGenerator(1), NewGenerator(1), NewBursts(2), NewBursts(2)
	splitBursts.SetLength(3)
	wholeBursts.SetLength(3)
	for range 3 {
		split.Draw(masks, allow, &odds, splitBursts)
		whole.prepare(len(want), &odds)
		wholeBursts.prepare(len(want))
		whole.drawBlocks(0, len(want)/blockSlots, want, allow, &odds, wholeBursts)
		wholeBursts.finish()
		got, product := make([]Vec, nodes), make([]Vec, nodes)
		topology.Mul(got, x, masks)
		mulGo(product, x, topology.code, want, nil)
		if !slices.Equal(masks, want) || !slices.Equal(got, product) {
			t.Fatal("the parts differ from the whole")
		}
	}
}

package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestBurstsAndOddsByBothGiveTheSameBits(t *testing.T) {
	for _, slots := range awkwardSizes {
		sameBits(t, func() (all []uint8) {
			r := rand.New(rand.NewPCG(uint64(slots), 4))
			masks, allow := newMasks(slots), newMasks(slots)
			for slot := range slots {
				allow[slot] = uint8(r.Uint32() | r.Uint32())
			}
			odds, g, bursts := everywhere(0.3), NewGenerator(5), NewBursts(6)
			bursts.SetLength(3)
			for step := range 500 {
				if step%10 == 9 {
					p := odds.ByBoth(r.IntN(Lanes), slots)
					for slot := range p {
						p[slot] = min(max(1.2*r.Float64()-0.1, 0), 1)
					}
				}
				g.Draw(masks, allow, odds, bursts)
				all = append(all, masks...)
			}
			return all
		})
	}
}

func TestSlicedDigitsAreTheSame(t *testing.T) {
	sameBits(t, func() []planes {
		r, planes, p := rand.New(rand.NewPCG(1, 2)), make([]planes, 3), make([]float64, 3*blockSlots)
		for _, lanes := range []uint8{AllLanes, 1, 0x80, 0x24} {
			for slot := range p {
				p[slot] = min(max(1.2*r.Float64()-0.1, 0), 1)
			}
			slice(planes, p, lanes)
		}
		return planes
	})
}

func TestDecayIsTheExponential(t *testing.T) {
	x := []float64{math.Inf(1), 0, 1e300}
	for v := 1e-9; v < 1000; v *= 1.1 {
		x = append(x, v)
	}
	sameBits(t, func() []float64 {
		got := make([]float64, len(x))
		if !Decay(got, x, 1.5, 0.7) || got[1] != 0.7 {
			t.Errorf("exp(0) is %v, or a valid number was refused", got[1]/0.7)
		}
		for i, v := range x {
			if want := 0.7 * math.Exp(-v/1.5); math.Abs(got[i]-want) > 1e-10*want+1e-300 {
				t.Errorf("%v gave %v, want %v", v, got[i], want)
			}
		}
		for _, bad := range []float64{-1, math.NaN()} {
			for at := range 20 {
				if Decay(make([]float64, len(x)+1), slices.Insert(slices.Clone(x), at, bad), 1, 1) {
					t.Errorf("%v was accepted", bad)
				}
			}
		}
		return got
	})
}

func TestNormalHasItsDistribution(t *testing.T) {
	const n = 4_000_000
	edges := []float64{-4.2, -tailStart, -3, -2, -1, -0.2, 0, 0.1, 0.5, 1.5, 2.5, 3.3, tailStart, 4}
	counts, normal := make([]int, len(edges)+1), NewNormal(1)
	for range n {
		bin, _ := slices.BinarySearch(edges, normal.Next())
		counts[bin]++
	}
	below := 0.0
	for bin, edge := range append(edges, math.Inf(1)) {
		p := math.Erfc(-edge/math.Sqrt2) / 2
		binomial(t, fmt.Sprint("up to ", edge), counts[bin], n, p-below)
		below = p
	}
	if z := theZiggurat(); math.Abs(z.x[layers-1]*(1-z.y[layers-1])/layerArea-1) > 1e-6 {
		t.Error("the top layer has another area")
	}
}

func TestMaxAndDegreesMatchTheirDefinitions(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, n := range awkwardSizes {
		rows, x, masks, weights := randomRows(r, n, 3*n), randomVecs(r, n), newMasks(3*n), make([]float64, 3*n)
		for slot := range weights {
			masks[slot], weights[slot] = uint8(r.Uint32()), 1+r.Float64()
			x[r.IntN(n)][r.IntN(Lanes)] = []float64{math.NaN(), 0, math.Copysign(0, -1)}[slot%3]
		}
		for _, topology := range []*Topology{newTopology(rows, nil), newTopology(rows, weights)} {
			top, degrees := slices.Clone(x), make([]Vec, n)
			for i, row := range rows {
				for _, arc := range row {
					for lane, v := range x[arc.From] {
						if masks[arc.Slot]>>lane&1 == 0 {
							continue
						}
						degrees[i][lane] += topology.Weight(arc.Slot)
						if v > top[i][lane] {
							top[i][lane] = v
						}
					}
				}
			}
			eachKernel(func(name string) {
				a, b := randomVecs(r, n), randomVecs(r, n)
				topology.Max(a, x, masks)
				topology.Degrees(b, masks)
				if !slices.Equal(bitsOf(a, b), bitsOf(top, degrees)) {
					t.Errorf("%s: wrong on %d nodes", name, n)
				}
			})
		}
	}
}

// collisions follows the definition, with the standard library's generator.
func collisions(random *rand.PCG, channels int, rows [][]Arc, masks, reach []uint8) {
	chosen := make([][Lanes]uint64, len(rows))
	for i := range len(rows) * Lanes {
		chosen[i/Lanes][i%Lanes] = random.Uint64() >> 16 * uint64(channels) >> 48
	}
	for i, row := range rows {
		for _, arc := range row {
			for lane, channel := range chosen[arc.From] {
				if channel == chosen[i][lane] || slices.ContainsFunc(row, func(other Arc) bool {
					return other != arc && reach[other.Slot]>>lane&1 != 0 && chosen[other.From][lane] == channel
				}) {
					masks[arc.Slot] &^= 1 << lane
				}
			}
		}
	}
}

func TestCollisionsMatchTheirDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, n := range awkwardSizes {
		rows, slots := randomRows(r, n, 1), uint32(0)
		if n == 255 { // so long a row makes several passes cheaper than pairs
			for from := range uint32(n - 1) {
				rows[0] = append(rows[0], Arc{From: from + 1}, Arc{From: from + 1})
			}
		}
		for _, row := range rows {
			for a := range row {
				row[a].Slot, slots = slots, slots+1
			}
		}
		reach := newMasks(int(slots))
		for slot := range slots {
			reach[slot] = uint8(r.Uint32() | r.Uint32())
		}
		for _, channels := range []int{2, 15, 32, 33, 65, 100, 385, 1 << 16} {
			random, want := rand.NewPCG(7, Derive(7, 0)), [2][]uint8{slices.Clone(reach), slices.Clone(reach)}
			for _, masks := range want {
				collisions(random, channels, rows, masks, reach)
			}
			eachKernel(func(name string) {
				air := NewAirwaves(7, channels)
				for _, want := range want {
					got := slices.Clone(reach)
					if air.Collide(newTopology(rows, nil), got, reach); !slices.Equal(got, want) {
						t.Errorf("%s: wrong on %d nodes and %d channels", name, n, channels)
					}
				}
			})
		}
	}
}

func TestRoundingGivesTheSameBits(t *testing.T) {
	for _, dropped := range []int{1, 20, 45, 52} {
		sameBits(t, func() []uint64 {
			r := rand.New(rand.NewPCG(1, 2))
			x, sent, lx := randomVecs(r, 9), make([]Vec, 9), randomVecs(r, 9)
			x[0] = Vec{math.Float64frombits(math.MaxUint64), math.Inf(-1), 0, math.MaxFloat64, 5e-324, 1.5, 2.5, -3}
			Round(sent, x, dropped)
			Correct(lx[1:], randomVecs(r, 8), x[1:], sent[1:])
			return bitsOf(sent, lx)
		})
	}
}

func TestDisturbTakesTheNumbersOfNext(t *testing.T) {
	got, bulk, single := make([]Vec, 5000), NewNormal(1), NewNormal(1)
	for range 2 {
		clear(got)
		bulk.Disturb(got, slices.Repeat([]Vec{Splat(4)}, len(got)), 0.25)
		for i := range len(got) * Lanes {
			if want := single.Next() / 2; got[i/Lanes][i%Lanes] != want {
				t.Fatalf("number %d is %v, want %v", i, got[i/Lanes][i%Lanes], want)
			}
		}
	}
}

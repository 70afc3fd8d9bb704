package kernel

import (
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
)

// eachKernel calls f with each kernel that this CPU has, the portable one first.
func eachKernel(f func(name string)) {
	defer func(was level) { active = was }(active)
	for active = range best() + 1 {
		f(Name())
	}
}

// sameBits fails unless f returns the same on every kernel.
func sameBits[T any](t *testing.T, f func() T) {
	t.Helper()
	var want T
	eachKernel(func(name string) {
		if got := f(); name == "portable" {
			want = got
		} else if !reflect.DeepEqual(got, want) {
			t.Errorf("%s differs from portable", name)
		}
	})
}

func bitsOf(vecs ...[]Vec) (out []uint64) {
	for _, v := range slices.Concat(vecs...) {
		for _, x := range v {
			out = append(out, math.Float64bits(x))
		}
	}
	return out
}

func randomVecs(r *rand.Rand, n int) []Vec {
	x := make([]Vec, n)
	for i := range x {
		for lane := range Lanes {
			x[i][lane] = r.NormFloat64()
		}
	}
	return x
}

// randomRows has very uneven rows, empty ones among them.
func randomRows(r *rand.Rand, nodes, slots int) [][]Arc {
	rows := make([][]Arc, nodes)
	for i := range rows {
		for range r.IntN(1 + r.IntN(30)) {
			if from := r.IntN(nodes); from != i {
				rows[i] = append(rows[i], Arc{From: uint32(from), Slot: uint32(r.IntN(slots))})
			}
		}
	}
	return rows
}

func newTopology(rows [][]Arc, weights []float64) *Topology {
	var t Topology
	slots := 0
	for _, arc := range slices.Concat(rows...) {
		slots = max(slots, int(arc.Slot)+1)
	}
	t.Reset(rows, slots)
	t.SetWeights(weights)
	return &t
}

var awkwardSizes = []int{1, 2, 3, 4, 5, 7, 63, 64, 65, 255, 257, 1001}

func TestProductMatchesItsDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, n := range awkwardSizes {
		rows, x, masks, weights := randomRows(r, n, 3*n), randomVecs(r, n), newMasks(3*n), make([]float64, 3*n)
		for slot := range weights {
			masks[slot], weights[slot] = uint8(r.Uint32()), 1+r.Float64()
		}
		for _, topology := range []*Topology{newTopology(rows, nil), newTopology(rows, weights)} {
			want := make([]Vec, n)
			for i, row := range rows {
				for _, arc := range row {
					for lane := range Lanes {
						if masks[arc.Slot]>>lane&1 != 0 {
							want[i][lane] += float64((x[i][lane] - x[arc.From][lane]) * topology.Weight(arc.Slot))
						}
					}
				}
			}
			eachKernel(func(name string) {
				got := randomVecs(r, n)
				if topology.Mul(got, x, masks); !slices.Equal(bitsOf(got), bitsOf(want)) {
					t.Errorf("%s: wrong product on %d nodes", name, n)
				}
			})
		}
	}
}

func TestVectorKernelsGiveTheSameBits(t *testing.T) {
	for _, n := range awkwardSizes {
		sameBits(t, func() any {
			r := rand.New(rand.NewPCG(uint64(n), 3))
			x, y, c, moved := randomVecs(r, n), randomVecs(r, n), randomVecs(r, 4), make([]uint8, n)
			p := Power{Estimate: c[0], Epsilon: c[1], PerNode: 1 / float64(n), MeanWeight: 0.3}
			p.Measure(x)
			p.Iterate(x, y, 0.7)
			Relax(x, y, &c[2], 0.8, moved)
			Relax(y, x, &c[3], 5, moved)
			Blend(x, y, &c[2], &c[3])
			return []any{bitsOf(x, y, []Vec{p.Sum, p.Square, p.Estimate, Dot(x, y)}), moved}
		})
	}
}

func TestDrawsGiveTheSameBits(t *testing.T) {
	for _, slots := range awkwardSizes {
		sameBits(t, func() (all []uint8) {
			r := rand.New(rand.NewPCG(uint64(slots), 4))
			masks, allow, p := newMasks(slots), newMasks(slots), make([]float64, slots)
			for slot := range slots {
				allow[slot], p[slot] = uint8(r.Uint32()|r.Uint32()), r.Float64()
			}
			var bySlot, byLane Odds
			copy(bySlot.BySlot(slots), p)
			byLane.SetByLane(&Vec{0, 1e-6, 0.1, 1.0 / 3, 0.5, 0.9, 1 - 1e-6, 1})
			g := NewGenerator(5)
			for range 2000 { // enough for dozens of ties in each block
				for _, odds := range []*Odds{&bySlot, &byLane} {
					g.Draw(masks, allow, odds, nil)
					all = append(all, masks...)
				}
			}
			return all
		})
	}
}

// The expectation comes from the operating system, not from the code under test.
func TestFastestKernelIsSelected(t *testing.T) {
	info, err := os.ReadFile("/proc/cpuinfo")
	if err != nil || os.Getenv(override) != "" || os.Getenv("GODEBUG") != "" {
		t.Skip("needs /proc/cpuinfo, and no override")
	}
	build, _ := debug.ReadBuildInfo()
	pure := slices.ContainsFunc(build.Settings, func(s debug.BuildSetting) bool {
		return s.Key == "-tags" && strings.Contains(s.Value, "purego")
	})
	flags, want := strings.Fields(string(info)), "portable"
	switch {
	case pure || runtime.GOARCH != "amd64":
	case slices.Contains(flags, "avx512f") && slices.Contains(flags, "avx512dq"):
		want = "avx512"
	case slices.Contains(flags, "avx2"):
		want = "avx2"
	}
	if Name() != want {
		t.Errorf("the kernel is %s, want %s", Name(), want)
	}
}

func TestOverride(t *testing.T) {
	if got, err := choose("AVX2", avx512); got != avx2 || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
	if got, err := choose("avx512", avx2); got != avx2 || err == nil || !strings.HasSuffix(err.Error(), "portable, avx2") {
		t.Errorf("a kernel that the CPU lacks gave %v, %v", got, err)
	}
}

func BenchmarkStep(b *testing.B) {
	const nodes, slots = 400, 3000
	r := rand.New(rand.NewPCG(1, 2))
	topology, x, lx := newTopology(randomRows(r, nodes, slots), nil), randomVecs(r, nodes), make([]Vec, nodes)
	masks, allow, g, p := newMasks(slots), slices.Repeat([]uint8{AllLanes}, len(newMasks(slots))), NewGenerator(1), Splat(0.8)
	var odds Odds
	odds.SetByLane(&p)
	eachKernel(func(name string) {
		b.Run(name+"/draw", func(b *testing.B) {
			for b.Loop() {
				g.Draw(masks, allow, &odds, nil)
			}
		})
		b.Run(name+"/product", func(b *testing.B) {
			for b.Loop() {
				topology.Mul(lx, x, masks)
			}
		})
	})
}

func newMasks(slots int) []uint8 { return ResetMasks(nil, slots) }

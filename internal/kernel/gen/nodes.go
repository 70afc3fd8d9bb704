package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// eachPart loops over the nodes of some slices, which lie side by side where the
// parameter slices points. The first has the number of nodes, which is above 0. The
// body gets a register's worth of lanes from each, and the index of that part.
func (s isa) eachPart(slices int, body func(at []operand.Mem, part int)) {
	fields, end, node := pointerParam("slices"), build.GP64(), build.GP64()
	bases := make([]operand.Mem, slices)
	for i := range bases {
		bases[i].Base = build.GP64()
		build.MOVQ(fields.Offset(i*sliceBytes), bases[i].Base)
	}
	build.MOVQ(fields.Offset(8), end)
	build.SHLQ(operand.U8(6), end) // vecBytes
	build.XORQ(node, node)
	build.Label("node")
	for part, offset := range s.parts() {
		at := make([]operand.Mem, slices)
		for i, base := range bases {
			at[i] = base.Idx(node, 1).Offset(offset)
		}
		body(at, part)
	}
	build.ADDQ(operand.U8(vecBytes), node)
	build.CMPQ(node, end)
	build.JCS(operand.LabelRef("node"))
}

func (s isa) diffuse() {
	s.function("diffuse", "func(slices *[][8]float64)")
	s.eachPart(6, func(at []operand.Mem, _ int) {
		x, lx, epsilon, growth, form, square := at[0], at[1], at[2], at[3], at[4], at[5]
		v, lv := s.load(x), s.load(lx)
		build.VMOVUPD(s.apply(build.VADDPD, form, s.apply(build.VMULPD, lv, v)), form)
		build.VMOVUPD(s.apply(build.VADDPD, square, s.apply(build.VMULPD, v, v)), square)
		build.VSUBPD(s.apply(build.VMULPD, epsilon, lv), v, v)
		build.VMOVUPD(s.apply(build.VMULPD, growth, v), x)
	})
	finish()
}

func (s isa) average() {
	s.function("average", "func(slices *[][8]float64)")
	one := s.constant(math.Float64bits(1))
	s.eachPart(3, func(at []operand.Mem, _ int) {
		x, lx, degree := at[0], at[1], at[2]
		change := s.apply(build.VDIVPD, s.apply(build.VADDPD, degree, one), s.load(lx))
		build.VMOVUPD(s.apply(build.VSUBPD, change, s.load(x)), x)
	})
	finish()
}

func (s isa) terms() {
	s.function("terms", "func(slices *[][8]float64, epsilonBar, epsilon float64)")
	epsilonBar, epsilon := s.floatParam("epsilonBar"), s.floatParam("epsilon")
	s.eachPart(6, func(at []operand.Mem, _ int) {
		x, lx, mean, xb, xx, bb := at[0], at[1], at[2], at[3], at[4], at[5]
		v := s.load(x)
		step := func(size reg.VecVirtual) reg.VecVirtual {
			return s.apply(build.VSUBPD, mean, s.apply(build.VSUBPD, s.apply(build.VMULPD, lx, size), v))
		}
		b, b2 := step(epsilonBar), step(epsilon)
		build.VMOVUPD(s.apply(build.VMULPD, b, v), xb)
		build.VMOVUPD(s.apply(build.VMULPD, v, v), xx)
		build.VMOVUPD(s.apply(build.VMULPD, b2, b2), bb)
		build.VMOVUPD(b2, x)
	})
	finish()
}

// update is AVX2 only: its divisions take as long in wider registers.
func update() {
	s := avx2
	s.function("update", "func(slices *[][8]float64, alpha, scale, delta float64) (moving, vanished uint8)")
	alpha, scale, delta := s.floatParam("alpha"), s.floatParam("scale"), s.floatParam("delta")
	one, magnitude, zero := s.constant(math.Float64bits(1)), s.constant(math.MaxInt64), s.zero()
	moving, vanished := [...]reg.VecVirtual{s.zero(), s.zero()}, [...]reg.VecVirtual{s.zero(), s.zero()}
	abs := func(v operand.Op) reg.VecVirtual { return s.apply(build.VANDPD, v, magnitude) }
	s.eachPart(7, func(at []operand.Mem, part int) {
		x, xb, xx, bb, estimate := at[0], at[3], at[4], at[5], at[6]
		z := s.load(estimate)
		change := s.apply(build.VSUBPD, s.apply(build.VDIVPD, xx, s.load(xb)), one)
		build.VMULPD(scale, change, change)
		build.VSUBPD(z, change, change)
		build.VMULPD(alpha, change, change)
		build.VORPD(s.compared(notAtMost, abs(change), s.apply(build.VMULPD, delta, abs(z))), moving[part], moving[part])
		build.VBLENDVPD(s.compared(equal, zero, xx), z, s.apply(build.VADDPD, change, z), z)
		build.VMOVUPD(z, estimate)

		norm := abs(bb)
		build.VORPD(s.compared(equal, zero, norm), vanished[part], vanished[part])
		build.VSQRTPD(norm, norm)
		build.VMOVUPD(s.apply(build.VDIVPD, norm, s.load(x)), x)
	})
	for i, halves := range [][2]reg.VecVirtual{moving, vanished} {
		low, high := build.GP32(), build.GP32()
		build.VMOVMSKPD(halves[0], low)
		build.VMOVMSKPD(halves[1], high)
		build.SHLL(operand.U8(4), high)
		build.ORL(high, low)
		build.Store(low.As8(), build.ReturnIndex(i))
	}
	finish()
}

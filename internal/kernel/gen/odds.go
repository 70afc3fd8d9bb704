package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// slice writes sliceGo. Every byte of the parameter lanes is the set of lanes.
func slice() {
	s := avx2
	s.function("slice", "func(planes *uint64, blocks int, p *float64, lanes uint64)")
	planes, blocks, p := pointerParam("planes"), intParam("blocks"), pointerParam("p")
	lanes, zero := s.floatParam("lanes"), s.zero()
	scale, lowBytes := s.constant(math.Float64bits(1<<planeCount)), s.constant(0x00ff00ff00ff00ff)

	build.Label("block")
	for _, first := range s.parts() { // a byte for each of 32 slots
		// Packing works within each half of a register, so the halves start 16 slots apart.
		whole := func(slot int) reg.VecVirtual {
			low, high := build.YMM(), build.XMM()
			build.VCVTTPD2DQY(s.apply(build.VMULPD, p.Offset(8*(first+slot)), scale), low.AsX())
			build.VCVTTPD2DQY(s.apply(build.VMULPD, p.Offset(8*(first+slot+16)), scale), high)
			build.VINSERTI128(operand.U8(1), high, low, low)
			return low
		}
		a := s.apply(build.VPACKUSDW, whole(4), whole(0)) // saturates at 2¹⁶ − 1
		b := s.apply(build.VPACKUSDW, whole(12), whole(8))
		low := s.apply(build.VPACKUSWB, s.apply(build.VANDPD, lowBytes, b), s.apply(build.VANDPD, lowBytes, a))
		high := s.apply(build.VPACKUSWB, s.apply(build.VPSRLW, operand.U8(8), b), s.apply(build.VPSRLW, operand.U8(8), a))
		for half, digits := range []reg.VecVirtual{low, high} {
			for d := 7; d >= 0; d-- {
				plane := planes.Offset((8*half+d)*vecBytes + first)
				set := s.apply(build.VANDPD, lanes, s.apply(build.VPCMPGTB, digits, zero))
				build.VMOVUPD(s.apply(build.VORPD, set, s.apply(build.VANDNPD, plane, lanes)), plane)
				build.VPADDB(digits, digits, digits)
			}
		}
	}
	advance(planes, planeCount*vecBytes)
	advance(p, 8*vecBytes)
	build.DECQ(blocks)
	build.JNZ(operand.LabelRef("block"))
	finish()
}

// The constants of kernel.Decay.
const (
	decayTerms    = 10
	decayWidth    = 16
	leastExponent = -1000
	rounder       = 3<<51 + 1023
)

// decay writes decayGo for a multiple of decayWidth numbers.
func decay() {
	s := avx2
	s.function("decay", "func(dst, x *float64, n int, terms *float64, rate, scale float64) bool")
	dst, x, n, terms := pointerParam("dst"), pointerParam("x"), intParam("n"), pointerParam("terms")
	least, round := s.constant(math.Float64bits(leastExponent)), s.constant(math.Float64bits(rounder))
	invalid := s.zero()

	build.Label("numbers")
	var fractions, sums [decayWidth / 4]reg.VecVirtual
	rate := s.floatParam("rate")
	for i := range sums {
		v := s.load(x.Offset(i * s.width))
		build.VORPD(s.compared(notAtLeast, v, s.zero()), invalid, invalid)
		t := s.apply(build.VMAXPD, least, s.apply(build.VMULPD, rate, v))
		shifted := s.apply(build.VADDPD, round, t)
		fractions[i], sums[i] = s.apply(build.VSUBPD, s.apply(build.VSUBPD, round, shifted), t), s.broadcast(terms)
		build.VMOVUPD(s.apply(build.VPSLLQ, operand.U8(52), shifted), dst.Offset(i*s.width))
	}
	for term := 1; term < decayTerms; term++ {
		c := s.broadcast(terms.Offset(8 * term))
		for i, sum := range sums {
			build.VMULPD(fractions[i], sum, sum)
			build.VADDPD(c, sum, sum)
		}
	}
	scale := s.floatParam("scale")
	for i, sum := range sums {
		build.VMULPD(dst.Offset(i*s.width), sum, sum)
		build.VMOVUPD(s.apply(build.VMULPD, scale, sum), dst.Offset(i*s.width))
	}
	advance(x, 8*decayWidth)
	advance(dst, 8*decayWidth)
	build.SUBQ(operand.U8(decayWidth), n)
	build.JNZ(operand.LabelRef("numbers"))

	valid := build.GP8()
	build.VTESTPD(invalid, invalid)
	build.SETEQ(valid)
	build.Store(valid, build.ReturnIndex(0))
	finish()
}

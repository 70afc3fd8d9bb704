package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// round writes roundGo. The parameter low has the digits that are dropped.
func round() {
	s := avx2
	s.function("round", "func(slices *[][8]float64, dropped, low uint64)")
	dropped, low, one := s.floatParam("dropped"), s.floatParam("low"), s.constant(1)
	half := s.apply(build.VPSRLQ, operand.U8(1), low)
	s.eachPart(2, func(at []operand.Mem, _ int) {
		dst, x := at[0], s.load(at[1])
		odd := s.apply(build.VANDPD, one, s.apply(build.VPSRLVQ, dropped, x))
		rounded := s.apply(build.VANDNPD, s.apply(build.VPADDQ, odd, s.apply(build.VPADDQ, half, x)), low)
		build.VBLENDVPD(s.compared(equal, x, x), rounded, x, rounded)
		build.VMOVUPD(rounded, dst)
	})
	finish()
}

func correct() {
	s := avx2
	s.function("correct", "func(slices *[][8]float64)")
	s.eachPart(4, func(at []operand.Mem, _ int) {
		lx, degree, x, sent := at[0], at[1], at[2], at[3]
		sum := s.load(lx)
		s.accumulate(sum, s.apply(build.VSUBPD, sent, s.load(x)), degree)
		build.VMOVUPD(sum, lx)
	})
	finish()
}

package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The offsets of kernel.Power's fields.
const (
	powerSum = iota * vecBytes
	powerSquare
	powerEstimate
	powerEpsilon
	powerPerNode
	powerMeanWeight = powerPerNode + 8
)

// eachNode loops over the parameters x and y, which hold n > 0 nodes. It visits
// the lanes that start at the given offset.
func eachNode(offset int, body func(x, y operand.Mem)) {
	x, y, n := pointerParam("x"), pointerParam("y"), intParam("n")
	label := fmt.Sprint("node", offset)
	build.Label(label)
	body(x.Offset(offset), y.Offset(offset))
	advance(x, vecBytes)
	advance(y, vecBytes)
	build.DECQ(n)
	build.JNZ(operand.LabelRef(label))
}

// accumulate adds a·b to sum.
func (s isa) accumulate(sum, a reg.VecVirtual, b operand.Op) {
	build.VADDPD(s.apply(build.VMULPD, b, a), sum, sum)
}

// iterate takes all lanes in one pass, so a large x is read once.
func (s isa) iterate() {
	s.function("iterate", "func(x, y *float64, n int, power *float64, alpha float64)")
	power := pointerParam("power")
	parts := make([]struct{ mean, scale, form, sum, square reg.VecVirtual }, len(s.parts()))
	for i, offset := range s.parts() {
		p, lanes := &parts[i], power.Offset(offset)
		p.mean = s.apply(build.VMULPD, s.broadcast(power.Offset(powerPerNode)), s.load(lanes.Offset(powerSum)))
		p.scale = s.load(lanes.Offset(powerSquare))
		build.VSQRTPD(p.scale, p.scale)
		build.VDIVPD(p.scale, s.constant(math.Float64bits(1)), p.scale)
		p.form, p.sum, p.square = s.zero(), s.zero(), s.zero()
	}
	eachNode(0, func(x, y operand.Mem) {
		for i, offset := range s.parts() {
			p := &parts[i]
			v, lv := s.load(x.Offset(offset)), s.load(y.Offset(offset))
			s.accumulate(p.form, v, lv)
			build.VSUBPD(s.apply(build.VMULPD, power.Offset(powerEpsilon+offset), lv), v, v)
			build.VSUBPD(p.mean, v, v)
			build.VMULPD(p.scale, v, v)
			build.VMOVUPD(v, x.Offset(offset))
			build.VADDPD(v, p.sum, p.sum)
			s.accumulate(p.square, v, v)
		}
	})
	for i, offset := range s.parts() {
		p, lanes := &parts[i], power.Offset(offset)
		oldSum, oldSquare := s.load(lanes.Offset(powerSum)), s.load(lanes.Offset(powerSquare))
		build.VMOVUPD(p.sum, lanes.Offset(powerSum))
		build.VMOVUPD(p.square, lanes.Offset(powerSquare))

		s.accumulate(p.form, s.apply(build.VMULPD, oldSum, oldSum), s.broadcast(power.Offset(powerMeanWeight)))
		quotient := s.apply(build.VDIVPD, oldSquare, p.form)
		estimate := s.load(lanes.Offset(powerEstimate))
		s.accumulate(estimate, s.floatParam("alpha"), s.apply(build.VSUBPD, estimate, quotient))
		build.VMOVUPD(estimate, lanes.Offset(powerEstimate))
	}
	finish()
}

func (s isa) relax() {
	s.function("relax", "func(x, y *float64, n int, step *float64, delta float64, moved *uint8)")
	delta, magnitude := s.floatParam("delta"), s.constant(math.MaxInt64)
	for _, offset := range s.parts() {
		step, moved := s.load(pointerParam("step").Offset(offset)), pointerParam("moved")
		eachNode(offset, func(x, y operand.Mem) {
			v, change := s.load(x), s.apply(build.VMULPD, y, step)
			build.VMOVUPD(s.apply(build.VSUBPD, change, v), x)
			limit := s.apply(build.VMULPD, s.apply(build.VANDPD, magnitude, v), delta)
			lanes := s.less(limit, s.apply(build.VANDPD, magnitude, change))
			if offset > 0 {
				build.SHLL(operand.U8(offset/8), lanes)
			}
			build.ORB(lanes.As8(), moved)
			advance(moved, 1)
		})
	}
	finish()
}

// less returns the set of lanes in which a < b.
func (s isa) less(a, b reg.VecVirtual) reg.GPVirtual {
	lanes := build.GP32()
	if s == avx512 {
		k := build.K()
		build.VCMPPD(operand.U8(lessThan), b, a, k)
		build.KMOVB(k, lanes)
	} else {
		build.VCMPPD(operand.U8(lessThan), b, a, a)
		build.VMOVMSKPD(a, lanes)
	}
	return lanes
}

func (s isa) blend() {
	s.function("blend", "func(x, y *float64, n int, a, b *float64)")
	for _, offset := range s.parts() {
		a, b := s.load(pointerParam("a").Offset(offset)), s.load(pointerParam("b").Offset(offset))
		eachNode(offset, func(x, y operand.Mem) {
			v := s.apply(build.VMULPD, x, a)
			s.accumulate(v, b, y)
			build.VMOVUPD(v, x)
		})
	}
	finish()
}

func (s isa) dot() {
	s.function("dot", "func(x, y *float64, n int, sum *float64)")
	for _, offset := range s.parts() {
		sum := s.zero()
		eachNode(offset, func(x, y operand.Mem) { s.accumulate(sum, s.load(x), y) })
		build.VMOVUPD(sum, pointerParam("sum").Offset(offset))
	}
	finish()
}

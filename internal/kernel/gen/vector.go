package main

import (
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

// eachNode loops over the parameters x and y, which hold n > 0 nodes. The body takes
// all lanes, so that a large x is read once and the sums of its parts overlap.
func eachNode(body func(x, y operand.Mem)) {
	x, y, n := pointerParam("x"), pointerParam("y"), intParam("n")
	build.Label("node0")
	body(x, y)
	advance(x, vecBytes)
	advance(y, vecBytes)
	build.DECQ(n)
	build.JNZ(operand.LabelRef("node0"))
}

// vecParam loads, by part, the lanes that a parameter points to.
func (s isa) vecParam(name string) (parts []reg.VecVirtual) {
	lanes := pointerParam(name)
	for _, offset := range s.parts() {
		parts = append(parts, s.load(lanes.Offset(offset)))
	}
	return parts
}

// accumulate adds a·b to sum.
func (s isa) accumulate(sum, a reg.VecVirtual, b operand.Op) {
	build.VADDPD(s.apply(build.VMULPD, b, a), sum, sum)
}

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
	eachNode(func(x, y operand.Mem) {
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
	step, moved := s.vecParam("step"), pointerParam("moved")
	eachNode(func(x, y operand.Mem) {
		var all reg.GPVirtual
		for part, offset := range s.parts() {
			v, change := s.load(x.Offset(offset)), s.apply(build.VMULPD, y.Offset(offset), step[part])
			build.VMOVUPD(s.apply(build.VSUBPD, change, v), x.Offset(offset))
			limit := s.apply(build.VMULPD, s.apply(build.VANDPD, magnitude, v), delta)
			lanes := s.less(limit, s.apply(build.VANDPD, magnitude, change))
			if part > 0 {
				build.SHLL(operand.U8(offset/8), lanes)
				build.ORL(all, lanes)
			}
			all = lanes
		}
		build.ORB(all.As8(), moved)
		advance(moved, 1)
	})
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
	a, b := s.vecParam("a"), s.vecParam("b")
	eachNode(func(x, y operand.Mem) {
		for part, offset := range s.parts() {
			v := s.apply(build.VMULPD, x.Offset(offset), a[part])
			s.accumulate(v, b[part], y.Offset(offset))
			build.VMOVUPD(v, x.Offset(offset))
		}
	})
	finish()
}

func (s isa) dot() {
	s.function("dot", "func(x, y *float64, n int, sum *float64)")
	var sums []reg.VecVirtual
	for range s.parts() {
		sums = append(sums, s.zero())
	}
	eachNode(func(x, y operand.Mem) {
		for part, offset := range s.parts() {
			s.accumulate(sums[part], s.load(x.Offset(offset)), y.Offset(offset))
		}
	})
	sum := pointerParam("sum")
	for part, offset := range s.parts() {
		build.VMOVUPD(sums[part], sum.Offset(offset))
	}
	finish()
}

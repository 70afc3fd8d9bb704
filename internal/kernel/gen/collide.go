package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	choiceBytes = 32 // a uint32 for each lane
	sliceBytes  = 24 // a slice's header
)

// oneHot turns each of the 32 channels from first on into a bit, and the others into 0.
// The parameter holds first in both of its halves.
func oneHot() {
	s := avx2
	s.function("oneHot", "func(taken, chosen *uint32, n int, first uint64)")
	taken, chosen, n := pointerParam("taken"), pointerParam("chosen"), intParam("n")
	first, one := s.floatParam("first"), s.constant(1<<32|1)
	build.Label("node")
	build.VMOVUPD(s.apply(build.VPSLLVD, s.apply(build.VPSUBD, first, s.load(chosen)), one), taken)
	advance(taken, choiceBytes)
	advance(chosen, choiceBytes)
	build.DECQ(n)
	build.JNZ(operand.LabelRef("node"))
	finish()
}

// collide writes collideGo for the channels of oneHot. A register holds the sets of
// channels that are taken once, or twice, in the eight lanes.
func collide() {
	s := avx2
	s.function("collide", "func(rows [][]struct{ From, Slot uint32 }, taken *uint32, masks, reach *uint8, expanded *uint32)")
	row := operand.Mem{Base: build.Load(build.Param("rows").Base(), build.GP64())}
	n := build.Load(build.Param("rows").Len(), build.GP64())
	own, taken := pointerParam("taken"), pointerParam("taken")
	masks, reach, expanded := pointerParam("masks"), pointerParam("reach"), pointerParam("expanded")
	zero := s.zero()

	build.Label("receiver")
	end, length := operand.Mem{Base: build.GP64()}, build.GP64()
	build.MOVQ(row, end.Base)
	build.MOVQ(row.Offset(8), length)
	build.LEAQ(end.Idx(length, arcBytes), end.Base)
	build.NEGQ(length)
	build.JZ(operand.LabelRef("next"))
	eachArc := func(label string, body func(channel operand.Mem, slot reg.GPVirtual)) {
		at := build.GP64()
		build.MOVQ(length, at)
		build.Label(label)
		from := word(end.Idx(at, arcBytes))
		build.SHLQ(operand.U8(5), from) // choiceBytes
		body(taken.Idx(from, 1), word(end.Idx(at, arcBytes).Offset(4)))
		build.INCQ(at)
		build.JNZ(operand.LabelRef(label))
	}
	once, twice := s.load(own), s.zero()
	eachArc("send", func(channel operand.Mem, slot reg.GPVirtual) {
		build.MOVBLZX(reach.Idx(slot, 1), slot.As32())
		build.SHLQ(operand.U8(5), slot) // choiceBytes
		sent := s.apply(build.VANDPD, expanded.Idx(slot, 1), s.load(channel))
		build.VPOR(s.apply(build.VANDPD, once, sent), twice, twice)
		build.VPOR(sent, once, once)
	})
	eachArc("receive", func(channel operand.Mem, slot reg.GPVirtual) {
		free := build.GP32()
		build.VMOVMSKPS(s.apply(build.VPCMPEQD, zero, s.apply(build.VANDPD, channel, twice)), free)
		build.ANDB(free.As8(), masks.Idx(slot, 1))
	})

	build.Label("next")
	advance(row, sliceBytes)
	advance(own, choiceBytes)
	build.DECQ(n)
	build.JNZ(operand.LabelRef("receiver"))
	finish()
}

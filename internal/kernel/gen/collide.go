package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	choiceBytes = 16 // a uint16 for each lane
	takenBytes  = 32 // a uint32 for each lane
	sliceBytes  = 24 // a slice's header
	pairsAtOnce = 4  // arcs that collidePairs compares with all the others
)

// oneHot turns each of the 32 channels from first on into a bit, and the others into 0.
// The parameter holds first in both of its halves.
func oneHot() {
	s := avx2
	s.function("oneHot", "func(taken *uint32, chosen *uint16, n int, first uint64)")
	taken, chosen, n := pointerParam("taken"), pointerParam("chosen"), intParam("n")
	first, one := s.floatParam("first"), s.constant(1<<32|1)
	build.Label("node")
	channel := s.register()
	build.VPMOVZXWD(chosen, channel)
	build.VMOVUPD(s.apply(build.VPSLLVD, s.apply(build.VPSUBD, first, channel), one), taken)
	advance(taken, takenBytes)
	advance(chosen, choiceBytes)
	build.DECQ(n)
	build.JNZ(operand.LabelRef("node"))
	finish()
}

// receiver is the row in hand.
type receiver struct {
	end    operand.Mem   // of its arcs
	length reg.GPVirtual // their number, negated
}

// eachReceiver loops over the nodes in the parameter order, in which the lengths of their
// rows are easy to predict. It skips empty rows.
func eachReceiver(body func(r receiver, node reg.GPVirtual)) {
	order := operand.Mem{Base: build.Load(build.Param("order").Base(), build.GP64())}
	n := build.Load(build.Param("order").Len(), build.GP64())
	build.Label("receiver")
	r, node, row := receiver{operand.Mem{Base: build.GP64()}, build.GP64()}, word(order), operand.Mem{Base: build.GP64()}
	build.IMUL3Q(operand.U32(sliceBytes), node, row.Base)
	build.ADDQ(intParam("rows"), row.Base)
	build.MOVQ(row, r.end.Base)
	build.MOVQ(row.Offset(8), r.length)
	build.LEAQ(r.end.Idx(r.length, arcBytes), r.end.Base)
	build.NEGQ(r.length)
	build.JZ(operand.LabelRef("next"))
	body(r, node)
	build.Label("next")
	advance(order, 4)
	build.DECQ(n)
	build.JNZ(operand.LabelRef("receiver"))
}

// eachArc counts at up from minus the number of arcs to −1.
func (r receiver) eachArc(label string, body func(at, from, slot reg.GPVirtual)) {
	at := build.GP64()
	build.MOVQ(r.length, at)
	build.Label(label)
	body(at, word(r.end.Idx(at, arcBytes)), word(r.end.Idx(at, arcBytes).Offset(4)))
	build.INCQ(at)
	build.JNZ(operand.LabelRef(label))
}

const collideParams = "order []uint32, rows *[]struct{ From, Slot uint32 }, masks, reach *uint8, expanded *uint64"

// collideSets writes collideGo for the channels of oneHot. A register holds the sets of
// channels that are taken once, or twice, in the eight lanes.
func collideSets() {
	s := avx2
	s.function("collideSets", "func("+collideParams+", taken *uint32)")
	taken := pointerParam("taken")
	masks, reach, expanded := pointerParam("masks"), pointerParam("reach"), pointerParam("expanded")
	zero := s.zero()
	channel := func(node reg.GPVirtual) operand.Mem {
		build.SHLQ(operand.U8(5), node) // takenBytes
		return taken.Idx(node, 1)
	}
	eachReceiver(func(r receiver, node reg.GPVirtual) {
		once, twice := s.load(channel(node)), s.zero()
		r.eachArc("send", func(_, from, slot reg.GPVirtual) {
			sent := s.register()
			build.MOVBLZX(reach.Idx(slot, 1), slot.As32())
			build.VPMOVSXBD(expanded.Idx(slot, 8), sent)
			build.VPAND(channel(from), sent, sent)
			build.VPOR(s.apply(build.VANDPD, once, sent), twice, twice)
			build.VPOR(sent, once, once)
		})
		r.eachArc("receive", func(_, from, slot reg.GPVirtual) {
			free := build.GP32()
			build.VMOVMSKPS(s.apply(build.VPCMPEQD, zero, s.apply(build.VANDPD, channel(from), twice)), free)
			build.ANDB(free.As8(), masks.Idx(slot, 1))
		})
	})
	finish()
}

// collidePairs writes collideGo for any number of channels, by comparing all that a
// receiver hears with each other. A node out of reach counts as on the receiver's own
// channel, which is lost anyway. Matches are counted in 16 bits.
//
// The parameters heard and free point to the ends of scratch for the longest row. There
// is room for pairsAtOnce more after them.
func collidePairs() {
	s := avx2
	s.function("collidePairs", "func("+collideParams+", chosen, heard *uint16, free *uint8)")
	heard, free := pointerParam("heard"), pointerParam("free")
	alone := s.constant(math.MaxUint64) // the sum of one match
	eachReceiver(func(r receiver, node reg.GPVirtual) {
		chosen, reach, expanded := pointerParam("chosen"), pointerParam("reach"), pointerParam("expanded")
		first, to, ownChannel := build.GP64(), operand.Mem{Base: build.GP64()}, s.register()
		build.IMUL3Q(operand.U32(choiceBytes), r.length, first)
		build.LEAQ(heard.Idx(first, 1), to.Base)
		choice := func(node reg.GPVirtual) operand.Mem {
			build.ADDQ(node, node) // with the scale, choiceBytes
			return chosen.Idx(node, 8)
		}
		build.VBROADCASTI128(choice(node), ownChannel)
		r.eachArc("hear", func(_, from, slot reg.GPVirtual) {
			channel := build.XMM()
			build.MOVBLZX(reach.Idx(slot, 1), slot.As32())
			build.VPMOVSXBW(expanded.Idx(slot, 8), channel)
			build.VPBLENDVB(channel, choice(from), ownChannel.AsX(), channel)
			build.VMOVUPD(channel, to)
			advance(to, choiceBytes)
		})

		at, other := build.GP64(), build.GP64()
		build.MOVQ(r.length, at)
		build.LEAQ(heard.Idx(first, 1), to.Base)
		build.Label("group")
		channels := [...]reg.VecVirtual{s.load(to), s.load(to.Offset(s.width))}
		matches := [...]reg.VecVirtual{s.apply(build.VPCMPEQW, ownChannel, channels[0]), s.apply(build.VPCMPEQW, ownChannel, channels[1])}
		build.MOVQ(first, other)
		build.Label("other")
		channel := s.register()
		build.VBROADCASTI128(heard.Idx(other, 1), channel)
		for i, sum := range matches {
			build.VPADDW(s.apply(build.VPCMPEQW, channel, channels[i]), sum, sum)
		}
		build.ADDQ(operand.U8(choiceBytes), other)
		build.JNZ(operand.LabelRef("other"))
		sets, bytes := build.GP32(), s.apply(build.VPACKSSWB, matches[1], matches[0])
		build.VPERMQ(operand.U8(0b11_01_10_00), bytes, bytes) // packing works within each half
		build.VPMOVMSKB(s.apply(build.VPCMPEQB, alone, bytes), sets)
		build.MOVL(sets, free.Idx(at, 1))
		advance(to, pairsAtOnce*choiceBytes)
		build.ADDQ(operand.U8(pairsAtOnce), at)
		build.JLT(operand.LabelRef("group"))

		masks := pointerParam("masks")
		r.eachArc("receive", func(at, set, slot reg.GPVirtual) {
			build.MOVBLZX(free.Idx(at, 1), set.As32())
			build.ANDB(set.As8(), masks.Idx(slot, 1))
		})
	})
	finish()
}

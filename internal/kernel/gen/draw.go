package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const planeCount = 16

// Truth tables for VPTERNLOGQ.
const (
	xor3     = 0x96 // a ^ b ^ c
	majority = 0xe8
	andXor   = 0x60 // destination & (b ^ c)
)

// comparison is one register's worth of generators, and of what they decided.
type comparison struct {
	state    [4]reg.VecVirtual
	on, tied reg.VecVirtual
}

// draw writes drawGo without a memory, or with one.
func (s isa) draw(remember bool) {
	const params = "states *uint64, blocks int, planes *uint64, stride int, allow, masks *uint8, ties *uint64"
	var held, keep operand.Mem
	if remember {
		s.function("drawHeld", "func("+params+", held, keep *uint8) int")
		held, keep = pointerParam("held"), pointerParam("keep")
	} else {
		s.function("draw", "func("+params+") int")
	}
	states, planes := pointerParam("states"), pointerParam("planes")
	allow, masks, ties := pointerParam("allow"), pointerParam("masks"), pointerParam("ties")
	blocks, stride, done := intParam("blocks"), intParam("stride"), build.GP64()
	build.XORQ(done, done)

	build.Label("block")
	parts := make([]comparison, len(s.parts()))
	for p, offset := range s.parts() {
		for i := range parts[p].state {
			parts[p].state[i] = s.load(states.Offset(i*vecBytes + offset))
		}
		parts[p].on, parts[p].tied = s.zero(), s.load(allow.Offset(offset))
	}
	for d := range planeCount {
		build.Comment(fmt.Sprintf("digit %d", d))
		for p, offset := range s.parts() {
			random := s.xoshiro(parts[p].state)
			if remember {
				s.recall(random, held.Offset(d*vecBytes+offset), keep.Offset(offset))
			}
			s.compare(&parts[p], random, planes.Offset(d*vecBytes+offset))
		}
	}
	for p, offset := range s.parts() {
		for i, v := range parts[p].state {
			build.VMOVUPD(v, states.Offset(i*vecBytes+offset))
		}
		build.VMOVUPD(s.apply(build.VANDPD, allow.Offset(offset), parts[p].on), masks.Offset(offset))
		build.VMOVUPD(parts[p].tied, ties.Offset(offset))
	}
	s.testTies(parts)
	build.JNZ(operand.LabelRef("done"))
	advance(states, 4*vecBytes)
	advance(allow, vecBytes)
	advance(masks, vecBytes)
	if remember {
		advance(held, planeCount*vecBytes)
		advance(keep, vecBytes)
	}
	build.ADDQ(stride, planes.Base)
	build.INCQ(done)
	build.CMPQ(done, blocks)
	build.JLT(operand.LabelRef("block"))

	build.Label("done")
	build.Store(done, build.ReturnIndex(0))
	finish()
}

// xoshiro advances the generators and returns their output.
func (s isa) xoshiro(state [4]reg.VecVirtual) reg.VecVirtual {
	s0, s1, s2, s3 := state[0], state[1], state[2], state[3]
	out := s.apply(build.VPADDQ, s3, s0)
	s.rotate(out, 23)
	build.VPADDQ(s0, out, out)

	shifted := s.apply(build.VPSLLQ, operand.U8(17), s1)
	if s == avx512 {
		build.VPXORQ(s1, s3, s3)
		build.VPTERNLOGQ(operand.U8(xor3), s0, s2, s1)
		build.VPTERNLOGQ(operand.U8(xor3), s0, shifted, s2)
		build.VPXORQ(s3, s0, s0)
	} else {
		build.VPXOR(s0, s2, s2)
		build.VPXOR(s1, s3, s3)
		build.VPXOR(s2, s1, s1)
		build.VPXOR(s3, s0, s0)
		build.VPXOR(shifted, s2, s2)
	}
	s.rotate(s3, 45)
	return out
}

func (s isa) rotate(v reg.VecVirtual, bits int) {
	if s == avx512 {
		build.VPROLQ(operand.U8(bits), v, v)
		return
	}
	high := s.apply(build.VPSLLQ, operand.U8(bits), v)
	build.VPSRLQ(operand.U8(64-bits), v, v)
	build.VPOR(high, v, v)
}

// recall replaces the bits in keep by the held ones, and holds the result.
func (s isa) recall(random reg.VecVirtual, held, keep operand.Mem) {
	change := s.apply(build.VXORPD, held, random)
	build.VPAND(keep, change, change)
	build.VPXOR(change, random, random)
	build.VMOVUPD(random, held)
}

// compare takes one more digit into c.
func (s isa) compare(c *comparison, random reg.VecVirtual, plane operand.Mem) {
	digit := s.load(plane)
	if s == avx512 {
		build.VPTERNLOGQ(operand.U8(majority), digit, random, c.on)
		build.VPTERNLOGQ(operand.U8(andXor), digit, random, c.tied)
		return
	}
	equal := s.register()
	build.VPXOR(digit, random, equal)
	build.VPAND(digit, random, random)
	build.VPAND(equal, c.tied, c.tied)
	build.VPAND(equal, c.on, c.on)
	build.VPOR(random, c.on, c.on)
}

// testTies clears the zero flag if any draw is tied.
func (s isa) testTies(parts []comparison) {
	tied := parts[0].tied
	if s == avx512 {
		words := build.K()
		build.VPTESTMQ(tied, tied, words)
		build.KORTESTB(words, words)
		return
	}
	build.VPOR(parts[1].tied, tied, tied)
	build.VPTEST(tied, tied)
}

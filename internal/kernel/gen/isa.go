package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vecBytes is the size of eight lanes.
const vecBytes = 64

// isa is an instruction set. Operands are in Go's order: the destination comes
// last, and VSUBPD(b, a, d) is d = a − b.
type isa struct {
	name  string
	width int // bytes in a register
}

var (
	avx512 = isa{"AVX512", 64}
	avx2   = isa{"AVX2", 32}
)

// parts returns the offsets of the registers that make up eight lanes.
func (s isa) parts() []int {
	if s == avx512 {
		return []int{0}
	}
	return []int{0, 32}
}

// function starts the twin of the Go function name+"Go".
func (s isa) function(name, signature string) {
	build.TEXT(name+s.name, build.NOSPLIT, signature)
	build.Pragma("noescape")
}

func finish() {
	build.VZEROUPPER()
	build.RET()
}

func (s isa) register() reg.VecVirtual {
	if s == avx512 {
		return build.ZMM()
	}
	return build.YMM()
}

// apply returns a new register with the result of a two-operand instruction.
func (s isa) apply(instruction func(...operand.Op), b, a operand.Op) reg.VecVirtual {
	result := s.register()
	instruction(b, a, result)
	return result
}

func (s isa) load(m operand.Mem) reg.VecVirtual {
	v := s.register()
	build.VMOVUPD(m, v)
	return v
}

func (s isa) broadcast(from operand.Op) reg.VecVirtual {
	v := s.register()
	build.VBROADCASTSD(from, v)
	return v
}

// constant returns a register with the given bits in every lane.
func (s isa) constant(bits uint64) reg.VecVirtual {
	word, low := build.GP64(), build.XMM()
	build.MOVQ(operand.U64(bits), word)
	build.VMOVQ(word, low)
	return s.broadcast(low)
}

func (s isa) zero() reg.VecVirtual {
	v := s.register()
	build.VXORPD(v, v, v)
	return v
}

func intParam(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func pointerParam(name string) operand.Mem { return operand.Mem{Base: intParam(name)} }

func (s isa) floatParam(name string) reg.VecVirtual {
	address, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return s.broadcast(address.Addr)
}

func advance(m operand.Mem, bytes int) { build.ADDQ(operand.U32(bytes), m.Base) }

// Predicates of VCMPPD, all quiet. Those with "not" hold for NaN.
const (
	equal      = 0x00
	lessThan   = 0x11
	notAtMost  = 0x16
	notAtLeast = 0x19
)

// compared returns all ones in the lanes in which a stands in that relation to b. It is AVX2 only.
func (s isa) compared(predicate uint8, a reg.VecVirtual, b operand.Op) reg.VecVirtual {
	lanes := s.register()
	build.VCMPPD(operand.U8(predicate), b, a, lanes)
	return lanes
}

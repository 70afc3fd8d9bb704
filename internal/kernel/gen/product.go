package main

import (
	"fmt"
	"math"
	"sync"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of kernel.Topology's code.
const (
	groupRows   = 4
	arcBytes    = 8
	headerBytes = 4 * (1 + groupRows)
)

// reduction is what a node makes of its arcs. Its value is the function's name.
type reduction string

const (
	differences reduction = "mul"
	maxima      reduction = "largest" // AVX2 only
	weightSums  reduction = "degrees" // AVX2 only
)

// product holds the registers of a pass over the arcs.
type product struct {
	isa
	reduction                        reduction
	one                              reg.VecVirtual
	weighted                         bool
	dst, x, masks, weights, expanded operand.Mem
	spreaders                        []reg.VecVirtual // by part; AVX2 only
	group                            operand.Mem      // the header of the current group
	groupEnd                         reg.Register
}

// row is a node's own value and its running sum, in one or two registers.
type row struct {
	node     reg.GPVirtual
	own, sum []reg.VecVirtual
}

func (s isa) overArcs(r reduction, weighted bool) {
	name := string(r)
	if weighted {
		name += "Weighted"
	}
	s.function(name, "func(dst, x *float64, code []uint32, masks *uint8, weights *float64, expanded *uint64)")
	p := product{isa: s, reduction: r, weighted: weighted, groupEnd: build.GP64()}
	p.dst, p.x, p.masks = pointerParam("dst"), pointerParam("x"), pointerParam("masks")
	if weighted {
		p.weights = pointerParam("weights")
	}
	if r == weightSums && !weighted {
		p.one = s.constant(math.Float64bits(1))
	}
	if s == avx2 {
		p.expanded = pointerParam("expanded")
		for _, offset := range s.parts() {
			p.spreaders = append(p.spreaders, s.load(spreaders().Offset(offset)))
		}
	}
	p.group = operand.Mem{Base: build.Load(build.Param("code").Base(), build.GP64())}
	end := build.Load(build.Param("code").Len(), build.GP64())
	build.LEAQ(p.group.Idx(end, 4), end)

	build.Label("group")
	length := word(p.group)
	build.SHLQ(operand.U8(5), length) // groupRows·arcBytes
	build.LEAQ(p.group.Offset(headerBytes).Idx(length, 1), p.groupEnd)
	together := groupRows / len(s.parts()) // AVX2 has registers for two rows
	for first := 0; first < groupRows; first += together {
		p.rows(first, together)
	}
	build.MOVQ(p.groupEnd, p.group.Base)
	build.CMPQ(p.group.Base, end)
	build.JCS(operand.LabelRef("group"))
	finish()
}

// word loads a uint32.
func word(m operand.Mem) reg.GPVirtual {
	r := build.GP64()
	build.MOVL(m, r.As32())
	return r
}

// spreaders is the operand of VPSHUFB that fills lane r with byte r.
var spreaders = sync.OnceValue(func() operand.Mem {
	table := build.GLOBL("spreaders", build.RODATA|build.NOPTR)
	for lane := range vecBytes / 8 {
		build.DATA(8*lane, operand.U64(lane*0x0101010101010101))
	}
	return table
})

// expand returns a function that gives a part with all ones in a set of lanes. Loads limit
// a pass, so this takes one, from a table that leaves the cache to the nodes.
func (p *product) expand(set reg.Register) func(part int) reg.VecVirtual {
	bytes := p.broadcast(p.expanded.Idx(set, 8))
	return func(part int) reg.VecVirtual { return p.apply(build.VPSHUFB, p.spreaders[part], bytes) }
}

// ends loads the two words of an arc, under AVX2 both at once.
func (s isa) ends(arc operand.Mem) (from, slot reg.GPVirtual) {
	if s == avx512 {
		return word(arc), word(arc.Offset(4))
	}
	from, slot = build.GP64(), build.GP64()
	build.MOVQ(arc, slot)
	build.MOVL(slot.As32(), from.As32())
	build.SHRQ(operand.U8(32), slot)
	return from, slot
}

// rows sums some rows of the current group.
func (p *product) rows(first, count int) {
	rows := make([]row, count)
	for r := range rows {
		node := word(p.group.Offset(4 * (1 + first + r)))
		rows[r].node = node
		for _, offset := range p.parts() {
			own := p.x.Idx(node, 1).Offset(offset)
			if p.reduction == differences {
				rows[r].own = append(rows[r].own, p.load(own))
			}
			if p.reduction == maxima {
				rows[r].sum = append(rows[r].sum, p.load(own))
			} else {
				rows[r].sum = append(rows[r].sum, p.zero())
			}
		}
	}
	loop, done := fmt.Sprint("arcs", first), fmt.Sprint("store", first)
	arcs := operand.Mem{Base: build.GP64()}
	build.LEAQ(p.group.Offset(headerBytes), arcs.Base)
	build.CMPQ(arcs.Base, p.groupEnd)
	build.JCC(operand.LabelRef(done))

	build.Label(loop)
	for r := range rows {
		switch arc := arcs.Offset((first + r) * arcBytes); p.reduction {
		case differences:
			p.arc(rows[r], arc)
		case maxima:
			p.raise(rows[r], arc)
		case weightSums:
			p.count(rows[r], arc)
		}
	}
	advance(arcs, groupRows*arcBytes)
	build.CMPQ(arcs.Base, p.groupEnd)
	build.JCS(operand.LabelRef(loop))

	build.Label(done)
	for r := range rows {
		node := word(p.group.Offset(4 * (1 + first + r)))
		for part, offset := range p.parts() {
			build.VMOVUPD(rows[r].sum[part], p.dst.Idx(node, 1).Offset(offset))
		}
	}
}

// arc adds one neighbour's difference to a row, in the lanes where it is on.
func (p *product) arc(r row, arc operand.Mem) {
	other, slot := p.ends(arc)
	differences := make([]reg.VecVirtual, len(r.own))
	for part, offset := range p.parts() {
		differences[part] = p.apply(build.VSUBPD, p.x.Idx(other, 1).Offset(offset), r.own[part])
	}
	if p.weighted {
		weight := p.broadcast(p.weights.Idx(slot, 8))
		for _, d := range differences {
			build.VMULPD(weight, d, d)
		}
	}
	if p.isa == avx512 {
		on := build.K()
		build.KMOVB(p.masks.Idx(slot, 1), on)
		build.VADDPD(differences[0], r.sum[0], on, r.sum[0])
		return
	}
	build.MOVBLZX(p.masks.Idx(slot, 1), slot.As32())
	on := p.expand(slot)
	for part, d := range differences {
		build.VANDPD(on(part), d, d)
		build.VADDPD(d, r.sum[part], r.sum[part])
	}
}

// raise takes one neighbour into a row's maximum. In the lanes where it is off it
// becomes NaN, for which VMAXPD returns its other operand.
func (p *product) raise(r row, arc operand.Mem) {
	other, off := p.ends(arc)
	build.MOVBLZX(p.masks.Idx(off, 1), off.As32())
	build.XORL(operand.U32(0xff), off.As32())
	lanes := p.expand(off)
	for part, offset := range p.parts() {
		v := p.apply(build.VORPD, p.x.Idx(other, 1).Offset(offset), lanes(part))
		build.VMAXPD(r.sum[part], v, r.sum[part])
	}
}

// count adds an arc's weight to a row, unless the arc is padding.
func (p *product) count(r row, arc operand.Mem) {
	slot, on := word(arc.Offset(4)), build.GP64()
	weight := p.one
	if p.weighted {
		weight = p.broadcast(p.weights.Idx(slot, 8))
	}
	build.MOVBLZX(p.masks.Idx(slot, 1), on.As32())
	build.CMPL(arc, r.node.As32())
	build.CMOVQEQ(p.x.Base, on) // x is nil
	lanes := p.expand(on)
	for part := range p.parts() {
		build.VADDPD(p.apply(build.VANDPD, lanes(part), weight), r.sum[part], r.sum[part])
	}
}

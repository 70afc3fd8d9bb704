package kernel

import (
	"math"

	"github.com/fiedler/fiedler/internal/parallel"
)

// expanded maps a set of lanes to all ones in those lanes.
var expanded = func() (table [1 << Lanes][Lanes]uint64) {
	for set := range table {
		for lane := range Lanes {
			table[set][lane] = -uint64(set >> lane & 1)
		}
	}
	return table
}()

// pass is one visit of all arcs, in which each node reduces its own to one value.
type pass struct {
	reduction reduction
	dst, x    []Vec
	masks     []uint8
	weights   []float64
}

type reduction int

const (
	differences reduction = iota
	maxima
	weightSums
)

func (p *pass) over(code []uint32) {
	switch p.reduction {
	case differences:
		mul(p.dst, p.x, code, p.masks, p.weights)
	case maxima:
		largest(p.dst, p.x, code, p.masks)
	case weightSums:
		degrees(p.dst, code, p.masks, p.weights)
	}
}

// run shares a large pass with idle cores. A row is never split, so they change no bit.
func (t *Topology) run(p *pass) {
	if len(t.parts) == 2 {
		p.over(t.code)
		return
	}
	if t.passPart == nil {
		t.passPart = func(part int) { t.job.over(t.code[t.parts[part]:t.parts[part+1]]) }
	}
	t.job = *p
	parallel.Run(len(t.parts)-1, t.passPart)
}

// Mul sets dst to L·x, where L has the arcs that are on in masks:
//
//	dstᵢ = Σⱼ wᵢⱼ (xᵢ − xⱼ).
//
// dst and x must not overlap.
func (t *Topology) Mul(dst, x []Vec, masks []uint8) {
	n := len(t.rows)
	if len(t.parts) == 2 { // on 20 nodes, the way through run would show
		mul(dst[:n], x[:n], t.code, masks[:t.slots], t.weights)
		return
	}
	t.run(&pass{differences, dst[:n], x[:n], masks[:t.slots], t.weights})
}

func mulGo(dst, x []Vec, code []uint32, masks []uint8, weights []float64) {
	for len(code) > 0 {
		var nodes, arcs []uint32
		nodes, arcs, code = nextGroup(code)
		for r, node := range nodes {
			own := &x[node/vecBytes]
			var s0, s1, s2, s3, s4, s5, s6, s7 float64 // an array would not stay in registers
			for a := 2 * r; a+1 < len(arcs); a += 2 * groupRows {
				other, on, w := &x[arcs[a]/vecBytes], &expanded[masks[arcs[a+1]]], 1.0
				if weights != nil {
					w = weights[arcs[a+1]]
				}
				s0 += keep((own[0]-other[0])*w, on[0])
				s1 += keep((own[1]-other[1])*w, on[1])
				s2 += keep((own[2]-other[2])*w, on[2])
				s3 += keep((own[3]-other[3])*w, on[3])
				s4 += keep((own[4]-other[4])*w, on[4])
				s5 += keep((own[5]-other[5])*w, on[5])
				s6 += keep((own[6]-other[6])*w, on[6])
				s7 += keep((own[7]-other[7])*w, on[7])
			}
			dst[node/vecBytes] = Vec{s0, s1, s2, s3, s4, s5, s6, s7}
		}
	}
}

// nextGroup takes the first group off the code.
func nextGroup(code []uint32) (nodes, arcs, rest []uint32) {
	end := 1 + groupRows + 2*groupRows*int(code[0])
	return code[1 : 1+groupRows], code[1+groupRows : end], code[end:]
}

// Max sets dstᵢ to the largest of xᵢ and the xⱼ whose arcs are on. dst and x must not overlap.
func (t *Topology) Max(dst, x []Vec, masks []uint8) {
	n := len(t.rows)
	t.run(&pass{maxima, dst[:n], x[:n], masks[:t.slots], nil})
}

func largestGo(dst, x []Vec, code []uint32, masks []uint8) {
	for len(code) > 0 {
		var nodes, arcs []uint32
		nodes, arcs, code = nextGroup(code)
		for r, node := range nodes {
			top := x[node/vecBytes]
			for a := 2 * r; a+1 < len(arcs); a += 2 * groupRows {
				for lane, v := range &x[arcs[a]/vecBytes] {
					if v > top[lane] && masks[arcs[a+1]]>>lane&1 != 0 {
						top[lane] = v
					}
				}
			}
			dst[node/vecBytes] = top
		}
	}
}

// Degrees sets dstᵢ to the sum of the weights of node i's arcs that are on.
func (t *Topology) Degrees(dst []Vec, masks []uint8) { t.Sums(dst, masks, t.weights) }

// Sums is Degrees with other weights: by slot, or nil if all are 1.
func (t *Topology) Sums(dst []Vec, masks []uint8, weights []float64) {
	if weights != nil {
		weights = weights[:t.slots]
	}
	t.run(&pass{weightSums, dst[:len(t.rows)], nil, masks[:t.slots], weights})
}

func degreesGo(dst []Vec, code []uint32, masks []uint8, weights []float64) {
	for len(code) > 0 {
		var nodes, arcs []uint32
		nodes, arcs, code = nextGroup(code)
		for r, node := range nodes {
			var sum Vec
			for a := 2 * r; a+1 < len(arcs) && arcs[a] != node; a += 2 * groupRows {
				w := 1.0
				if weights != nil {
					w = weights[arcs[a+1]]
				}
				for lane, on := range &expanded[masks[arcs[a+1]]] {
					sum[lane] += keep(w, on)
				}
			}
			dst[node/vecBytes] = sum
		}
	}
}

// keep returns x or zero without a branch, which random links would mispredict.
func keep(x float64, on uint64) float64 { return math.Float64frombits(math.Float64bits(x) & on) }

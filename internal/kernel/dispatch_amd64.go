//go:build !purego

package kernel

import (
	"math"

	"golang.org/x/sys/cpu"
)

// laneBytes maps a set of lanes to a byte of all ones for each.
var laneBytes = func() (table [1 << Lanes]uint64) {
	for set := range table {
		for lane, on := range expanded[set] {
			table[set] |= on & 0xff << (8 * lane)
		}
	}
	return table
}()

func best() level {
	switch {
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ:
		return avx512
	case cpu.X86.HasAVX2:
		return avx2
	default:
		return portable
	}
}

func draw(states []state, thresholds []planes, allow, masks, held, keep []uint8, ties *block) int {
	stride := 0
	if len(thresholds) > 1 {
		stride = planeCount * blockSlots
	}
	switch {
	case active == portable:
		return drawGo(states, thresholds, allow, masks, held, keep, ties)
	case held != nil:
		return drawHeldAVX2(&states[0][0][0], len(states), &thresholds[0][0][0], stride, &allow[0], &masks[0], &ties[0], &held[0], &keep[0])
	case active == avx512:
		return drawAVX512(&states[0][0][0], len(states), &thresholds[0][0][0], stride, &allow[0], &masks[0], &ties[0])
	default:
		return drawAVX2(&states[0][0][0], len(states), &thresholds[0][0][0], stride, &allow[0], &masks[0], &ties[0])
	}
}

func mul(dst, x []Vec, code []uint32, masks []uint8, weights []float64) {
	switch {
	case active == portable:
		mulGo(dst, x, code, masks, weights)
	case active == avx512 && weights == nil:
		mulAVX512(&dst[0][0], &x[0][0], code, &masks[0], nil, nil)
	case active == avx512:
		mulWeightedAVX512(&dst[0][0], &x[0][0], code, &masks[0], &weights[0], nil)
	case weights == nil:
		mulAVX2(&dst[0][0], &x[0][0], code, &masks[0], nil, &laneBytes[0])
	default:
		mulWeightedAVX2(&dst[0][0], &x[0][0], code, &masks[0], &weights[0], &laneBytes[0])
	}
}

func iterate(x, lx []Vec, p *Power, alpha float64) {
	switch active {
	case avx512:
		iterateAVX512(&x[0][0], &lx[0][0], len(x), &p.Sum[0], alpha)
	case avx2:
		iterateAVX2(&x[0][0], &lx[0][0], len(x), &p.Sum[0], alpha)
	default:
		iterateGo(x, lx, p, alpha)
	}
}

func relax(x, lx []Vec, step *Vec, delta float64, moved []uint8) {
	switch active {
	case avx512:
		relaxAVX512(&x[0][0], &lx[0][0], len(x), &step[0], delta, &moved[0])
	case avx2:
		relaxAVX2(&x[0][0], &lx[0][0], len(x), &step[0], delta, &moved[0])
	default:
		relaxGo(x, lx, step, delta, moved)
	}
}

func blend(x, y []Vec, a, b *Vec) {
	switch active {
	case avx512:
		blendAVX512(&x[0][0], &y[0][0], len(x), &a[0], &b[0])
	case avx2:
		blendAVX2(&x[0][0], &y[0][0], len(x), &a[0], &b[0])
	default:
		blendGo(x, y, a, b)
	}
}

func dot(x, y []Vec, sum *Vec) {
	switch active {
	case avx512:
		dotAVX512(&x[0][0], &y[0][0], len(x), &sum[0])
	case avx2:
		dotAVX2(&x[0][0], &y[0][0], len(x), &sum[0])
	default:
		dotGo(x, y, sum)
	}
}

func slice(planes []planes, p []float64, lanes uint8) {
	if active == portable {
		sliceGo(planes, p, lanes)
		return
	}
	sliceAVX2(&planes[0][0][0], len(planes), &p[0], lowBits*uint64(lanes))
}

func decay(dst, x []float64, rate, scale float64) bool {
	whole := len(x) &^ (decayWidth - 1)
	if active == portable || whole == 0 {
		return decayGo(dst, x, rate, scale)
	}
	valid := decayAVX2(&dst[0], &x[0], whole, &decayTerms[0], rate, scale)
	return decayGo(dst[whole:], x[whole:], rate, scale) && valid
}

// decayWidth is how many numbers decayAVX2 takes at a time.
const decayWidth = 16

func largest(dst, x []Vec, code []uint32, masks []uint8) {
	if active == portable {
		largestGo(dst, x, code, masks)
		return
	}
	largestAVX2(&dst[0][0], &x[0][0], code, &masks[0], nil, &laneBytes[0])
}

func degrees(dst []Vec, code []uint32, masks []uint8, weights []float64) {
	switch {
	case active == portable:
		degreesGo(dst, code, masks, weights)
	case weights == nil:
		degreesAVX2(&dst[0][0], nil, code, &masks[0], nil, &laneBytes[0])
	default:
		degreesWeightedAVX2(&dst[0][0], nil, code, &masks[0], &weights[0], &laneBytes[0])
	}
}

// The vector code takes a pass for every 32 channels, or compares a receiver's arcs in
// pairs. The costs of that, and of the Go loop, are in passes.
const (
	passChannels = 32
	pairsAtOnce  = 4

	pairsCost, pairsCostPerArc = 1, 1.0 / 16
	goCost                     = 12
)

func collide(a *Airwaves, t *Topology, masks, reach []uint8) {
	sets, pairs := float64((a.channels+passChannels-1)/passChannels), pairsCost+pairsCostPerArc*t.crowd
	switch {
	case active == portable || min(sets, pairs) > goCost:
		collideGo(a, t.rows, masks, reach)
	case pairs < sets && t.longest < math.MaxInt16:
		a.heard, a.free = Resize(a.heard, t.longest+pairsAtOnce), Resize(a.free, t.longest+pairsAtOnce)
		collidePairsAVX2(t.order, &t.rows[0], &masks[0], &reach[0], &laneBytes[0], &a.chosen[0][0], &a.heard[t.longest][0], &a.free[t.longest])
	default:
		a.taken = Resize(a.taken, len(t.rows))
		for first := 0; first < a.channels; first += passChannels {
			oneHotAVX2(&a.taken[0][0], &a.chosen[0][0], len(t.rows), uint64(first)<<32|uint64(first))
			collideSetsAVX2(t.order, &t.rows[0], &masks[0], &reach[0], &laneBytes[0], &a.taken[0][0])
		}
	}
}

func diffuse(d *Diffusion) {
	if active == portable {
		diffuseGo(d)
		return
	}
	diffuseAVX2(&d.X)
}

func average(x, lx, degree []Vec) {
	if active == portable {
		averageGo(x, lx, degree)
		return
	}
	slices := [...][]Vec{x, lx, degree}
	averageAVX2(&slices[0])
}

func terms(q *Quotients, epsilonBar, epsilon float64) {
	if active == portable {
		termsGo(q, epsilonBar, epsilon)
		return
	}
	termsAVX2(&q.X, epsilonBar, epsilon)
}

func update(q *Quotients, alpha, scale, delta float64) (moving, vanished uint8) {
	if active == portable {
		return updateGo(q, alpha, scale, delta)
	}
	return updateAVX2(&q.X, alpha, scale, delta)
}

func round(dst, x []Vec, dropped int) {
	if active == portable {
		roundGo(dst, x, dropped)
		return
	}
	slices := [...][]Vec{dst, x}
	roundAVX2(&slices[0], uint64(dropped), 1<<dropped-1)
}

func correct(lx, degree, x, sent []Vec) {
	if active == portable {
		correctGo(lx, degree, x, sent)
		return
	}
	slices := [...][]Vec{lx, degree, x, sent}
	correctAVX2(&slices[0])
}

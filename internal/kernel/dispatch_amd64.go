//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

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

func draw(states []state, thresholds []planes, allow, masks []uint8, ties *block) int {
	stride := 0
	if len(thresholds) > 1 {
		stride = planeCount * blockSlots
	}
	switch active {
	case avx512:
		return drawAVX512(&states[0][0][0], len(states), &thresholds[0][0][0], stride, &allow[0], &masks[0], &ties[0])
	case avx2:
		return drawAVX2(&states[0][0][0], len(states), &thresholds[0][0][0], stride, &allow[0], &masks[0], &ties[0])
	default:
		return drawGo(states, thresholds, allow, masks, ties)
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
		mulAVX2(&dst[0][0], &x[0][0], code, &masks[0], nil, &expanded[0][0])
	default:
		mulWeightedAVX2(&dst[0][0], &x[0][0], code, &masks[0], &weights[0], &expanded[0][0])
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

//go:build !amd64 || purego

package kernel

func best() level { return portable }

func draw(states []state, thresholds []planes, allow, masks []uint8, ties *block) int {
	return drawGo(states, thresholds, allow, masks, ties)
}

func mul(dst, x []Vec, code []uint32, masks []uint8, weights []float64) {
	mulGo(dst, x, code, masks, weights)
}

func iterate(x, lx []Vec, p *Power, alpha float64) { iterateGo(x, lx, p, alpha) }

func relax(x, lx []Vec, step *Vec, delta float64, moved []uint8) { relaxGo(x, lx, step, delta, moved) }

func blend(x, y []Vec, a, b *Vec) { blendGo(x, y, a, b) }

func dot(x, y []Vec, sum *Vec) { dotGo(x, y, sum) }

//go:build !amd64 || purego

package kernel

func best() level { return portable }

func draw(states []state, thresholds []planes, allow, masks, held, keep []uint8, ties *block) int {
	return drawGo(states, thresholds, allow, masks, held, keep, ties)
}

func mul(dst, x []Vec, code []uint32, masks []uint8, weights []float64) {
	mulGo(dst, x, code, masks, weights)
}

func iterate(x, lx []Vec, p *Power, alpha float64) { iterateGo(x, lx, p, alpha) }

func relax(x, lx []Vec, step *Vec, delta float64, moved []uint8) { relaxGo(x, lx, step, delta, moved) }

func blend(x, y []Vec, a, b *Vec) { blendGo(x, y, a, b) }

func dot(x, y []Vec, sum *Vec) { dotGo(x, y, sum) }

func slice(planes []planes, p []float64, lanes uint8) { sliceGo(planes, p, lanes) }

func decay(dst, x []float64, rate, scale float64) bool { return decayGo(dst, x, rate, scale) }

func largest(dst, x []Vec, code []uint32, masks []uint8) { largestGo(dst, x, code, masks) }

func degrees(dst []Vec, code []uint32, masks []uint8, weights []float64) {
	degreesGo(dst, code, masks, weights)
}

func collide(a *Airwaves, t *Topology, masks, reach []uint8) { collideGo(a, t.rows, masks, reach) }

func diffuse(d *Diffusion) { diffuseGo(d) }

func average(x, lx, degree []Vec) { averageGo(x, lx, degree) }

func terms(q *Quotients, epsilonBar, epsilon float64) { termsGo(q, epsilonBar, epsilon) }

func update(q *Quotients, alpha, scale, delta float64) (moving, vanished uint8) {
	return updateGo(q, alpha, scale, delta)
}

func round(dst, x []Vec, dropped int) { roundGo(dst, x, dropped) }

func correct(lx, degree, x, sent []Vec) { correctGo(lx, degree, x, sent) }

package kernel

import "math"

// Power is the state of a power iteration beside its vector x. The assembly
// depends on the order of the fields.
type Power struct {
	Sum      Vec // 1ᵀx
	Square   Vec // xᵀx
	Estimate Vec // z
	Epsilon  Vec // the step ε

	PerNode    float64 // 1/N
	MeanWeight float64 // what (1ᵀx)² counts in the quotient
}

// Measure sets Sum and Square from x.
func (p *Power) Measure(x []Vec) {
	p.Sum, p.Square = Vec{}, Dot(x, x)
	for i := range x {
		for lane, v := range &x[i] {
			p.Sum[lane] += v
		}
	}
}

// Iterate takes one step, given lx = L·x:
//
//	z ← z + α·((xᵀLx + MeanWeight·(1ᵀx)²)/xᵀx − z)
//	x ← (x − ε·Lx − 1ᵀx/N)/‖x‖
//
// Dividing by the old norm keeps x's size near 1 and saves a second pass.
func (p *Power) Iterate(x, lx []Vec, alpha float64) { iterate(x, lx[:len(x)], p, alpha) }

func iterateGo(x, lx []Vec, p *Power, alpha float64) {
	for lane := range Lanes {
		oldSum, oldSquare, epsilon := p.Sum[lane], p.Square[lane], p.Epsilon[lane]
		mean, scale := float64(oldSum*p.PerNode), 1/math.Sqrt(oldSquare)
		var form, sum, square float64
		for i := range x {
			v, lv := x[i][lane], lx[i][lane]
			form += float64(v * lv)
			v = float64((v - float64(epsilon*lv) - mean) * scale)
			x[i][lane] = v
			sum += v
			square += float64(v * v)
		}
		quotient := (form + float64(oldSum*oldSum*p.MeanWeight)) / oldSquare
		p.Estimate[lane] += float64(alpha * (quotient - p.Estimate[lane]))
		p.Sum[lane], p.Square[lane] = sum, square
	}
}

// Relax takes one consensus round, x ← x − step·lx. It adds to moved[i] the
// lanes in which node i changed by more than the fraction delta.
func Relax(x, lx []Vec, step *Vec, delta float64, moved []uint8) {
	relax(x, lx[:len(x)], step, delta, moved[:len(x)])
}

func relaxGo(x, lx []Vec, step *Vec, delta float64, moved []uint8) {
	for i := range x {
		for lane, v := range &x[i] {
			change := float64(step[lane] * lx[i][lane])
			x[i][lane] = v - change
			var bit uint8
			if delta*math.Abs(v) < math.Abs(change) {
				bit = 1
			}
			moved[i] |= bit << lane
		}
	}
}

// Blend sets x to a·x + b·y.
func Blend(x, y []Vec, a, b *Vec) { blend(x, y[:len(x)], a, b) }

func blendGo(x, y []Vec, a, b *Vec) {
	for i := range x {
		for lane, v := range &x[i] {
			x[i][lane] = float64(a[lane]*v) + float64(b[lane]*y[i][lane])
		}
	}
}

// Dot returns xᵀy.
func Dot(x, y []Vec) (sum Vec) {
	dot(x, y[:len(x)], &sum)
	return sum
}

func dotGo(x, y []Vec, sum *Vec) {
	for i := range x {
		for lane, v := range &x[i] {
			sum[lane] += float64(v * y[i][lane])
		}
	}
}

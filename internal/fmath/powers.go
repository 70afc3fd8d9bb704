package fmath

import "math"

const (
	mantissaBits = 52
	tableBits    = 8
	bias         = 1023
)

// Powers raises many numbers to one exponent y, many times faster than [Pow]. It writes
// x as 2ᵉ·m·(1 + t) with |t| ≤ 2⁻⁹, looks up the powers of 2ᵉ and m, and sums the binomial
// series of the rest. For y up to 5 the relative error is below 10⁻¹².
type Powers struct {
	y        float64
	series   [4]float64
	mantissa [1 << tableBits]struct{ middle, inverse, power float64 }
	binade   [2*bias + 2]float64 // by biased e; 0 until it is needed
}

// NewPowers returns the powers with an exponent above 0.
func NewPowers(y float64) *Powers {
	p, term := &Powers{y: y}, 1.0
	for n := range p.series {
		term *= (y - float64(n)) / float64(n+1)
		p.series[n] = term
	}
	for k := range p.mantissa {
		m := &p.mantissa[k]
		m.middle = 1 + float64((float64(k)+0.5)/(1<<tableBits))
		m.inverse, m.power = 1/m.middle, Pow(m.middle, y)
	}
	return p
}

// Raise sets dstᵢ to scale·xᵢʸ for xᵢ ≥ 0. A subnormal xᵢ may count as 0.
func (p *Powers) Raise(dst, x []float64, scale float64) {
	dst = dst[:len(x)]
	if p.y == 1 {
		for i, v := range x {
			dst[i] = scale * v
		}
		return
	}
	c := &p.series
	for i, v := range x {
		bits := math.Float64bits(v)
		binade, m := &p.binade[bits>>mantissaBits%(2*bias+2)], &p.mantissa[bits>>(mantissaBits-tableBits)%(1<<tableBits)]
		if *binade == 0 {
			*binade = Pow(math.Float64frombits(bits>>mantissaBits<<mantissaBits), p.y)
		}
		t := float64((math.Float64frombits(bits%(1<<mantissaBits)|bias<<mantissaBits) - m.middle) * m.inverse)
		sum := 1 + float64(t*(c[0]+float64(t*(c[1]+float64(t*(c[2]+float64(t*c[3])))))))
		dst[i] = scale * *binade * m.power * sum
	}
}

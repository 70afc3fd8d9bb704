package kernel

import "math"

// decayTerms are the Taylor coefficients of 2ˣ = Σ (x·ln 2)ⁿ/n!, the highest first.
// For |x| ≤ ½ they leave out less than 10⁻¹¹.
var decayTerms = func() (c [10]float64) {
	term := 1.0
	for n := range c {
		c[len(c)-1-n] = term
		term = term * math.Ln2 / float64(n+1)
	}
	return c
}()

const (
	leastExponent = -1000
	// Adding rounder rounds a small number to an integer, and leaves that integer
	// plus the exponent's bias in the low bits.
	rounder = 3<<51 + 1023
)

// Decay sets dstᵢ to scale·exp(−xᵢ/unit), with a relative error below 10⁻¹⁰ down to
// 10⁻³⁰⁰. It reports whether every xᵢ was at least 0. The unit must be above 0, and dst may be x.
func Decay(dst, x []float64, unit, scale float64) bool {
	return decay(dst[:len(x)], x, max(-math.Log2E/unit, -math.MaxFloat64), scale)
}

func decayGo(dst, x []float64, rate, scale float64) bool {
	valid := true
	for i, v := range x {
		valid = valid && v >= 0
		dst[i] = exp2(float64(v*rate)) * scale
	}
	return valid
}

// exp2 returns 2ᵗ for t ≤ 0, as precisely as [Decay].
func exp2(t float64) float64 {
	if !(t > leastExponent) {
		t = leastExponent
	}
	shifted := t + rounder
	fraction, sum := t-(shifted-rounder), decayTerms[0]
	for _, c := range decayTerms[1:] {
		sum = float64(sum*fraction) + c
	}
	return sum * math.Float64frombits(math.Float64bits(shifted)<<52)
}

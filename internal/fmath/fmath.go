// Package fmath has elementary functions that give the same bits on every CPU.
//
// The standard library picks different code for math.Exp and math.Log on
// different processors, and the compiler may fuse a product into a sum. Here
// each product is rounded by a float64 conversion, which forbids fusing.
package fmath

import "math"

// ln 2 is split so that k·ln2High is exact for every exponent k.
const (
	ln2High = 0x1.62e42feep-1
	ln2Low  = math.Ln2 - ln2High
)

// Exp returns eˣ, to about one unit in the last place.
func Exp(x float64) float64 {
	if !(math.Abs(x) < 746) {
		return math.Exp(x) // NaN, 0 or +Inf
	}
	k := math.Round(x * math.Log2E)
	r := (x - float64(k*ln2High)) - float64(k*ln2Low)
	sum := 1.0 // Taylor series; |r| ≤ 0.35
	for n := 14.0; n > 0; n-- {
		sum = 1 + float64(sum*r)/n
	}
	return math.Ldexp(sum, int(k))
}

// Log returns the natural logarithm of x, to a few units in the last place.
func Log(x float64) float64 {
	if !(x > 0) || math.IsInf(x, 1) {
		return math.Log(x) // NaN or ±Inf
	}
	m, k := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, k = m+m, k-1
	}
	s := (m - 1) / (m + 1) // ln m = 2·artanh s; |s| ≤ 0.18
	s2, sum := s*s, 0.0
	for n := 23.0; n > 0; n -= 2 {
		sum = 2/n + float64(sum*s2)
	}
	return float64(float64(k)*ln2High) + (float64(s*sum) + float64(float64(k)*ln2Low))
}

// Pow returns xʸ for x ≥ 0. Its relative error is about |y·ln x|·2⁻⁵², and it
// is correctly rounded for the exponents 0, ½, 1 and 2.
func Pow(x, y float64) float64 {
	switch y {
	case 0:
		return 1
	case 0.5:
		return math.Sqrt(x)
	case 1:
		return x
	case 2:
		return float64(x * x)
	}
	return Exp(float64(y * Log(x)))
}

package kernel

import "math"

// Rounded returns x without that many of its last binary digits, from 1 to 52. It goes
// to the nearest, and from halfway to the even digit.
func Rounded(x float64, dropped int) float64 {
	if math.IsNaN(x) {
		return x
	}
	b, low := math.Float64bits(x), uint64(1)<<dropped-1
	return math.Float64frombits((b + low>>1 + b>>dropped&1) &^ low)
}

// Round sets dst to x, each number as [Rounded] gives it.
func Round(dst, x []Vec, dropped int) { round(dst[:len(x)], x, dropped) }

func roundGo(dst, x []Vec, dropped int) {
	for i := range x {
		for lane, v := range &x[i] {
			dst[i][lane] = Rounded(v, dropped)
		}
	}
}

// Correct adds degree·(x − sent) to lx, which turns L·sent into the product of nodes
// that know their own x exactly.
func Correct(lx, degree, x, sent []Vec) {
	needLength(len(x), degree, sent)
	correct(lx[:len(x)], degree, x, sent)
}

func correctGo(lx, degree, x, sent []Vec) {
	for i := range lx {
		for lane, d := range &degree[i] {
			lx[i][lane] += float64(d * (x[i][lane] - sent[i][lane]))
		}
	}
}

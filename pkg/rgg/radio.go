package rgg

import (
	"fmt"
	"math"

	"github.com/fiedler/fiedler/internal/fmath"
)

// Squared distances are coarser than powers, so that for ξ ≥ 1 two different
// distances never share a power: a radius and its power give the same links.
const (
	distanceDigits = 12
	powerDigits    = 14
)

// A Radio is the path-loss model r^ξ = P/P_th.
type Radio struct {
	Threshold float64 // P_th, the least power that is heard, in mW; > 0
	Exponent  float64 // ξ; > 0, and 2 in free space
}

// Radius returns the distance in metres that a power in mW reaches.
func (r Radio) Radius(power float64) float64 {
	return fmath.Pow(power/r.Threshold, 1/r.Exponent)
}

// Power returns the least power in mW that reaches a distance in metres.
func (r Radio) Power(radius float64) float64 {
	if radius < 0 {
		return math.NaN()
	}
	return r.powerAt(radius * radius)
}

// powerAt is Power for a squared distance.
func (r Radio) powerAt(squared float64) float64 {
	return round(r.Threshold*fmath.Pow(round(squared, distanceDigits), r.Exponent/2), powerDigits)
}

func (r Radio) check() error {
	if !(r.Threshold > 0 && r.Threshold <= math.MaxFloat64) {
		return fmt.Errorf("rgg: the threshold is %g mW; it must be finite and above 0", r.Threshold)
	}
	if !(r.Exponent > 0 && r.Exponent <= math.MaxFloat64) {
		return fmt.Errorf("rgg: the path-loss exponent is %g; it must be finite and above 0", r.Exponent)
	}
	return nil
}

// round rounds x ≥ 0 to significant decimal digits. It never reverses an order.
func round(x float64, digits int) float64 {
	if !(x > 1e-280 && x < 1e280) {
		return x
	}
	_, binary := math.Frexp(x)
	// The guess of the decade may be one too low.
	for shift := digits - 1 - int(math.Floor(float64(binary-1)*(math.Ln2/math.Ln10))); ; shift-- {
		// Only the positive powers of ten are exact.
		up, down := math.Pow10(max(shift, 0)), math.Pow10(max(-shift, 0))
		if whole := math.RoundToEven(x * up / down); whole < math.Pow10(digits) {
			return whole * down / up
		}
	}
}

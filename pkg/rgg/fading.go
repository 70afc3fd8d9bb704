package rgg

import (
	"fmt"
	"math"
	"sync"

	"github.com/fiedler/fiedler/internal/fmath"
)

const (
	// Under Rayleigh fading, a link that needs more than this multiple of the
	// power is left out.
	rayleighCut = 10

	// Shadowing is clipped at this many standard deviations.
	shadowingCut = 3

	// A pair's shadowing is interpolated between 2^quantileBits + 1 quantiles.
	quantileBits = 12
	quantiles    = 1 << quantileBits
)

// Fading says how the received power departs from the path loss of a [Radio].
// The zero value is no fading.
//
// A link of length d with the shadowing S in dB needs the power
//
//	Pₗ = P_th·d^ξ·10^(S/10)
//
// for its mean received power to reach the threshold. Without Rayleigh fading
// it exists from Pₗ upwards.
type Fading struct {
	// Rayleigh makes a link work with the probability exp(−Pₗ/P), in both
	// directions at once. Links with Pₗ > 10·P, whose probability is below
	// 4.6·10⁻⁵, are left out. In a plane with ξ = 2, ten times as many links
	// remain as without fading, and 99.95% of Σ probability·d².
	Rayleigh bool

	// Shadowing is the standard deviation σ of S in dB, 0 or more. S is normal,
	// clipped at ±3σ, the same in both directions, and independent between pairs.
	Shadowing float64

	// Seed and the numbers of two nodes decide their S, wherever the nodes are.
	Seed uint64
}

// A shadowing stretches each pair's squared distance by 10^(2S/10ξ), which has
// the effect of S. The rest of the package then deals with distances alone.
type shadowing struct {
	key     uint64
	stretch [quantiles + 1]float64 // ascending
}

// newShadowing returns nil if there is none.
func newShadowing(f Fading, radio Radio) (*shadowing, error) {
	if f.Shadowing == 0 {
		return nil, nil
	}
	// The limit keeps stretched distances far from overflow.
	if limit := 100 * radio.Exponent; !(f.Shadowing > 0 && f.Shadowing <= limit) {
		return nil, fmt.Errorf("rgg: the shadowing is %g dB; it must be from 0 to %g, and is typically 4 to 12", f.Shadowing, limit)
	}
	s, spread := &shadowing{key: mix(f.Seed + 0x9e3779b97f4a7c15)}, f.Shadowing*(math.Ln10/5)/radio.Exponent
	for k, z := range upperQuantiles() {
		s.stretch[quantiles/2+k] = fmath.Exp(float64(spread * z))
		s.stretch[quantiles/2-k] = 1 / s.stretch[quantiles/2+k]
	}
	return s, nil
}

// between returns the stretch of two nodes. It comes from a hash, not from a
// table of all pairs.
func (s *shadowing) between(a, b int32) float64 {
	hash := mix(mix(uint64(min(a, b))<<32|uint64(max(a, b))) ^ s.key)
	k, rest := hash>>(64-quantileBits), float64(uint32(hash))*0x1p-32
	return s.stretch[k] + float64(rest*(s.stretch[k+1]-s.stretch[k]))
}

// least returns the smallest stretch.
func (s *shadowing) least() float64 {
	if s == nil {
		return 1
	}
	return s.stretch[0]
}

// mix is the finalizer of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// upperQuantiles returns the clipped z with Φ(z) = ½ + k/quantiles, by Newton's
// method on Φ(z) = ½ + φ(z)·(z + z³/3 + z⁵/15 + …).
var upperQuantiles = sync.OnceValue(func() []float64 {
	table, z := make([]float64, quantiles/2+1), 0.0
	for k := range table {
		for range 4 {
			square, series := float64(z*z), 0.0
			for n, term := 3.0, z; term > 1e-17; n += 2 {
				series, term = series+term, term*square/n
			}
			density := fmath.Exp(-square/2) / (math.Sqrt2 * math.SqrtPi)
			z = min(z+float64(k)/quantiles/density-series, shadowingCut)
		}
		table[k] = z
	}
	return table
})

// decaySteps is the number of tabulated values of e⁻ˣ per unit of x.
const decaySteps = 128

var decayTable = sync.OnceValue(func() *[rayleighCut*decaySteps + 1]float64 {
	var table [rayleighCut*decaySteps + 1]float64
	for k := range table {
		table[k] = fmath.Exp(-float64(k) / decaySteps)
	}
	return &table
})

// fillRayleigh sets out[k] = exp(−linkPowers[k]/power) for links within the
// cut. A table and a short series are many times faster than fmath.Exp.
func fillRayleigh(out, linkPowers []float64, power float64) {
	table := decayTable()
	for k, needed := range linkPowers {
		x := needed / power
		if !(x <= rayleighCut+1e-9) { // 0/0 or ∞/∞
			x = 0
		}
		step := int(float64(x*decaySteps) + 0.5)
		r := float64(float64(step)/decaySteps) - x // |r| ≤ 2⁻⁸
		sum := float64(r*(1.0/120)) + 1.0/24
		sum = float64(r*sum) + 1.0/6
		sum = float64(r*sum) + 0.5
		sum = float64(r*sum) + 1
		out[k] = table[step] * (float64(r*sum) + 1)
	}
}

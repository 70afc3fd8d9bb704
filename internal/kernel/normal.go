package kernel

import (
	"math"
	"sync"

	"github.com/fiedler/fiedler/internal/fmath"
)

// Marsaglia and Tsang's ziggurat (2000) covers exp(−x²/2) with layers of equal area.
const (
	layers    = 256
	tailStart = 3.6541528853610088
	layerArea = 4.92867323399e-3
)

// ziggurat has each layer's width, and the height of its base.
type ziggurat struct{ x, y [layers + 1]float64 }

var theZiggurat = sync.OnceValue(func() *ziggurat {
	var z ziggurat
	z.y[1] = fmath.Exp(-tailStart * tailStart / 2)
	z.x[0], z.x[1] = layerArea/z.y[1], tailStart
	for i := 2; i < layers; i++ {
		z.y[i] = z.y[i-1] + layerArea/z.x[i-1]
		z.x[i] = math.Sqrt(-2 * fmath.Log(z.y[i]))
	}
	z.y[layers] = 1
	return &z
})

// Normal draws standard normal numbers. Unlike those of math/rand, they have the
// same bits on every CPU.
type Normal struct {
	random xoshiro
	*ziggurat
}

// NewNormal returns the numbers of a seed.
func NewNormal(seed uint64) *Normal {
	return &Normal{random: xoshiro{Derive(seed, 0), Derive(seed, 1), Derive(seed, 2), Derive(seed, 3)}, ziggurat: theZiggurat()}
}

// Next returns the next number.
func (n *Normal) Next() float64 {
	x, layer := n.propose(n.bits())
	if math.Abs(x) < n.x[layer+1] {
		return x
	}
	return n.settle(x, layer)
}

// Disturb adds to each number of dst the next one, times stdDev·√variance. It is
// [Normal.Next] in a loop, with the generator in registers.
func (n *Normal) Disturb(dst, variance []Vec, stdDev float64) {
	random, z := n.random, n.ziggurat
	for i := range variance {
		sums := &dst[i]
		for lane, v := range &variance[i] {
			var bits uint64
			random, bits = random.next()
			x, layer := z.propose(bits)
			if math.Abs(x) >= z.x[layer+1] {
				n.random = random
				x = n.settle(x, layer)
				random = n.random
			}
			sums[lane] += float64(stdDev * math.Sqrt(v) * x)
		}
	}
	n.random = random
}

// propose returns a uniform point across a random layer.
func (z *ziggurat) propose(bits uint64) (x float64, layer uint64) {
	layer = bits % layers
	return float64(float64(int64(bits)>>11) * 0x1p-52 * z.x[layer]), layer
}

// settle decides on a proposal beyond the width of the next layer.
func (n *Normal) settle(x float64, layer uint64) float64 {
	switch {
	case layer == 0:
		return math.Copysign(n.tail(), x)
	case n.y[layer]+float64(n.uniform()*(n.y[layer+1]-n.y[layer])) < exp2(float64(x*x*(-math.Log2E/2))):
		return x
	}
	return n.Next()
}

func (n *Normal) tail() float64 {
	for {
		x, y := -fmath.Log(1-n.uniform())/tailStart, -fmath.Log(1-n.uniform())
		if x*x < 2*y {
			return tailStart + x
		}
	}
}

func (n *Normal) uniform() float64 { return float64(Uniform(n.bits())) }

func (n *Normal) bits() (random uint64) {
	n.random, random = n.random.next()
	return random
}

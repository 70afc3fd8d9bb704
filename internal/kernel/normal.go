package kernel

import (
	"math"
	"math/rand/v2"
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

func bell(x float64) float64 { return fmath.Exp(-x * x / 2) }

var theZiggurat = sync.OnceValue(func() *ziggurat {
	var z ziggurat
	z.x[0], z.x[1], z.y[1] = layerArea/bell(tailStart), tailStart, bell(tailStart)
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
	random rand.PCG
	*ziggurat
}

// NewNormal returns the numbers of a seed.
func NewNormal(seed uint64) *Normal {
	return &Normal{random: *rand.NewPCG(seed, Derive(seed, 0)), ziggurat: theZiggurat()}
}

// Next returns the next number.
func (n *Normal) Next() float64 {
	for {
		random := n.random.Uint64()
		layer := random % layers
		x := float64(float64(int64(random)>>11) * 0x1p-52 * n.x[layer])
		switch {
		case math.Abs(x) < n.x[layer+1]:
			return x
		case layer == 0:
			return math.Copysign(n.tail(), x)
		case n.y[layer]+float64(n.uniform()*(n.y[layer+1]-n.y[layer])) < bell(x):
			return x
		}
	}
}

func (n *Normal) tail() float64 {
	for {
		x, y := -fmath.Log(1-n.uniform())/tailStart, -fmath.Log(1-n.uniform())
		if x*x < 2*y {
			return tailStart + x
		}
	}
}

func (n *Normal) uniform() float64 { return float64(Uniform(n.random.Uint64())) }

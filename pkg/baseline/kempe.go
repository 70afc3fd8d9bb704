package baseline

import (
	"cmp"
	"fmt"
	"math"

	"github.com/fiedler/fiedler/internal/fmath"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

// Kempe is the decentralized orthogonal iteration of Kempe and McSherry (STOC 2004)
// on W = I − Epsilon·L[k], with two vectors. In each cycle the nodes take V = Wᵐ·Q,
// get the Gram matrix VᵀV/N = RᵀR by push-sum, and each factors it:
//
//	Q ← V·R⁻¹,    z = (1 − R₂₂^(1/m))/Epsilon.
//
// The first column of Q is known to be all ones, and is not sent. A product then
// costs one scalar, and a round of push-sum three. The estimate changes only between
// cycles, and is 0 before the first has ended.
//
// The method was made for fixed links. Push-sum keeps its mass under failures, since
// a node knows that just those whom it heard have heard it. But z rests on the draws
// of one cycle, so its noise does not die down.
//
// A field left at 0 takes the default in its comment, where μ and Λ are the bounds
// that the package comment describes. They stand in for the mixing time, which the
// authors take as known.
type Kempe struct {
	Epsilon  float64 // 1/(Λ + μ); it must be below 2/(λ₂ + λ_N)
	Products int     // m: 2/(Epsilon·μ); the authors have 1
	Rounds   int     // of each push-sum: 12·(most neighbours + 1)/μ
}

func (m *Kempe) complete(s scales) {
	count := func(x float64) int { return int(min(math.Ceil(x), 1e9)) }
	m.Epsilon = cmp.Or(m.Epsilon, 1/(s.fast+s.slow))
	m.Products = cmp.Or(m.Products, count(2/(m.Epsilon*s.slow)))
	m.Rounds = cmp.Or(m.Rounds, count(12*(s.degree+1)/s.slow))
}

// Start implements [spi.Method].
func (m Kempe) Start(links mac.Source, from spi.Origin) (spi.Stepper, error) {
	if !nonNegative(m.Epsilon, float64(m.Products), float64(m.Rounds)) {
		return nil, fmt.Errorf("baseline: in Kempe%+v, every field must be above 0, or 0 for its default", m)
	}
	return start(func(s spi.NodeStart) spi.Node {
		return &kempeNode{Kempe: &m, q: unitMeanSquare(s, from), z: s.Z}
	}, &surveyed{links, m.complete}, from)
}

type kempeNode struct {
	*Kempe
	round  int // within the cycle
	q, z   float64
	mass   [3]float64 // the node's part of Σv, Σv² and Σ1
	degree int        // the most neighbours heard in one round
}

// share is the part of its mass that the node pushes to each neighbour.
func (n *kempeNode) share() float64 { return 1 / float64(n.degree+1) }

func (n *kempeNode) Send(values []float64) []float64 {
	if n.round < n.Products {
		return append(values, n.q)
	}
	share := n.share()
	return append(values, share*n.mass[0], share*n.mass[1], share*n.mass[2])
}

func (n *kempeNode) Receive(inbox []spi.Message) {
	if n.round < n.Products {
		n.multiply(inbox)
	} else {
		n.pushSum(inbox)
	}
	n.degree = max(n.degree, len(inbox))
	if n.round++; n.round == n.Products+n.Rounds {
		n.orthonormalize()
		n.round = 0
	}
}

func (n *kempeNode) multiply(inbox []spi.Message) {
	var lq float64
	for i := range inbox {
		lq += float64(inbox[i].Weight * (n.q - inbox[i].Values[0]))
	}
	n.q -= float64(n.Epsilon * lq)
	n.mass = [3]float64{n.q, n.q * n.q, 1}
}

func (n *kempeNode) pushSum(inbox []spi.Message) {
	kept := 1 - float64(float64(len(inbox))*n.share())
	sum, squares, weight := float64(kept*n.mass[0]), float64(kept*n.mass[1]), float64(kept*n.mass[2])
	for i := range inbox {
		v := inbox[i].Values[:3]
		sum, squares, weight = sum+v[0], squares+v[1], weight+v[2]
	}
	n.mass = [3]float64{sum, squares, weight}
}

// orthonormalize uses the Cholesky factor R = [1, mean; 0, r].
func (n *kempeNode) orthonormalize() {
	mean := n.mass[0] / n.mass[2]
	variance := n.mass[1]/n.mass[2] - float64(mean*mean)
	if variance <= 0 { // the node has heard nobody, and has no factor
		return
	}
	r := math.Sqrt(variance)
	n.q = (n.q - mean) / r
	n.z = (1 - fmath.Pow(r, 1/float64(n.Products))) / n.Epsilon
}

func (n *kempeNode) Estimate() (z, x float64) { return n.z, n.q }

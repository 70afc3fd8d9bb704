package baseline

import (
	"cmp"
	"fmt"

	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

// Yang is the continuous power iteration of Yang, Freeman, Gordon, Lynch, Srinivasa
// and Sukthankar (Automatica, 2010), in Euler steps of one round each:
//
//	ẋ = −K1·Ave(x) − K2·Lx − K3·(Ave(x²) − 1)·x,    z = (K3/K2)·(1 − Ave(x²)).
//
// A node takes each average of its own α from a proportional-integral filter:
//
//	ẏ = Gamma·(α − y) − KP·Ly + KI·Lw,    ẇ = −KI·Ly.
//
// It holds five numbers and sends them in every round. K1 and K3 must exceed K2·λ₂,
// and the filters must be faster than x. The method was made for fixed links. Under
// failures its constant step leaves a noise that does not die down.
//
// A field left at 0 takes the default in its comment, where μ and Λ are the bounds
// that the package comment describes.
type Yang struct {
	K1, K2, K3    float64 // 2μ, 1 and 2μ
	Gamma, KP, KI float64 // 2.5μ, 8 and 6
	Step          float64 // 0.9/(max(KI²/KP, KP/2, K2)·Λ + Gamma/2 + max(K1, K3)), which is just stable
}

func (m *Yang) complete(s scales) {
	m.K1, m.K2, m.K3 = cmp.Or(m.K1, 2*s.slow), cmp.Or(m.K2, 1), cmp.Or(m.K3, 2*s.slow)
	m.Gamma, m.KP, m.KI = cmp.Or(m.Gamma, 2.5*s.slow), cmp.Or(m.KP, 8), cmp.Or(m.KI, 6)
	fastest := float64(max(m.KI*m.KI/m.KP, m.KP/2, m.K2)*s.fast) + float64(m.Gamma/2) + max(m.K1, m.K3)
	m.Step = cmp.Or(m.Step, 0.9/fastest)
}

// Start implements [spi.Method].
func (m Yang) Start(links mac.Source, from spi.Origin) (spi.Stepper, error) {
	if !nonNegative(m.K1, m.K2, m.K3, m.Gamma, m.KP, m.KI, m.Step) {
		return nil, fmt.Errorf("baseline: in Yang%+v, every field must be above 0, or 0 for its default", m)
	}
	return start(func(s spi.NodeStart) spi.Node {
		x := unitMeanSquare(s, from)
		return &yangNode{Yang: &m, x: x, mean: filter{y: x}, square: filter{y: x * x}}
	}, &surveyed{links, m.complete}, from)
}

type yangNode struct {
	*Yang
	x            float64
	mean, square filter
}

// filter is one node's state of a proportional-integral average.
type filter struct{ y, w float64 }

func (n *yangNode) Send(values []float64) []float64 {
	return append(values, n.x, n.mean.y, n.mean.w, n.square.y, n.square.w)
}

func (n *yangNode) Receive(inbox []spi.Message) {
	var lx float64
	var lMean, lSquare filter
	for i := range inbox {
		weight, v := inbox[i].Weight, inbox[i].Values[:5]
		lx += float64(weight * (n.x - v[0]))
		lMean.y += float64(weight * (n.mean.y - v[1]))
		lMean.w += float64(weight * (n.mean.w - v[2]))
		lSquare.y += float64(weight * (n.square.y - v[3]))
		lSquare.w += float64(weight * (n.square.w - v[4]))
	}
	fall := float64(n.K1*n.mean.y) + float64(n.K2*lx) + float64(n.K3*(n.square.y-1)*n.x)
	n.advance(&n.mean, n.x, lMean)
	n.advance(&n.square, float64(n.x*n.x), lSquare)
	n.x -= float64(n.Step * fall)
}

// advance takes one step of f towards the average of alpha. l holds Ly and Lw.
func (m *Yang) advance(f *filter, alpha float64, l filter) {
	f.y += float64(m.Step * (float64(m.Gamma*(alpha-f.y)) - float64(m.KP*l.y) + float64(m.KI*l.w)))
	f.w -= float64(m.Step * m.KI * l.y)
}

func (n *yangNode) Estimate() (z, x float64) { return n.K3 / n.K2 * (1 - n.square.y), n.x }

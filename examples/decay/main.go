// Decay is runexp with one more estimator, which reads λ₂ off the rate at which
// consensus converges. Try it with: go run . run decay.toml
package main

import (
	"math"

	"github.com/fiedler/fiedler/extend"
	"github.com/fiedler/fiedler/pkg/spi"
)

var step = extend.Float{
	Name: "estimator.step", Symbol: `$\mu$`, Default: 0.01, Min: 1e-9, Max: 1, Doc: "The step of a round of consensus.",
}

func main() {
	extend.Main(extend.Estimator{
		Name: "decay", Doc: "Distributed: the rate at which consensus converges.", Keys: []extend.Key{step}, TwoWay: true,
		Node: func(v extend.Values, start spi.NodeStart) spi.Node { return &node{step: v.Float(step), x: start.X} },
	})
}

type node struct {
	step, x, z   float64
	round        int
	older, newer mark // at the last two rounds that were powers of 2
}

type mark struct{ time, x float64 }

func (n *node) Send(values []float64) []float64 { return append(values, n.x) }

func (n *node) Receive(inbox []spi.Message) {
	var lx float64
	for _, m := range inbox {
		lx += m.Weight * (n.x - m.Values[0])
	}
	if n.round++; n.round == 1 {
		n.x = lx // These sum to 0, so from here on x falls to 0, and in the end as exp(−λ₂·time).
	} else {
		n.x -= n.step * lx
	}
	now := mark{n.step * float64(n.round), n.x}
	if n.round&(n.round-1) == 0 {
		n.older, n.newer = n.newer, now
	}
	if min(math.Abs(n.older.x), math.Abs(n.x)) > 1e-12 { // below that, rounding takes over
		n.z = math.Log(math.Abs(n.older.x/n.x)) / (now.time - n.older.time)
	}
}

func (n *node) Estimate() (z, x float64) { return n.z, n.x }

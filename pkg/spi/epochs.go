package spi

import (
	"math/rand/v2"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/mac"
)

// Epochs is a distributed estimator that runs consensus once per epoch, not twice
// per step, and has no settings. A node uses a shared round counter, its own
// degree and what its neighbours send. It does not know N, the largest degree, or
// whether others have converged. Links must fail in both directions at once.
//
// Two-way failures keep the sum of x at zero, so nodes can diffuse for a whole
// epoch of T steps without a mean or a norm:
//
//	xᵢ ← (xᵢ − ε·(L[k]x)ᵢ)/(1 − ε·ẑ),    ε = min(1/(D + ẑ + 1), 6/(ẑ·T)).
//
// Meanwhile each adds up its own xᵢ·(L[k]x)ᵢ and xᵢ². Then average consensus
// gives the ratio of these sums and removes any mean that crept into x, and
// max-consensus gives all nodes the same estimate ẑ and largest degree D.
//
// So an epoch lasts six of the network's own time constants. T and the consensus
// runs grow by half each time: ε and its bias fall, and on any connected network
// the consensus becomes long enough. Until then, which takes several times D/λ₂
// steps, the estimate is too high. It changes only between epochs, and is 0 before
// the first has ended.
//
// A node learns nothing of nodes that it cannot reach. On a disconnected network
// the estimate is that of a component, and not 0.
type Epochs struct{}

const (
	firstEpoch    = 16 // steps
	timeConstants = 6  // ε·ẑ·T; fewer leave the error that centring adds, more add bias

	// An epoch has this many steps for each round of the two kinds of consensus.
	stepsPerAverage = 8
	stepsPerMax     = 24
)

// Start implements [Method].
func (Epochs) Start(links mac.Source, from Origin) (Stepper, error) {
	if links.OneWay() {
		return nil, ErrOneWay
	}
	n := len(from.X)
	e := &epochs{links: links, random: from.Random, x: from.X}
	for _, values := range []*[]vec{&e.z, &e.agreed, &e.degree, &e.epsilon, &e.growth, &e.form, &e.square, &e.mean, &e.scratch} {
		*values = make([]vec, n)
	}
	return e, nil
}

type epochs struct {
	links       mac.Source
	random      *rand.PCG
	traffic     traffic // the same in every lane
	length, end int     // of the present epoch, in steps
	weights     float64 // of the finished epochs in z

	// What each node holds.
	x, z            []vec
	agreed, degree  []vec // ẑ and D
	epsilon, growth []vec // ε and 1/(1 − ε·ẑ)
	form, square    []vec // its sums of x·Lx and x²
	mean, scratch   []vec
}

func (e *epochs) Step(k int, _ uint8) uint8 {
	if k == 0 {
		e.begin(firstEpoch)
		e.centre()
	}
	e.diffuse()
	if k+1 == e.end {
		e.average(e.form, e.square)
		// Centring leaves x = 0 when no link was on, and diffusion would never leave it.
		revive(e.x, e.square, e.random)
		e.centre()
		e.estimate()
		e.begin(e.length + e.length/2)
	}
	return 0
}

// begin lets the nodes agree on ẑ and D, from which each sets the epoch's step.
func (e *epochs) begin(length int) {
	e.length, e.end = length, e.end+length
	rounds := 2 + length/stepsPerMax
	for round := range rounds {
		draw := e.links.NextRound()
		if round < (rounds+1)/2 { // a degree seen later might not reach everyone
			draw.Degrees(e.scratch)
			for i := range e.degree {
				for lane, degree := range &e.scratch[i] {
					e.degree[i][lane] = max(e.degree[i][lane], degree)
				}
			}
		}
		for _, values := range [...][]vec{e.agreed, e.degree} {
			draw.Max(e.scratch, values)
			copy(values, e.scratch)
		}
	}
	e.traffic.send(rounds, 2)
	for i := range e.x {
		for lane, z := range &e.agreed[i] {
			if length == firstEpoch { // there is no estimate yet, and λ₂ is at most about D
				z = e.degree[i][lane]
			}
			epsilon := min(1/(e.degree[i][lane]+z+1), timeConstants/(z*float64(length)))
			e.epsilon[i][lane], e.growth[i][lane] = epsilon, 1/(1-float64(epsilon*z))
		}
	}
	clear(e.form)
	clear(e.square)
}

func (e *epochs) diffuse() {
	e.links.Next().Mul(e.scratch, e.x)
	e.traffic.send(1, 1)
	nodes := kernel.Diffusion{X: e.x, LX: e.scratch, Epsilon: e.epsilon, Growth: e.growth, Form: e.form, Square: e.square}
	nodes.Step()
}

// average runs the epoch's consensus on the values.
func (e *epochs) average(values ...[]vec) {
	rounds := 2 + e.length/stepsPerAverage
	for range rounds {
		draw := e.links.NextRound()
		for _, v := range values {
			draw.Mul(e.scratch, v)
			kernel.Average(v, e.scratch, e.degree)
		}
	}
	e.traffic.send(rounds, len(values))
}

// centre subtracts a consensus on x from x. The consensus keeps the sum, so what
// is left sums to zero however early it ended.
func (e *epochs) centre() {
	copy(e.mean, e.x)
	e.average(e.mean)
	one, minusOne := kernel.Splat(1), kernel.Splat(-1)
	kernel.Blend(e.x, e.mean, &one, &minusOne)
}

// estimate takes the epoch's quotient into z, weighted by the cube of its length.
func (e *epochs) estimate() {
	length := float64(e.length)
	weight := float64(length * length * length)
	e.weights += weight
	for i := range e.z {
		for lane, square := range &e.square[i] {
			q := 0.0
			if square > 0 { // an epoch without a vector says nothing about the next step size
				q = max(0, e.form[i][lane]/square)
				e.agreed[i][lane] = q
			}
			e.z[i][lane] += float64(weight / e.weights * (q - e.z[i][lane]))
		}
	}
}

func (e *epochs) Result(lane int) Result { return e.traffic.result(e.z, lane) }

func (e *epochs) Vector() []vec { return e.x }

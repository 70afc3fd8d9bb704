package spi

import (
	"errors"
	"math/rand/v2"

	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/mac"
)

type vec = kernel.Vec

// Method is an estimator with its settings: [Averaged], [Centralized],
// [Deflated], [Distributed] or [Epochs].
type Method interface {
	start(links source, from origin) (stepper, error)
}

// source is all that a method knows of the network.
type source interface {
	OneWay() bool
	Next() *drawn.Links
	NextRound() *drawn.Links
}

// simulated is the source of a [Batch].
type simulated struct{ *mac.Stream }

func (s simulated) Next() *drawn.Links      { return (*drawn.Links)(s.Stream.Next()) }
func (s simulated) NextRound() *drawn.Links { return (*drawn.Links)(s.Stream.NextRound()) }

// stepper is a method at work on all lanes.
type stepper interface {
	// step takes step k, counted from 0, and returns the lanes whose stop rule
	// holds. Lanes outside running have stopped, and their values are ignored.
	step(k int, running uint8) (stopped uint8)
	result(lane int) Result
	// vector returns the estimates of the eigenvector, at any scale.
	vector() []vec
}

// ErrOneWay says that a distributed method was given links that fail one way.
var ErrOneWay = errors.New("spi: consensus finds the average only if every link fails in both directions at once; " +
	"with one-way failures, use a centralized method")

// origin is the state that a method starts from. The method owns it.
type origin struct {
	x      []vec
	z      *vec // nil on a cold start
	random *rand.PCG
}

func randomVector(nodes int, random *rand.PCG) []vec {
	x := make([]vec, nodes)
	randomize(x, random)
	return x
}

func randomize(x []vec, random *rand.PCG) {
	for i := range x {
		for lane := range x[i] {
			x[i][lane] = randomEntry(random)
		}
	}
}

func randomEntry(random *rand.PCG) float64 { return float64(2*kernel.Uniform(random.Uint64())) - 1 }

// estimate returns z[0]. On a cold start it follows by (12) from a random y[0].
func (o origin) estimate(epsilonBar float64) (z vec) {
	if o.z != nil {
		return *o.z
	}
	for lane := range z {
		z[lane] = (1 - kernel.Uniform(o.random.Uint64())) / epsilonBar
	}
	return z
}

package spi

import (
	"errors"
	"math/rand/v2"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/mac"
)

type vec = kernel.Vec

// Method is an estimator with its settings, such as [Counted] or [Centralized].
// Your own can implement it too, for all runs of a batch at once.
type Method interface {
	// Start begins [mac.Lanes] runs. The draws of links are all that they may know
	// of the network.
	Start(links mac.Source, from Origin) (Stepper, error)
}

// Stepper is a method at work on all lanes. In a set of lanes, bit r is lane r.
//
// One that can fail also has a method Err() error, and one that holds a resource
// is an [io.Closer]; see [Batch.Err] and [Batch.Close]. One that can leave out links
// afterwards has Leading(lane, links int) float64; see [Batch.Leading].
type Stepper interface {
	// Step takes step k, counted from 0, with one call of Next. It returns the lanes
	// whose stop rule holds. Lanes outside running have stopped, and are ignored.
	Step(k int, running uint8) (stopped uint8)
	// Result returns the state of a lane. The batch fills in Iterations and Stopped.
	Result(lane int) Result
	// Vector returns the estimates of the eigenvector by node, at any scale.
	Vector() [][mac.Lanes]float64
}

// ErrOneWay says that a distributed method was given links that fail one way.
var ErrOneWay = errors.New("spi: consensus finds the average only if every link fails in both directions at once; " +
	"with one-way failures, use a centralized method")

// Origin is the state that a method starts from. The method owns it.
type Origin struct {
	X      [][mac.Lanes]float64 // by node: uniform in ±1 on a cold start, else the last vector
	Z      *[mac.Lanes]float64  // the last estimate; nil on a cold start
	Random *rand.PCG            // for the method's own choices; the links do not depend on it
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
func (o Origin) estimate(epsilonBar float64) (z vec) {
	if o.Z != nil {
		return *o.Z
	}
	for lane := range z {
		z[lane] = (1 - kernel.Uniform(o.Random.Uint64())) / epsilonBar
	}
	return z
}

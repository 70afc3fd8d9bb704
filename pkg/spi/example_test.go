package spi_test

import (
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

// Estimate the connectivity of a ring of four nodes from the links that were seen
// to work. Each works half the time, so λ₂(L̄) is 1, but the estimator is not told.
// Counted needs the state of every link in one place, as it is given here.
func Example() {
	ring, err := graph.New(4, []graph.Link{
		{I: 0, J: 1, Weight: 1}, {I: 1, J: 2, Weight: 1}, {I: 2, J: 3, Weight: 1}, {I: 3, J: 0, Weight: 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	estimator, err := spi.New(spi.Counted{Precision: 0.02}, ring, 1)
	if err != nil {
		log.Fatal(err)
	}

	field := rand.New(rand.NewPCG(1, 2)) // stands for your measurements
	on := make([]bool, len(ring.Links()))
	for !estimator.Result().Stopped {
		for link := range on {
			on[link] = field.Float64() < 0.5
		}
		if err := estimator.Observe(on); err != nil {
			log.Fatal(err)
		}
	}

	low, high := estimator.Result().Interval()
	fmt.Printf("λ₂ is from %.2f to %.2f after %d steps\n", low, high, estimator.Result().Iterations)
	// Output: λ₂ is from 0.98 to 1.01 after 5120 steps
}

// Simulate the paper's Table 1 on a path of three nodes, for which λ₂(L̄) = p_c.
func ExampleBatch() {
	line, err := graph.New(3, []graph.Link{{I: 0, J: 1, Weight: 1}, {I: 1, J: 2, Weight: 1}})
	if err != nil {
		log.Fatal(err)
	}
	links, err := mac.NewStream(line, mac.Independent{P: 0.8}, 1)
	if err != nil {
		log.Fatal(err)
	}
	batch, err := spi.NewBatch(spi.Centralized{
		Epsilon:    spi.Schedule{Initial: 0.4, Exponent: 0.51},
		Alpha:      spi.Schedule{Initial: 1.5, Exponent: 0.9},
		EpsilonBar: 0.1,
	}, links, 1)
	if err != nil {
		log.Fatal(err)
	}
	for range 10000 {
		batch.Step()
	}
	for lane := range 3 {
		fmt.Printf("run %d: %.3f\n", lane, batch.Result(lane).Estimate)
	}
	// Output:
	// run 0: 0.803
	// run 1: 0.796
	// run 2: 0.802
}

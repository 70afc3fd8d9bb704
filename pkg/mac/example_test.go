package mac_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
)

// Two links in a row, one of which delivers only half its packets.
func Example() {
	g, err := graph.New(3, []graph.Link{{I: 0, J: 1, Weight: 1}, {I: 1, J: 2, Weight: 0.5}})
	if err != nil {
		log.Fatal(err)
	}
	model := mac.Independent{P: 0.8}
	pairs, err := mac.Eigenpairs(context.Background(), g, model, 1)
	if err != nil {
		log.Fatal(err)
	}
	stream, err := mac.NewStream(g, model, 1)
	if err != nil {
		log.Fatal(err)
	}
	on := 0
	for range 10000 {
		if forward, _ := stream.Next().On(0, 1); forward {
			on++
		}
	}
	fmt.Printf("λ₂(L̄) = %.4f; the weak link was on %.1f of the time\n", pairs[0].Value, float64(on)/10000)
	// Output: λ₂(L̄) = 0.5072; the weak link was on 0.4 of the time
}

// Nodes at the paper's density, with a reach of 10 m and 15 channels.
func ExampleCollision() {
	degree := mac.Degree(10, 400/1e4)
	fmt.Printf("d = %.2f, p_c = %.3f\n", degree, mac.Collision{Channels: 15, Degree: degree}.Success())
	// Output: d = 12.57, p_c = 0.420
}

// sleep is a rule under which each node is awake with some probability, and a link
// needs both of its ends.
type sleep struct{ awake float64 }

func (sleep) OneWay() bool { return false }

func (r sleep) Mean(g *graph.Graph) (forward, backward []float64) {
	return slices.Repeat([]float64{r.awake * r.awake}, len(g.Links())), nil
}

func (r sleep) Start(nodes int, random *rand.Rand) mac.Run {
	awake := make([]bool, nodes)
	return func(links []graph.Link, forward, _ []bool) {
		for i := range awake {
			awake[i] = random.Float64() < r.awake
		}
		for l, link := range links {
			forward[l] = awake[link.I] && awake[link.J]
		}
	}
}

// A link model of your own serves wherever a built-in one does.
func ExampleFromRule() {
	g, err := graph.New(3, []graph.Link{{I: 0, J: 1, Weight: 1}, {I: 1, J: 2, Weight: 1}})
	if err != nil {
		log.Fatal(err)
	}
	pairs, err := mac.Eigenpairs(context.Background(), g, mac.FromRule(sleep{awake: 0.9}), 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("λ₂(L̄) = %.2f\n", pairs[0].Value)
	// Output: λ₂(L̄) = 0.81
}

package rgg_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/fiedler/fiedler/pkg/rgg"
)

// More power gives more links, but also more collisions on each.
func Example() {
	const nodes, area, channels = 100, 10_000.0, 15.0
	radio := rgg.Radio{Threshold: 0.01, Exponent: 2}
	d, err := rgg.New(rgg.Uniform(nodes, area, rand.NewPCG(1, 2)), radio)
	if err != nil {
		log.Fatal(err)
	}
	connecting, err := d.ConnectingPower()
	if err != nil {
		log.Fatal(err)
	}
	success := func(power float64) float64 {
		neighbours := nodes / area * math.Pi * math.Pow(radio.Radius(power), 2)
		return math.Pow(1-1/channels, neighbours)
	}
	best, lambda2, err := d.BestPower(context.Background(), success)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("connected from %.2f mW; λ2 peaks at %.2f for %.1f mW\n", connecting, lambda2, best)
	// Output:
	// connected from 6.59 mW; λ2 peaks at 0.25 for 9.4 mW
}

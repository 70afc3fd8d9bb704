package graph_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fiedler/fiedler/pkg/graph"
)

// Two triangles hang together by one poor link. The signs of the Fiedler vector
// find that cut.
func Example() {
	g, err := graph.New(6, []graph.Link{
		{I: 0, J: 1, Weight: 1}, {I: 1, J: 2, Weight: 1}, {I: 0, J: 2, Weight: 1},
		{I: 3, J: 4, Weight: 1}, {I: 4, J: 5, Weight: 1}, {I: 3, J: 5, Weight: 1},
		{I: 2, J: 3, Weight: 0.1},
	})
	if err != nil {
		log.Fatal(err)
	}
	pairs, err := g.Eigenpairs(context.Background(), 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("λ2 = %.4f, λ3 = %.4f\n", pairs[0].Value, pairs[1].Value)
	fmt.Printf("%.2f\n", pairs[0].Vector)
	// Output:
	// λ2 = 0.0638, λ3 = 3.0000
	// [0.42 0.42 0.39 -0.39 -0.42 -0.42]
}

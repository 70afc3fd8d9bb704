package gonumgraph_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"
	"testing"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/graphs/gen"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/graph/gonumgraph"
)

func ExampleFrom() {
	ring := simple.NewUndirectedGraph()
	gen.Cycle(ring, gen.IDRange{First: 10, Last: 15})
	g, ids, err := gonumgraph.From(ring)
	if err != nil {
		log.Fatal(err)
	}
	lambda2, err := g.Lambda2(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("nodes %v, λ2 = %.3f\n", ids, lambda2)
	// Output: nodes [10 11 12 13 14 15], λ2 = 1.000
}

func TestRoundTripKeepsWeightsAndLoneNodes(t *testing.T) {
	want := []graph.Link{{I: 0, J: 1, Weight: 0.5}, {I: 0, J: 3, Weight: 2}, {I: 1, J: 3, Weight: 1}}
	g, err := graph.New(5, want)
	if err != nil {
		t.Fatal(err)
	}
	back, ids, err := gonumgraph.From(gonumgraph.To(g))
	if err != nil || !slices.Equal(back.Links(), want) || !slices.Equal(ids, []int64{0, 1, 2, 3, 4}) {
		t.Errorf("got %v, %v, %v", back, ids, err)
	}
}

func TestParallelLinesAddUp(t *testing.T) {
	lines := multi.NewUndirectedGraph()
	for _, ends := range [][2]multi.Node{{7, -2}, {-2, 7}, {7, 7}} {
		lines.SetLine(lines.NewLine(ends[0], ends[1]))
	}
	if g, _, err := gonumgraph.From(lines); err != nil || !slices.Equal(g.Links(), []graph.Link{{I: 0, J: 1, Weight: 2}}) {
		t.Errorf("got %v, %v", g, err)
	}
}

func TestRefusals(t *testing.T) {
	arrows := simple.NewWeightedDirectedGraph(0, 0)
	arrows.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(8), T: simple.Node(4), W: -1})
	for want, g := range map[string]gonum.Graph{"is directed": arrows, "nodes 4 and 8 has weight -0.5": gonum.UndirectWeighted{G: arrows}} {
		if _, _, err := gonumgraph.From(g); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Package gonumgraph converts between the graphs of this module and those of
// gonum.org/v1/gonum/graph, which has generators, file formats and searches.
package gonumgraph

import (
	"errors"
	"fmt"
	"math"
	"slices"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/fiedler/fiedler/pkg/graph"
)

// From returns a copy of an undirected graph, whose node k has the ID ids[k].
// The IDs ascend, and the links have I < J and are ordered by I, then J, so the
// result does not depend on the order in which g lists them.
//
// A link has the weight that g reports, or else the number of its parallel
// lines, or else 1. Loops and weights of 0 are left out, since they do not
// change the Laplacian.
func From(g gonum.Graph) (converted *graph.Graph, ids []int64, err error) {
	if _, directed := g.(gonum.Directed); directed {
		return nil, nil, errors.New("gonumgraph: the graph is directed; wrap it in gonum's graph.Undirect or graph.UndirectWeighted")
	}
	ids = sortedIDs(g.Nodes())
	var links []graph.Link
	for i, from := range ids {
		for _, to := range sortedIDs(g.From(from)) {
			if to <= from {
				continue
			}
			j, known := slices.BinarySearch(ids, to)
			switch w := weight(g, from, to); {
			case !known:
				return nil, nil, fmt.Errorf("gonumgraph: node %d has the neighbour %d, which is not among the nodes", from, to)
			case !(w >= 0 && w <= math.MaxFloat64):
				return nil, nil, fmt.Errorf("gonumgraph: the edge of nodes %d and %d has weight %g; it must be finite and 0 or more", from, to, w)
			case w > 0:
				links = append(links, graph.Link{I: i, J: j, Weight: w})
			}
		}
	}
	if converted, err = graph.New(len(ids), links); err != nil {
		return nil, nil, err
	}
	return converted, ids, nil
}

func sortedIDs(nodes gonum.Nodes) (ids []int64) {
	for nodes.Next() {
		ids = append(ids, nodes.Node().ID())
	}
	slices.Sort(ids)
	return ids
}

func weight(g gonum.Graph, from, to int64) float64 {
	switch g := g.(type) {
	case gonum.Weighted:
		w, _ := g.Weight(from, to) // the edge exists
		return w
	case gonum.Multigraph:
		return float64(len(gonum.LinesOf(g.Lines(from, to))))
	}
	return 1
}

// To returns a copy of g whose IDs are the numbers of its nodes. A pair without
// a link has the weight 0.
func To(g *graph.Graph) *simple.WeightedUndirectedGraph {
	converted := simple.NewWeightedUndirectedGraph(0, 0)
	for i := range g.Nodes() {
		converted.AddNode(simple.Node(i))
	}
	for _, l := range g.Links() {
		converted.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(l.I), T: simple.Node(l.J), W: l.Weight})
	}
	return converted
}

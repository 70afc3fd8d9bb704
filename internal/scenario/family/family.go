// Package family generates the standard families of graphs.
package family

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/graph/graphs/gen"

	"github.com/fiedler/fiedler/pkg/graph"
)

// Shape is a member of a family, but for its random choices.
type Shape struct {
	Nodes  int
	Degree float64 // the mean degree, where the family takes one
	Rewire float64 // the probability with which a small world's link is moved
}

// Family is a way to link nodes.
type Family struct {
	Name    string
	Random  bool // it takes a seed, and a degree
	Rewires bool

	links func(s Shape) float64 // how many, about
	check func(s Shape) error   // may be nil
	add   func(b *builder, s Shape, src rand.Source) error
}

// All lists the families.
var All = []*Family{
	{Name: "ring", links: perNode(1), add: fixed(gen.Cycle)},
	{Name: "path", links: perNode(1), add: fixed(gen.Path)},
	{Name: "grid", links: perNode(2), check: checkGrid, add: addGrid},
	{Name: "star", links: perNode(1), add: addStar},
	{Name: "complete", links: pairs, add: fixed(gen.Complete)},
	{Name: "erdos_renyi", Random: true, links: byDegree, add: addErdosRenyi},
	{Name: "watts_strogatz", Random: true, Rewires: true, links: byDegree, check: checkEven, add: addWattsStrogatz},
	{Name: "barabasi_albert", Random: true, links: byDegree, check: checkEven, add: addBarabasiAlbert},
	{Name: "regular", Random: true, links: byDegree, check: checkRegular, add: addRegular},
}

// Links returns about how many links a graph has.
func (f *Family) Links(s Shape) float64 { return f.links(s) }

// Check says why the family has no graph of that shape, and what to change. For a
// random family it blames the degree, and for the others the nodes.
func (f *Family) Check(s Shape) error {
	switch {
	case f.Random && s.Degree > float64(s.Nodes-1):
		return fmt.Errorf("a node has at most %d neighbours among %d nodes; lower it", s.Nodes-1, s.Nodes)
	case f.check != nil:
		return f.check(s)
	}
	return nil
}

// Graph generates a graph of a shape that Check accepts.
func (f *Family) Graph(s Shape, src rand.Source) (*graph.Graph, error) {
	var b builder
	if err := f.add(&b, s, src); err != nil {
		return nil, err
	}
	slices.SortFunc(b.links, func(a, b graph.Link) int { return cmp.Or(a.I-b.I, a.J-b.J) })
	return graph.New(s.Nodes, slices.Compact(b.links)) // a ring of two nodes has its link twice
}

func perNode(links float64) func(Shape) float64 {
	return func(s Shape) float64 { return links * float64(s.Nodes) }
}

func byDegree(s Shape) float64 { return float64(s.Nodes) * s.Degree / 2 }

func pairs(s Shape) float64 { return float64(s.Nodes) * float64(s.Nodes-1) / 2 }

func fixed(generate func(gen.NodeIDGraphBuilder, gen.IDer)) func(*builder, Shape, rand.Source) error {
	return func(b *builder, s Shape, _ rand.Source) error {
		generate(b, gen.IDRange{Last: int64(s.Nodes - 1)})
		return nil
	}
}

func addStar(b *builder, s Shape, _ rand.Source) error {
	gen.Star(b, 0, gen.IDRange{First: 1, Last: int64(s.Nodes - 1)})
	return nil
}

// gridRows returns the short side of the squarest grid with that many nodes.
func gridRows(nodes int) int {
	rows := int(math.Sqrt(float64(nodes)))
	for nodes%rows != 0 {
		rows--
	}
	return rows
}

func checkGrid(s Shape) error {
	if rows := gridRows(s.Nodes); s.Nodes > 4*rows*rows {
		side := int(math.Round(math.Sqrt(float64(s.Nodes))))
		return fmt.Errorf("the squarest grid of %d nodes is %d × %d; use a number such as %d", s.Nodes, rows, s.Nodes/rows, side*side)
	}
	return nil
}

func addGrid(b *builder, s Shape, _ rand.Source) error {
	columns := s.Nodes / gridRows(s.Nodes)
	for i := range s.Nodes {
		if (i+1)%columns != 0 {
			b.link(i, i+1)
		}
		if i+columns < s.Nodes {
			b.link(i, i+columns)
		}
	}
	return nil
}

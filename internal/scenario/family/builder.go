package family

import (
	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/fiedler/fiedler/pkg/graph"
)

// builder collects what gonum's generators make. Its own graphs keep a map for
// every node, which takes many times the memory of a list.
type builder struct {
	nodes int64
	links []graph.Link
}

func (b *builder) link(i, j int) {
	b.links = append(b.links, graph.Link{I: min(i, j), J: max(i, j), Weight: 1})
}

func (b *builder) NewNode() gonum.Node { return simple.Node(b.nodes) }

func (b *builder) AddNode(gonum.Node) { b.nodes++ }

func (b *builder) NodeWithID(id int64) (node gonum.Node, isNew bool) { return simple.Node(id), false }

func (b *builder) NewEdge(from, to gonum.Node) gonum.Edge { return simple.Edge{F: from, T: to} }

func (b *builder) SetEdge(e gonum.Edge) { b.link(int(e.From().ID()), int(e.To().ID())) }

// Package graph holds sparse, undirected, weighted graphs and computes the
// low end of their Laplacian spectrum.
//
// With the weights aᵢⱼ and the degrees dᵢ = Σⱼ aᵢⱼ, the Laplacian is
// L = diag(d) − A, and its eigenvalues are 0 = λ₁ ≤ λ₂ ≤ … ≤ λ_N. The
// algebraic connectivity
//
//	λ₂ = min Σ aᵢⱼ (xᵢ − xⱼ)² over the links, for ‖x‖ = 1 and Σ xᵢ = 0,
//
// is positive exactly if the graph is connected. The x that attains it is the
// Fiedler vector, whose signs show where the graph would split.
//
// Above 4,096 nodes the solver also uses idle cores, up to GOMAXPROCS. Results
// have the same bits on every CPU, and for any number of cores.
package graph

import (
	"fmt"
	"math"
	"slices"
)

// maxSize bounds nodes and links, so that 32 bits index both ends of all links.
const maxSize = 1<<30 - 1

// A Link joins the nodes I and J, which are numbered from 0.
type Link struct {
	I, J   int
	Weight float64 // finite and > 0
}

// A Graph is undirected and immutable, so it is safe for concurrent use.
type Graph struct {
	links   []Link
	degrees []float64
}

// New returns the graph on the nodes 0 … nodes−1 with a copy of the links, in
// the given order and orientation. It refuses loops, pairs that appear twice
// in either direction, and weights that are not finite and positive.
func New(nodes int, links []Link) (*Graph, error) {
	if nodes < 0 || nodes > maxSize || len(links) > maxSize {
		return nil, fmt.Errorf("graph: %d nodes and %d links: both must be from 0 to %d", nodes, len(links), maxSize)
	}
	for k, l := range links {
		switch {
		case l.I < 0 || l.I >= nodes || l.J < 0 || l.J >= nodes:
			return nil, fmt.Errorf("graph: link %d joins nodes %d and %d, but the %d nodes are numbered from 0", k, l.I, l.J, nodes)
		case l.I == l.J:
			return nil, fmt.Errorf("graph: link %d is a loop at node %d; leave it out", k, l.I)
		case !(l.Weight > 0 && l.Weight <= math.MaxFloat64):
			return nil, fmt.Errorf("graph: link %d has weight %g; it must be finite and above 0", k, l.Weight)
		}
	}
	if i, j, found := repeatedPair(nodes, links); found {
		return nil, fmt.Errorf("graph: nodes %d and %d are linked more than once; merge these links", i, j)
	}
	g := assemble(nodes, slices.Clone(links))
	for i, d := range g.degrees {
		if d > math.MaxFloat64/2 { // eigenvalues reach twice the degree
			return nil, fmt.Errorf("the weights at node %d are too large to add up; scale them down", i)
		}
	}
	return g, nil
}

// assemble takes ownership of links that are known to be valid.
func assemble(nodes int, links []Link) *Graph {
	degrees := make([]float64, nodes)
	for _, l := range links {
		degrees[l.I] += l.Weight
		degrees[l.J] += l.Weight
	}
	return &Graph{links: slices.Clip(links), degrees: degrees}
}

// repeatedPair buckets the links by their lower end, which takes linear time
// and far less memory than a map.
func repeatedPair(nodes int, links []Link) (i, j int, found bool) {
	next := make([]int32, nodes+1)
	for _, l := range links {
		next[min(l.I, l.J)+1]++
	}
	for i := range nodes {
		next[i+1] += next[i]
	}
	upper := make([]int32, len(links))
	for _, l := range links {
		i := min(l.I, l.J)
		upper[next[i]] = int32(max(l.I, l.J))
		next[i]++
	}
	seenFrom := make([]int32, nodes) // 1 + the last lower end
	start := int32(0)
	for i := range nodes {
		for _, j := range upper[start:next[i]] {
			if seenFrom[j] == int32(i+1) {
				return i, int(j), true
			}
			seenFrom[j] = int32(i + 1)
		}
		start = next[i]
	}
	return 0, 0, false
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.degrees) }

// Links returns the links as they were given. The slice is shared: do not
// change it.
func (g *Graph) Links() []Link { return g.links }

// Degrees returns the sum of the weights at each node, in a new slice.
func (g *Graph) Degrees() []float64 { return slices.Clone(g.degrees) }

// Subgraph returns the graph of the links among the given nodes, in their old
// order and orientation. Its node k is nodes[k]. It panics if a node is out of
// range or is listed twice.
func (g *Graph) Subgraph(nodes []int) *Graph {
	place := make([]int32, g.Nodes()) // 1 + the new number
	for k, i := range nodes {
		if place[i] != 0 {
			panic(fmt.Sprintf("graph: node %d is listed twice", i))
		}
		place[i] = int32(k + 1)
	}
	count := 0
	for _, l := range g.links {
		if place[l.I] != 0 && place[l.J] != 0 {
			count++
		}
	}
	links := make([]Link, 0, count)
	for _, l := range g.links {
		if i, j := int(place[l.I]), int(place[l.J]); i != 0 && j != 0 {
			links = append(links, Link{i - 1, j - 1, l.Weight})
		}
	}
	return assemble(len(nodes), links)
}

package graph

import (
	"slices"

	"github.com/fiedler/fiedler/internal/disjoint"
)

// Components returns the nodes of each connected component in ascending order.
// The largest component comes first, and ties go by the lowest node.
func (g *Graph) Components() [][]int {
	sets := disjoint.New(g.Nodes())
	for _, l := range g.links {
		if sets.Join(l.I, l.J) && sets.Count() == 1 {
			break
		}
	}
	components := members(sets, g.Nodes())
	slices.SortStableFunc(components, func(a, b []int) int { return len(b) - len(a) })
	return components
}

// members lists the sets of n nodes in the order of their lowest nodes.
func members(sets *disjoint.Sets, n int) [][]int {
	components := make([][]int, 0, sets.Count())
	number := make([]int32, n) // of a root's component, from 1
	free := make([]int, n)
	for i := range n {
		root := sets.Find(i)
		if number[root] == 0 {
			size := sets.Size(root)
			components, free = append(components, free[:0:size]), free[size:]
			number[root] = int32(len(components))
		}
		c := number[root] - 1
		components[c] = append(components[c], i)
	}
	return components
}

// split returns the subgraph of each component, in one pass over the links.
func (g *Graph) split(components [][]int) []*Graph {
	if len(components) == 1 {
		return []*Graph{g}
	}
	owner, place := make([]int32, g.Nodes()), make([]int32, g.Nodes())
	for c, nodes := range components {
		for k, i := range nodes {
			owner[i], place[i] = int32(c), int32(k)
		}
	}
	counts := make([]int, len(components))
	for _, l := range g.links {
		counts[owner[l.I]]++
	}
	links := make([][]Link, len(components))
	for c, count := range counts {
		links[c] = make([]Link, 0, count)
	}
	for _, l := range g.links {
		c := owner[l.I]
		links[c] = append(links[c], Link{int(place[l.I]), int(place[l.J]), l.Weight})
	}
	parts := make([]*Graph, len(components))
	for c, nodes := range components {
		parts[c] = assemble(len(nodes), links[c])
	}
	return parts
}

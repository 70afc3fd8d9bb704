// Package layout places the nodes of a graph in the plane, so that distances in
// the picture follow distances in hops.
//
// Each component starts from pivot MDS, and is refined by majorizing the sparse
// stress; docs/plots.md credits both. Time and memory are linear in nodes and
// links, and equal graphs give equal positions.
package layout

import (
	"cmp"
	"math"
	"slices"
)

// Point is a position. A link is about 1 long.
type Point struct{ X, Y float64 }

// Place returns a position for each of the nodes. Components lie side by side,
// in a region about aspect times as wide as it is high.
func Place(nodes int, links [][2]int32, aspect float64) []Point {
	whole := make(graph, nodes)
	for _, l := range slices.Backward(links) {
		whole[l[0]] = append(whole[l[0]], l[1])
		whole[l[1]] = append(whole[l[1]], l[0])
	}
	var tiles []tile
	hops, local := slices.Repeat([]int32{-1}, nodes), make([]int32, nodes)
	for first := range int32(nodes) {
		if hops[first] < 0 {
			members := whole.search(first, hops, nil)
			tiles = append(tiles, newTile(members, whole.subgraph(members, local).embed()))
		}
	}
	return pack(tiles, nodes, aspect)
}

// graph holds the neighbours of each node. The graphs of gonum keep them in
// maps, whose order would change the picture from run to run.
type graph [][]int32

// search returns the nodes that it reaches from source, in the space of queue,
// and records their distances. It enters only nodes whose hops are negative.
func (g graph) search(source int32, hops, queue []int32) []int32 {
	hops[source], queue = 0, append(queue[:0], source)
	for head := 0; head < len(queue); head++ {
		for _, j := range g[queue[head]] {
			if hops[j] < 0 {
				hops[j] = hops[queue[head]] + 1
				queue = append(queue, j)
			}
		}
	}
	return queue
}

// subgraph renumbers a component in the order of its members, which also keeps
// neighbours close in memory. local is scratch space.
func (g graph) subgraph(members, local []int32) graph {
	for i, m := range members {
		local[m] = int32(i)
	}
	sub := make(graph, len(members))
	for i, m := range members {
		sub[i] = slices.Clone(g[m])
		for k, j := range sub[i] {
			sub[i][k] = local[j]
		}
	}
	return sub
}

// tile is a component's drawing, with its lower left corner at the origin.
type tile struct {
	members       []int32
	points        []Point
	width, height float64
}

func newTile(members []int32, points []Point) tile {
	low, high := points[0], points[0]
	for _, p := range points {
		low = Point{min(low.X, p.X), min(low.Y, p.Y)}
		high = Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	// By hops alone a large, well-connected component is hardly wider than a
	// short path, so give each an area that grows with its nodes.
	extent := max(high.X-low.X, high.Y-low.Y, 1)
	scale := max(1, 1.5*(math.Sqrt(float64(len(points)))-1)/extent)
	for i, p := range points {
		points[i] = Point{(p.X - low.X) * scale, (p.Y - low.Y) * scale}
	}
	return tile{members, points, (high.X - low.X) * scale, (high.Y - low.Y) * scale}
}

// pack stacks the tiles in columns, the widest first.
func pack(tiles []tile, nodes int, aspect float64) []Point {
	const gap = 1.2
	slices.SortStableFunc(tiles, func(a, b tile) int { return cmp.Compare(b.width, a.width) })
	area, tallest := 0.0, 0.0
	for _, t := range tiles {
		area += (t.width + gap) * (t.height + gap)
		tallest = max(tallest, t.height)
	}
	height := max(tallest, math.Sqrt(area/aspect)-gap)
	points := make([]Point, nodes)
	var left, depth, width float64
	for _, t := range tiles {
		if depth > 0 && depth+t.height > height {
			left, depth, width = left+width+gap, 0, 0
		}
		for i, m := range t.members {
			points[m] = Point{left + t.points[i].X, t.points[i].Y - t.height - depth}
		}
		depth += t.height + gap
		width = max(width, t.width)
	}
	return points
}

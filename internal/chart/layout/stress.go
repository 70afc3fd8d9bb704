package layout

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// pivot is a node whose distance to all others is known. It stands for the
// nodes that are nearer to it than to any other pivot.
type pivot struct {
	node   int32
	hops   []int32
	weight []float64 // of its term in the stress, by distance
}

// embed lays out a connected graph.
func (g graph) embed() []Point {
	n := len(g)
	if n <= 2 {
		return []Point{{0, 0}, {0, 1}}[:n]
	}
	// Small graphs get the full stress; large ones share a fixed budget.
	pivots := g.choosePivots(min(n, 200, max(16, 2_000_000/n)))
	points := project(pivots[:min(len(pivots), 40)])
	g.normalize(points, pivots[0])
	terms := n * len(pivots)
	for _, neighbours := range g {
		terms += len(neighbours)
	}
	for range min(150, 60_000_000/terms) {
		g.relax(points, pivots)
	}
	return points
}

// choosePivots takes, each time, the node farthest from the pivots so far.
func (g graph) choosePivots(count int) []pivot {
	n := len(g)
	pivots := make([]pivot, count)
	nearest := slices.Repeat([]int32{math.MaxInt32}, n)
	owner := make([]int32, n)
	queue := make([]int32, 0, n)
	next := int32(n - 1)
	for k := range pivots {
		hops := slices.Repeat([]int32{-1}, n)
		queue = g.search(next, hops, queue)
		pivots[k] = pivot{node: next, hops: hops, weight: make([]float64, hops[queue[n-1]]+1)}
		for i, h := range hops {
			if h < nearest[i] {
				nearest[i], owner[i] = h, int32(k)
			}
		}
		next = int32(slices.Index(nearest, slices.Max(nearest)))
	}
	// Seen from distance d, a pivot stands for its nodes within d/2 of it.
	for i, k := range owner {
		if d := 2 * int(nearest[i]); d < len(pivots[k].weight) {
			pivots[k].weight[d]++
		}
	}
	for _, p := range pivots {
		within := p.weight[0]
		for d := 1; d < len(p.weight); d++ {
			within += p.weight[d]
			p.weight[d] = within / float64(d) / float64(d)
		}
	}
	return pivots
}

// project returns the two principal axes of the doubly centred squared
// distances to the pivots.
func project(pivots []pivot) []Point {
	n, k := len(pivots[0].hops), len(pivots)
	means := make([]float64, k)
	for j, p := range pivots {
		for _, h := range p.hops {
			means[j] += float64(h) * float64(h) / float64(n)
		}
	}
	row := make([]float64, k)
	centre := func(i int) {
		mean := 0.0
		for j := range pivots {
			h := float64(pivots[j].hops[i])
			row[j] = h*h - means[j]
			mean += row[j]
		}
		for j := range row {
			row[j] -= mean / float64(k)
		}
	}
	gram, vector := mat.NewSymDense(k, nil), mat.NewVecDense(k, row)
	for i := 0; i < n; i += 1 + n/20_000 { // a sample finds the axes well enough
		centre(i)
		gram.SymRankOne(gram, 1, vector)
	}
	points := make([]Point, n)
	var eigen mat.EigenSym
	if !eigen.Factorize(gram, true) {
		return points // the stress then starts from the jitter alone
	}
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	first, second := mat.Col(nil, k-1, &axes), mat.Col(nil, k-2, &axes)
	values := eigen.Values(nil)
	// The projections scale as √value, and coordinates should as ⁴√value.
	stretch := math.Sqrt(math.Sqrt(values[k-1] / max(values[k-2], 1e-4*values[k-1])))
	for i := range points {
		centre(i)
		for j, c := range row {
			points[i].X += c * first[j]
			points[i].Y += c * second[j] * stretch
		}
	}
	return points
}

// normalize scales the points to hops, and parts nodes that coincide.
func (g graph) normalize(points []Point, p pivot) {
	var hops, lengths float64
	for i, q := range points {
		hops += float64(p.hops[i])
		lengths += math.Hypot(q.X-points[p.node].X, q.Y-points[p.node].Y)
	}
	scale := 0.0
	if lengths > 0 {
		scale = hops / lengths
	}
	random := rand.New(rand.NewPCG(1, uint64(len(g))))
	for i, q := range points {
		points[i] = Point{q.X*scale + 0.2*random.Float64(), q.Y*scale + 0.2*random.Float64()}
	}
}

// relax moves each node in turn to the weighted mean of the places where its
// neighbours and the pivots would have it.
func (g graph) relax(points []Point, pivots []pivot) {
	for i := range int32(len(points)) {
		here := points[i]
		var sum Point
		var total float64
		pull := func(other Point, distance, weight float64) {
			dx, dy := here.X-other.X, here.Y-other.Y
			stretch := distance / math.Sqrt(dx*dx+dy*dy+1e-12)
			sum.X += weight * (other.X + dx*stretch)
			sum.Y += weight * (other.Y + dy*stretch)
			total += weight
		}
		for _, j := range g[i] {
			pull(points[j], 1, 1)
		}
		for k := range pivots {
			p := &pivots[k]
			if h := p.hops[i]; h > 1 {
				pull(points[p.node], float64(h), p.weight[h])
			}
		}
		points[i] = Point{sum.X / total, sum.Y / total}
	}
}

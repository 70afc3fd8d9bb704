package baseline

import (
	"math"

	"github.com/fiedler/fiedler/pkg/mac"
)

// surveyed is a source that hands on the scales of its first draw, before any node acts on it.
type surveyed struct {
	mac.Source
	report func(scales)
}

func (s *surveyed) Next() *mac.Draw {
	draw := s.Source.Next()
	if s.report != nil {
		s.report(scalesOf(draw))
		s.report = nil
	}
	return draw
}

// scales are those of a network with all its possible links on.
type scales struct {
	slow   float64 // μ: at least λ₂ of the largest component, and mostly within three times it
	fast   float64 // Λ: the largest sum of the degrees at a link's ends, which is at least λ_N
	degree float64 // the most neighbours of a node
}

// arc leads to a neighbour.
type arc struct {
	to     int
	weight float64
}

func scalesOf(draw *mac.Draw) scales {
	if draw.Links() == 0 {
		return scales{slow: 1, fast: 2, degree: 1}
	}
	arcs, degrees := make([][]arc, draw.Nodes()), make([]float64, draw.Nodes())
	for link := range draw.Links() {
		i, j, weight := draw.Link(link)
		arcs[i], arcs[j] = append(arcs[i], arc{j, weight}), append(arcs[j], arc{i, weight})
		degrees[i] += weight
		degrees[j] += weight
	}
	var s scales
	var largest []int
	hops := make([]float64, len(arcs))
	for i := range arcs {
		for _, a := range arcs[i] {
			s.fast = max(s.fast, degrees[i]+degrees[a.to])
		}
		if s.degree = max(s.degree, float64(len(arcs[i]))); hops[i] == 0 {
			if component := search(arcs, i, hops); len(component) > len(largest) {
				largest = component
			}
		}
	}
	clear(hops)
	order := search(arcs, largest[len(largest)-1], hops) // from a node at the rim
	s.slow = min(hopQuotient(arcs, order, hops), cutQuotient(arcs, order))
	return s
}

// hopQuotient returns the Rayleigh quotient of the hop counts, which suits long networks.
func hopQuotient(arcs [][]arc, order []int, hops []float64) float64 {
	var sum, squares, form float64
	for _, i := range order {
		sum, squares = sum+hops[i], squares+float64(hops[i]*hops[i])
		for _, a := range arcs[i] {
			if hops[a.to] > hops[i] {
				form += a.weight
			}
		}
	}
	return form / (squares - sum*sum/float64(len(order)))
}

// cutQuotient returns the least Rayleigh quotient of a cut through the order, which suits clusters.
func cutQuotient(arcs [][]arc, order []int) float64 {
	least, cut, inside := math.Inf(1), 0.0, make([]bool, len(arcs))
	for count, i := range order[:len(order)-1] {
		inside[i] = true
		for _, a := range arcs[i] {
			if inside[a.to] {
				cut -= a.weight
			} else {
				cut += a.weight
			}
		}
		least = min(least, cut*float64(len(order))/(float64(count+1)*float64(len(order)-count-1)))
	}
	return least
}

// search returns the nodes that root reaches, nearest first, and sets their hops, counted from 1.
func search(arcs [][]arc, root int, hops []float64) []int {
	order := []int{root}
	hops[root] = 1
	for next := 0; next < len(order); next++ {
		for _, a := range arcs[order[next]] {
			if hops[a.to] == 0 {
				order, hops[a.to] = append(order, a.to), hops[order[next]]+1
			}
		}
	}
	return order
}

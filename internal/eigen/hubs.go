package eigen

import (
	"context"
	"math"
)

// hubs are the nodes that are linked to at least half of all. A base station
// that everyone hears lifts the whole spectrum, which leaves the low
// eigenvalues relatively close, and the search slow. Taking that lift out of
// the preconditioner spreads them again.
type hubs struct {
	a     *laplacian
	nodes []int
	isHub []bool
	pull  []float64 // the weight from each other node to the hubs
	mass  []float64 // 1/scale of each other node
	floor float64   // the lift: the least pull/mass, or 0 without hubs or others
}

func findHubs(a *laplacian) *hubs {
	n := a.nodes()
	h := &hubs{a: a, isHub: make([]bool, n), pull: make([]float64, n), mass: make([]float64, n)}
	for i := range n {
		if to, weights := a.row(i); 2*len(to) >= n {
			h.nodes, h.isHub[i] = append(h.nodes, i), true
			for k, j := range to {
				h.pull[j] += weights[k]
			}
		}
	}
	if len(h.nodes) == 0 || len(h.nodes) == n {
		return h
	}
	h.floor = math.Inf(1)
	for i, hub := range h.isHub {
		if !hub {
			h.mass[i] = 1 / (a.rootAt(i) * a.rootAt(i))
			h.floor = min(h.floor, h.pull[i]/h.mass[i])
		}
	}
	return h
}

// A shiftedFactor approximately solves (L − floor·diag(mass))·u = b for a u that
// is 0 at the hubs and has Σ massᵢuᵢ = 0. The hubs get a Jacobi step instead.
type shiftedFactor struct {
	*hubs
	factor   factor
	response []float64 // to b = mass, scaled so that Σ massᵢ·responseᵢ = 1
}

// factorize merges the hubs into the first one, and weakens the links to it by
// nearly all of the lift.
func (h *hubs) factorize(ctx context.Context) (*shiftedFactor, error) {
	ground, n := h.nodes[0], h.a.nodes()
	var links []Link
	for _, i := range h.nodes[1:] {
		links = append(links, Link{i, ground, 1}) // only to keep the graph connected
	}
	for i, hub := range h.isHub {
		if hub {
			continue
		}
		links = append(links, Link{i, ground, h.pull[i] - float64((1-1e-9)*h.floor*h.mass[i])})
		to, weights := h.a.row(i)
		for k, j := range to {
			if int(j) > i && !h.isHub[j] {
				links = append(links, Link{i, int(j), weights[k]})
			}
		}
	}
	f, err := newFactor(ctx, newLaplacian(n, links))
	if err != nil {
		return nil, err
	}
	s := &shiftedFactor{h, f, make([]float64, n)}
	b := make(panel, n)
	for i, m := range h.mass {
		b[i].a = m
	}
	s.solveGrounded(b)
	for i, q := range b {
		s.response[i] = q.a
	}
	multiply(s.response, 1/dot(s.response, h.mass))
	return s, nil
}

func (s *shiftedFactor) solve(b panel) {
	atHubs := make([]quad, len(s.nodes))
	for k, i := range s.nodes {
		_, weights := s.a.row(i)
		atHubs[k], b[i] = b[i].scaled(1/sum(weights)), quad{}
	}
	s.solveGrounded(b)
	b.subtract(b.along(s.mass), s.response)
	for k, i := range s.nodes {
		b[i] = atHubs[k]
	}
}

// solveGrounded solves for a b that is 0 at the hubs, with the first hub held at 0.
func (s *shiftedFactor) solveGrounded(b panel) {
	var total quad
	for _, q := range b {
		total = total.plus(q)
	}
	b[s.nodes[0]] = total.scaled(-1)
	s.factor.solve(b)
	level := b[s.nodes[0]]
	for i := range b {
		b[i] = b[i].minus(level)
	}
}

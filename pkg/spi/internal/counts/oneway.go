package counts

import (
	"math"
	"slices"

	"github.com/fiedler/fiedler/pkg/graph"
)

// digraph is mean weights that differ by direction. Its Laplacian is
// (L·x)ᵢ = Σⱼ aᵢⱼ(xᵢ − xⱼ), where aᵢⱼ says how well i hears j.
type digraph struct {
	nodes int
	pairs []pair
	means []float64 // for each pair, aⱼᵢ and aᵢⱼ
}

// arc returns the nodes of a cell.
func (g digraph) arc(cell int) (listener, sender int32) {
	ends := g.pairs[cell/2]
	if cell%2 == 0 {
		return ends.j, ends.i
	}
	return ends.i, ends.j
}

// fitOneWay solves the additive reversibilization (L + Π⁻¹LᵀΠ)/2, where Π = diag(π)
// and πᵀL = 0. For L = diag(s)·L₀ with a symmetric L₀ that is L itself, with π = 1/s.
// Noise moves its λ₂ as it moves that of L, to first order.
func (w *workspace) fitOneWay(solver *warmSolver, g digraph) (fit, error) {
	if part := g.closedPart(); part != nil {
		return splitFit(g.nodes, func(node int) bool { return part[node] }), nil
	}
	pi, found := g.stationary()
	w.links = w.links[:0]
	for p, ends := range g.pairs {
		flow := float64(pi[ends.j]*g.means[2*p]) + float64(pi[ends.i]*g.means[2*p+1])
		w.links = append(w.links, graph.Link{I: int(ends.i), J: int(ends.j), Weight: flow / 2})
	}
	scale := make([]float64, g.nodes)
	for i, mass := range pi {
		scale[i] = 1 / mass
	}
	fiedler, err := solver.fiedler(g.nodes, w.links, scale)
	if err != nil {
		return fit{}, err
	}
	u := scaled(fiedler.Vector, 1/math.Sqrt(dot(fiedler.Vector, times(pi, fiedler.Vector))))
	f, left := fit{value: fiedler.Value, vector: u}, times(pi, u)

	// One step of inverse iteration feels the circulation that the reversibilization left out.
	next := scaled(u, 1/f.value)
	if !found || !g.solve(g.apply, next, u, 1e-5*math.Sqrt(dot(u, u))) {
		return f, nil
	}
	f.skew, f.slopes = math.Abs(1/dot(left, next)-f.value), make([]float64, len(g.means))
	for cell := range f.slopes {
		i, j := g.arc(cell)
		f.slopes[cell] = left[i] * (u[i] - u[j])
	}
	return f, nil
}

// closedPart returns some nodes that the rest cannot reach, or that cannot reach the
// rest. It is nil if the graph is strongly connected.
func (g digraph) closedPart() []bool {
	const none = -1
	for side := range 2 {
		// Each node's arcs are a list that runs from first through next.
		first, next := slices.Repeat([]int{none}, g.nodes), make([]int, len(g.means))
		for cell, weight := range g.means {
			if from, _ := g.arc(cell ^ side); weight > 0 {
				first[from], next[cell] = cell, first[from]
			}
		}
		reached, queue := make([]bool, g.nodes), make([]int32, 1, g.nodes)
		reached[0] = true
		for head := 0; head < len(queue); head++ {
			for cell := first[queue[head]]; cell != none; cell = next[cell] {
				if _, to := g.arc(cell ^ side); !reached[to] {
					reached[to], queue = true, append(queue, to)
				}
			}
		}
		if len(queue) < g.nodes {
			return reached
		}
	}
	return nil
}

// stationary returns π > 0 with πᵀL = 0, or all ones and false if it was not found.
func (g digraph) stationary() ([]float64, bool) {
	pi := slices.Repeat([]float64{1}, g.nodes)
	degrees := g.degrees()
	if g.solve(g.applyTransposed, pi, make([]float64, g.nodes), 1e-11*math.Sqrt(dot(degrees, degrees))) && slices.Min(pi) > 0 {
		return pi, true
	}
	return slices.Repeat([]float64{1}, g.nodes), false
}

func (g digraph) degrees() []float64 {
	degrees := make([]float64, g.nodes)
	for cell, weight := range g.means {
		listener, _ := g.arc(cell)
		degrees[listener] += weight
	}
	return degrees
}

func (g digraph) apply(dst, x []float64) {
	clear(dst)
	for p, ends := range g.pairs {
		difference := x[ends.i] - x[ends.j]
		dst[ends.j] -= float64(g.means[2*p] * difference)
		dst[ends.i] += float64(g.means[2*p+1] * difference)
	}
}

func (g digraph) applyTransposed(dst, x []float64) {
	clear(dst)
	for p, ends := range g.pairs {
		flow := float64(g.means[2*p+1]*x[ends.i]) - float64(g.means[2*p]*x[ends.j])
		dst[ends.i] += flow
		dst[ends.j] -= flow
	}
}

// solve improves x until ‖apply(x) − b‖ ≤ tolerance, by van der Vorst's BiCGSTAB with the degrees
// as preconditioner, and reports whether it got there. The matrix is singular, and b
// must lie in its range.
func (g digraph) solve(apply func(dst, x []float64), x, b []float64, tolerance float64) bool {
	const restarts = 4
	inverse := g.degrees()
	for i, degree := range inverse {
		inverse[i] = 1 / degree
	}
	vector := func() []float64 { return make([]float64, g.nodes) }
	r, p, v, t, y := vector(), vector(), vector(), vector(), vector()
	unsolved := func() bool { return dot(r, r) > tolerance*tolerance }
	// advance moves x and r along a direction, of which image is the product.
	advance := func(step float64, image []float64) {
		if finite(step) {
			addScaled(x, step, y)
			addScaled(r, -step, image)
		}
	}
	multiply := func(dst, direction []float64) {
		for i := range y {
			y[i] = inverse[i] * direction[i]
		}
		apply(dst, y)
	}
	for attempt := 0; ; attempt++ {
		apply(r, x)
		for i := range r {
			r[i] = b[i] - r[i]
		}
		if !unsolved() || attempt == restarts {
			return dot(r, r) <= tolerance*tolerance
		}
		shadow, rho := slices.Clone(r), dot(r, r)
		copy(p, r)
		for step := 0; step < 100+2*g.nodes && unsolved(); step++ {
			multiply(v, p)
			alpha := rho / dot(shadow, v)
			advance(alpha, v)
			multiply(t, r)
			omega := dot(t, r) / dot(t, t)
			advance(omega, t)
			next := dot(shadow, r)
			beta := next / rho * (alpha / omega)
			if rho = next; !finite(beta) {
				break
			}
			for i := range p {
				p[i] = r[i] + float64(beta*(p[i]-float64(omega*v[i])))
			}
		}
	}
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func addScaled(x []float64, factor float64, y []float64) {
	for i, v := range y {
		x[i] += float64(factor * v)
	}
}

// times returns the products of the entries.
func times(x, y []float64) []float64 {
	product := make([]float64, len(x))
	for i, v := range x {
		product[i] = v * y[i]
	}
	return product
}

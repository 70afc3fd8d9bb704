package eigen

import (
	"math/rand/v2"
	"slices"
)

// A search is the state of Knyazev's LOBPCG. Each step takes the best vectors
// in the span of the present ones X, their preconditioned residuals W, and the
// previous change P.
type search struct {
	a        *laplacian
	count    int       // of the wanted pairs, which come first in X
	null     []float64 // the unit eigenvector of 0
	diagonal []float64 // of A
	inverse  []float64 // of the diagonal
	mass     []float64 // the diagonal of S⁻¹, or nil for all ones
	src      *rand.PCG

	goal       float64 // the estimated relative error at which it stops
	leastSteps int
	shallow    bool // the graph is about log₂ N hops across or less

	solve    func(b panel) // the preconditioner for L, or nil to use the diagonal
	inverted bool          // solve approximates L⁺, so it can also measure errors

	x, w, p    block
	ax, aw, ap block // A times these
	spare      block

	values []float64 // the Rayleigh quotient θ of each column of x
	errors []float64 // an estimate or bound of rᵀA⁺r/θ for each residual r
}

func newSearch(a *laplacian, count int) *search {
	n := a.nodes()
	s := &search{count: count, goal: goal, src: newSource(), null: make([]float64, n), inverse: make([]float64, n)}
	s.load(a)
	s.widen((count + guards + lanes - 1) / lanes)
	return s
}

func (s *search) load(a *laplacian) {
	s.a, s.diagonal, s.mass = a, a.diagonal(), nil
	for i, d := range s.diagonal {
		s.null[i], s.inverse[i] = 1/a.rootAt(i), 1/d
	}
	if a.root != nil {
		s.mass = slices.Clone(s.null)
	}
	multiply(s.null, 1/norm(s.null))
}

// restart turns to another matrix on the same nodes. It keeps X but for the
// last vector, which is drawn anew.
func (s *search) restart(a *laplacian) {
	s.load(a)
	s.p.clear()
	s.ap.clear()
	last := s.x[len(s.x)-1]
	for i := range last {
		last[i].d = uniform(s.src) - 0.5
	}
	for _, p := range s.x {
		p.remove(s.null)
	}
	c, _ := orthonormalizer(s.x.gram(s.x))
	s.rewrite(s.x, s.x, c)
	s.leastSteps = warmSteps
}

// widen adds random vectors until X has the given number of panels.
func (s *search) widen(panels int) {
	old := len(s.x)
	for _, b := range []*block{&s.x, &s.w, &s.p, &s.ax, &s.aw, &s.ap, &s.spare} {
		*b = append(*b, newBlock(panels-old, s.a.nodes())...)
	}
	for _, p := range s.x[old:] {
		for i := range p {
			p[i] = quad{uniform(s.src) - 0.5, uniform(s.src) - 0.5, uniform(s.src) - 0.5, uniform(s.src) - 0.5}
		}
		p.remove(s.null)
	}
	c, _ := orthonormalizer(s.x.gram(s.x))
	s.rewrite(s.x, s.x, c)
}

// apply sets out = A·x, and may overwrite spare.
func (s *search) apply(out, x block) {
	for k, p := range x {
		if s.a.root == nil {
			flows(out[k], p, &s.a.rows)
			continue
		}
		scaleRows(s.spare[0], p, s.a.root)
		flows(out[k], s.spare[0], &s.a.rows)
		scaleRows(out[k], out[k], s.a.root)
	}
}

// measure computes AX afresh, so that the values and errors describe the very
// vectors at hand, and sets W.
func (s *search) measure() {
	s.apply(s.ax, s.x)
	s.values = s.x.dots(s.ax)
	for i, square := range s.x.dots(s.x) {
		s.values[i] /= square
	}
	residuals := s.aw
	for k, r := range residuals {
		values, x, ax := quadOf(s.values[lanes*k:]), s.x[k], s.ax[k]
		for i := range r {
			r[i] = ax[i].minus(x[i].times(values))
		}
		r.remove(s.null)
	}
	lowest := slices.Min(s.values)
	if slices.Max(s.values) > 1e6*lowest {
		// The preconditioner would magnify the rounding errors along X.
		residuals.remove(s.x)
	}
	for k, r := range residuals {
		s.precondition(s.w[k], r)
	}
	if s.inverted {
		s.errors = residuals.dots(s.w)
	} else {
		s.errors = residuals.dots(residuals)
		multiply(s.errors, 1/lowest) // ‖A⁺‖ = 1/λ₂
	}
	for i, value := range s.values {
		s.errors[i] /= value
	}
}

// precondition turns a residual r into a search direction w.
func (s *search) precondition(w, r panel) {
	switch {
	case s.solve == nil:
		scaleRows(w, r, s.inverse)
	case s.mass == nil:
		copy(w, r)
		s.solve(w)
	default:
		scaleRows(w, r, s.mass)
		s.solve(w)
		scaleRows(w, w, s.mass)
	}
	w.remove(s.null)
}

// step replaces X by the lowest Ritz vectors of [X W P]. It reports false if
// the arithmetic has broken down.
func (s *search) step() bool {
	width := s.x.columns()
	basis := s.orthonormalBasis()
	if len(basis) < width {
		return false
	}
	s.apply(s.aw, s.w)
	half := basis.times(slices.Concat(s.x, s.w, s.p).gram(slices.Concat(s.ax, s.aw, s.ap)))
	h := newMatrix(len(basis), len(basis))
	for i := range h {
		for j := range i + 1 {
			h[i][j] = dot(half[j], basis[i])
			h[j][i] = h[i][j]
		}
	}
	c := eigenvectors(h, width).times(basis)

	for _, pair := range [][2]block{{s.w, s.p}, {s.aw, s.ap}} {
		s.spare.clear()
		s.spare.add(pair[0], c, width)
		s.spare.add(pair[1], c, 2*width)
		swap(s.spare, pair[1])
	}
	for k, p := range s.p {
		copy(s.spare[k], p)
	}
	s.spare.add(s.x, c, 0)
	swap(s.spare, s.x)
	return true
}

// orthonormalBasis returns an orthonormal basis of [X W P], as rows of
// coefficients. Where those would cancel too much, it first replaces W and P
// by better separated columns.
func (s *search) orthonormalBasis() matrix {
	const maxPasses = 3
	width := s.x.columns()
	for pass := 0; ; pass++ {
		all := slices.Concat(s.x, s.w, s.p)
		c, weak := orthonormalizer(all.gram(all))
		if pass == maxPasses || !slices.Contains(weak, true) {
			var basis matrix
			for i, row := range c {
				if !weak[i] && row[i] != 0 {
					basis = append(basis, row)
				}
			}
			return basis
		}
		s.rewrite(s.p, all, c[2*width:])
		s.rewrite(s.w, all[:2*len(s.x)], c[width:])
		s.apply(s.ap, s.p)
	}
}

// rewrite replaces the columns of b by the combinations c of those of from.
func (s *search) rewrite(b, from block, c matrix) {
	s.spare.clear()
	s.spare.add(from, c, 0)
	for k, p := range s.spare {
		p.remove(s.null)
		copy(b[k], p)
	}
}

func swap(a, b block) {
	for k := range a {
		a[k], b[k] = b[k], a[k]
	}
}

// pairs returns the wanted columns of X with their values.
func (s *search) pairs() []Pair {
	pairs := make([]Pair, s.count)
	for k := range pairs {
		pairs[k] = Pair{s.values[k], make([]float64, s.a.nodes())}
		for i, q := range s.x[k/lanes] {
			pairs[k].Vector[i] = q.array()[k%lanes]
		}
	}
	sortPairs(pairs)
	return pairs
}

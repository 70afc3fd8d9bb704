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
	shallow    bool // the graph is so few hops across that it may need no factor

	// The preconditioner is one of these, or else the diagonal. They are plain
	// data, so that a checkpoint can hold a Tracker.
	polynomial *polynomial
	shifted    *shiftedFactor
	factor     factor // approximates L⁺, so it can also measure errors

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
	c, _ := orthonormalizer(s.x.wholeGram())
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
	c, _ := orthonormalizer(s.x.wholeGram())
	s.rewrite(s.x, s.x, c)
}

// product returns the function that sets a span of out = A·x. It may take up spare.
func (s *search) product(out, x block) func(span) {
	if root := s.a.root; root != nil {
		eachSpan(len(root), func(v span) {
			for k, p := range x {
				scaleRows(cut(s.spare[k], v), cut(p, v), cut(root, v))
			}
		})
		x = s.spare
	}
	return func(v span) {
		for k, p := range out {
			flows(p, x[k], &s.a.rows, v)
			scaleRows(cut(p, v), cut(p, v), cut(s.a.root, v))
		}
	}
}

// measure computes AX afresh, so that the values and errors describe the very
// vectors at hand.
func (s *search) measure() {
	n, product := s.a.nodes(), s.product(s.ax, s.x)
	sums := sumSpans(n, func(v span) matrix {
		product(v)
		x := s.x.at(v)
		return matrix{x.dots(s.ax.at(v)), x.dots(x)}
	})
	s.values = sums[0]
	for i, square := range sums[1] {
		s.values[i] /= square
	}
	residuals := s.aw
	for k, r := range residuals {
		values := quadOf(s.values[lanes*k:])
		eachSpan(n, func(v span) {
			r, x, ax := cut(r, v), cut(s.x[k], v), cut(s.ax[k], v)
			for i := range r {
				r[i] = ax[i].minus(x[i].times(values))
			}
		})
		r.remove(s.null)
	}
	lowest := slices.Min(s.values)
	if slices.Max(s.values) > 1e6*lowest {
		// The preconditioner would magnify the rounding errors along X.
		residuals.remove(s.x)
	}
	against, scale := residuals, 1/lowest // ‖A⁺‖ = 1/λ₂
	if s.factor != nil {
		s.precondition()
		against, scale = s.w, 1
	}
	s.errors = sumSpans(n, func(v span) matrix { return matrix{residuals.at(v).dots(against.at(v))} })[0]
	for i, value := range s.values {
		s.errors[i] = s.errors[i] * scale / value
	}
}

// precondition turns the residuals, which measure has left in AW, into W.
func (s *search) precondition() {
	for k, w := range s.w {
		scale := func(x panel, factors []float64) {
			eachSpan(len(w), func(v span) { scaleRows(cut(w, v), cut(x, v), cut(factors, v)) })
		}
		if solve := s.solver(); solve == nil {
			scale(s.aw[k], s.inverse)
		} else {
			scale(s.aw[k], s.mass)
			solve(w)
			scale(w, s.mass)
		}
		w.remove(s.null)
	}
}

// solver returns the preconditioner for L, or nil to use the diagonal.
func (s *search) solver() func(b panel) {
	switch {
	case s.polynomial != nil:
		return s.polynomial.solve
	case s.shifted != nil:
		return s.shifted.solve
	case s.factor != nil:
		return s.factor.solve
	}
	return nil
}

// step replaces X by the lowest Ritz vectors of [X W P]. It reports false if
// the arithmetic has broken down.
func (s *search) step() bool {
	if s.factor == nil { // or else measure has needed W
		s.precondition()
	}
	n, width := s.a.nodes(), s.x.columns()
	basis := s.orthonormalBasis()
	if len(basis) < width {
		return false
	}
	all, images, product := slices.Concat(s.x, s.w, s.p), slices.Concat(s.ax, s.aw, s.ap), s.product(s.aw, s.w)
	half := basis.times(sumSpans(n, func(v span) matrix {
		product(v)
		return all.at(v).gram(images.at(v))
	}))
	h := newMatrix(len(basis), len(basis))
	for i := range h {
		for j := range i + 1 {
			h[i][j] = dot(half[j], basis[i])
			h[j][i] = h[i][j]
		}
	}
	c := eigenvectors(h, width).times(basis)

	// Each result takes the place of a block that is no longer needed.
	eachSpan(n, func(v span) {
		ax, w, p := s.ax.at(v), s.w.at(v), s.p.at(v)
		ax.clear()
		ax.add(w, c, width)
		ax.add(p, c, 2*width)
		w.clear()
		w.add(s.aw.at(v), c, width)
		w.add(s.ap.at(v), c, 2*width)
		for k := range p {
			copy(p[k], ax[k])
		}
		p.add(s.x.at(v), c, 0)
	})
	s.x, s.p, s.ap, s.ax, s.w = s.p, s.ax, s.w, s.x, s.ap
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
		c, weak := orthonormalizer(all.wholeGram())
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
		eachSpan(s.a.nodes(), s.product(s.ap, s.p))
	}
}

// rewrite replaces the columns of b by the combinations c of those of from.
func (s *search) rewrite(b, from block, c matrix) {
	eachSpan(s.a.nodes(), func(v span) {
		part := s.spare.at(v)
		part.clear()
		part.add(from.at(v), c, 0)
	})
	for k, p := range s.spare {
		p.remove(s.null)
		copy(b[k], p)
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

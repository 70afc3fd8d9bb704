package eigen

// lanes is the number of vectors that the sparse method moves together. One
// pass over the links then serves all of them.
const lanes = 4

// A quad holds one node's entry of four vectors. As a struct it stays in
// registers, which an array would not.
type quad struct{ a, b, c, d float64 }

func quadOf(x []float64) quad { return quad{x[0], x[1], x[2], x[3]} }

func (q quad) array() [lanes]float64 { return [lanes]float64{q.a, q.b, q.c, q.d} }

func (q quad) plus(r quad) quad { return quad{q.a + r.a, q.b + r.b, q.c + r.c, q.d + r.d} }

func (q quad) minus(r quad) quad { return quad{q.a - r.a, q.b - r.b, q.c - r.c, q.d - r.d} }

func (q quad) times(r quad) quad {
	return quad{float64(q.a * r.a), float64(q.b * r.b), float64(q.c * r.c), float64(q.d * r.d)}
}

func (q quad) scaled(f float64) quad {
	return quad{float64(q.a * f), float64(q.b * f), float64(q.c * f), float64(q.d * f)}
}

// A panel is four vectors, interleaved.
type panel []quad

// A tile is a 4×4 matrix, by rows.
type tile [lanes]quad

// dots returns the product of each vector of x with the same one of y.
func dots(x, y panel) (total quad) {
	y = y[:len(x)]
	for i, q := range x {
		total = total.plus(q.times(y[i]))
	}
	return total
}

// scaleRows sets out = diag(factors)·x. Nil stands for all ones.
func scaleRows(out, x panel, factors []float64) {
	if factors == nil && &out[0] != &x[0] {
		copy(out, x)
	}
	for i, f := range factors {
		out[i] = x[i].scaled(f)
	}
}

// along returns the product of each vector of x with v.
func (x panel) along(v []float64) (total quad) {
	x = x[:len(v)]
	for i, entry := range v {
		total = total.plus(x[i].scaled(entry))
	}
	return total
}

// subtract takes from each vector of x its amount of v.
func (x panel) subtract(amounts quad, v []float64) {
	x = x[:len(v)]
	for i, entry := range v {
		x[i] = x[i].minus(amounts.scaled(entry))
	}
}

// remove makes x orthogonal to a unit vector.
func (x panel) remove(unit []float64) {
	amounts := sumSpans(len(x), func(v span) quad { return cut(x, v).along(cut(unit, v)) })
	eachSpan(len(x), func(v span) { cut(x, v).subtract(amounts, cut(unit, v)) })
}

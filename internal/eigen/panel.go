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

// scaleRows sets out = diag(factors)·x.
func scaleRows(out, x panel, factors []float64) {
	for i, f := range factors {
		out[i] = x[i].scaled(f)
	}
}

// remove makes x orthogonal to a unit vector.
func (x panel) remove(unit []float64) {
	x = x[:len(unit)]
	var along quad
	for i, u := range unit {
		along = along.plus(x[i].scaled(u))
	}
	for i, u := range unit {
		x[i] = x[i].minus(along.scaled(u))
	}
}

// gram returns xᵀy. Half of it at a time fits the registers.
func gram(x, y panel) tile {
	y = y[:len(x)]
	var a, b, c, d quad
	for i := range x {
		a, b = a.plus(y[i].scaled(x[i].a)), b.plus(y[i].scaled(x[i].b))
	}
	for i := range x {
		c, d = c.plus(y[i].scaled(x[i].c)), d.plus(y[i].scaled(x[i].d))
	}
	return tile{a, b, c, d}
}

// addProduct adds x·t to out.
func addProduct(out, x panel, t *tile) {
	out = out[:len(x)]
	for i, q := range x {
		out[i] = out[i].plus(t[0].scaled(q.a)).plus(t[1].scaled(q.b)).plus(t[2].scaled(q.c)).plus(t[3].scaled(q.d))
	}
}

// flows sets outᵢ = Σⱼ rᵢⱼ(xᵢ − xⱼ).
func flows(out, x panel, r *rows) {
	for i, here := range x {
		to, weights := r.row(i)
		var flow quad
		for k, j := range to {
			flow = flow.plus(here.minus(x[j]).scaled(weights[k]))
		}
		out[i] = flow
	}
}

// spread adds, for each row k in turn, rₖⱼ·x[nodes[k]] to every xⱼ.
func spread(x panel, nodes []int32, r *rows) {
	for k, i := range nodes {
		to, shares := r.row(k)
		here := x[i]
		for e, j := range to {
			x[j] = x[j].plus(here.scaled(shares[e]))
		}
	}
}

// collect sets x[nodes[k]] to factors[k] times itself plus Σⱼ rₖⱼxⱼ, from the
// last row to the first.
func collect(x panel, nodes []int32, factors []float64, r *rows) {
	for k := len(nodes) - 1; k >= 0; k-- {
		to, shares := r.row(k)
		total := x[nodes[k]].scaled(factors[k])
		for e, j := range to {
			total = total.plus(x[j].scaled(shares[e]))
		}
		x[nodes[k]] = total
	}
}

package eigen

// The sparse method spends its time in the six loops of this file. Each is
// the specification of an AVX twin, which does the same operations in the same
// order on a quad in one register.

// gramGo returns xᵀy. Half of it at a time fits the registers.
func gramGo(x, y panel) tile {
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

// addProductGo adds x·t to out.
func addProductGo(out, x panel, t *tile) {
	out = out[:len(x)]
	for i, q := range x {
		out[i] = out[i].plus(t[0].scaled(q.a)).plus(t[1].scaled(q.b)).plus(t[2].scaled(q.c)).plus(t[3].scaled(q.d))
	}
}

// flowsGo sets outᵢ = Σⱼ rᵢⱼ(xᵢ − xⱼ) in a span.
func flowsGo(out, x panel, r *rows, v span) {
	for i := v.from; i < v.to; i++ {
		to, weights := r.row(i)
		var flow quad
		here := x[i]
		for k, j := range to {
			flow = flow.plus(here.minus(x[j]).scaled(weights[k]))
		}
		out[i] = flow
	}
}

// relaxGo replaces a span of p.before by the next iterate, and returns its
// share of the next mean.
func relaxGo(p *polynomial, b panel, s *stride, v span) (mean quad) {
	for i := v.from; i < v.to; i++ {
		to, weights := p.a.row(i)
		here := p.now[i]
		rest := b[i].plus(here.minus(s.mean).scaled(s.shift * p.mass[i]))
		for k, j := range to {
			rest = rest.plus(p.now[j].minus(here).scaled(weights[k]))
		}
		next := here.scaled(s.keep).plus(p.before[i].scaled(s.undo)).plus(rest.scaled(s.push * p.inverse[i]))
		p.before[i], mean = next, mean.plus(next.scaled(p.mass[i]))
	}
	return mean
}

// spreadGo adds, for each row k in turn, rₖⱼ·x[nodes[k]] to every xⱼ.
func spreadGo(x panel, nodes []int32, r *rows) {
	for k, i := range nodes {
		to, shares := r.row(k)
		here := x[i]
		for e, j := range to {
			x[j] = x[j].plus(here.scaled(shares[e]))
		}
	}
}

// collectGo sets x[nodes[k]] to factors[k] times itself plus Σⱼ rₖⱼxⱼ, from the
// last row to the first.
func collectGo(x panel, nodes []int32, factors []float64, r *rows) {
	for k := len(nodes) - 1; k >= 0; k-- {
		to, shares := r.row(k)
		total := x[nodes[k]].scaled(factors[k])
		for e, j := range to {
			total = total.plus(x[j].scaled(shares[e]))
		}
		x[nodes[k]] = total
	}
}

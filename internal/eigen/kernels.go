package eigen

// The sparse method spends its time in the five loops of this file. Each is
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

// flowsGo sets outᵢ = Σⱼ rᵢⱼ(xᵢ − xⱼ).
func flowsGo(out, x panel, r *rows) {
	for i, here := range x {
		to, weights := r.row(i)
		var flow quad
		for k, j := range to {
			flow = flow.plus(here.minus(x[j]).scaled(weights[k]))
		}
		out[i] = flow
	}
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

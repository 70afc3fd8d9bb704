//go:build !purego

package eigen

import "golang.org/x/sys/cpu"

var useAVX = cpu.X86.HasAVX

func gram(x, y panel) (t tile) {
	if !useAVX {
		return gramGo(x, y)
	}
	gramAVX(x, y[:len(x)], &t)
	return t
}

func addProduct(out, x panel, t *tile) {
	if useAVX {
		addProductAVX(out[:len(x)], x, t)
	} else {
		addProductGo(out, x, t)
	}
}

func flows(out, x panel, r *rows, v span) {
	if useAVX {
		flowsAVX(out[:len(x)], x, r, v.from, v.to)
	} else {
		flowsGo(out, x, r, v)
	}
}

func relax(p *polynomial, b panel, s *stride, v span) (mean quad) {
	if !useAVX {
		return relaxGo(p, b, s, v)
	}
	relaxAVX(p, b[:len(p.now)], &p.a.rows, s, v.from, v.to, &mean)
	return mean
}

func spread(x panel, nodes []int32, r *rows) {
	if useAVX {
		spreadAVX(x, nodes, r)
	} else {
		spreadGo(x, nodes, r)
	}
}

func collect(x panel, nodes []int32, factors []float64, r *rows) {
	if useAVX {
		collectAVX(x, nodes, factors, r)
	} else {
		collectGo(x, nodes, factors, r)
	}
}

//go:noescape
func gramAVX(x, y panel, t *tile)

//go:noescape
func addProductAVX(out, x panel, t *tile)

//go:noescape
func flowsAVX(out, x panel, r *rows, from, to int)

//go:noescape
func relaxAVX(p *polynomial, b panel, r *rows, s *stride, from, to int, mean *quad)

//go:noescape
func spreadAVX(x panel, nodes []int32, r *rows)

//go:noescape
func collectAVX(x panel, nodes []int32, factors []float64, r *rows)

//go:build !amd64 || purego

package eigen

func gram(x, y panel) tile { return gramGo(x, y) }

func addProduct(out, x panel, t *tile) { addProductGo(out, x, t) }

func flows(out, x panel, r *rows, v span) { flowsGo(out, x, r, v) }

func relax(p *polynomial, b panel, s *stride, v span) quad { return relaxGo(p, b, s, v) }

func spread(x panel, nodes []int32, r *rows) { spreadGo(x, nodes, r) }

func collect(x panel, nodes []int32, factors []float64, r *rows) { collectGo(x, nodes, factors, r) }

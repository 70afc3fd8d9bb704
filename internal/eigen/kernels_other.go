//go:build !amd64 || purego

package eigen

func gram(x, y panel) tile { return gramGo(x, y) }

func addProduct(out, x panel, t *tile) { addProductGo(out, x, t) }

func flows(out, x panel, r *rows) { flowsGo(out, x, r) }

func spread(x panel, nodes []int32, r *rows) { spreadGo(x, nodes, r) }

func collect(x panel, nodes []int32, factors []float64, r *rows) { collectGo(x, nodes, factors, r) }

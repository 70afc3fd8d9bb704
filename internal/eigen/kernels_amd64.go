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

func flows(out, x panel, r *rows) {
	if useAVX {
		flowsAVX(out[:len(x)], x, r)
	} else {
		flowsGo(out, x, r)
	}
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
func flowsAVX(out, x panel, r *rows)

//go:noescape
func spreadAVX(x panel, nodes []int32, r *rows)

//go:noescape
func collectAVX(x panel, nodes []int32, factors []float64, r *rows)

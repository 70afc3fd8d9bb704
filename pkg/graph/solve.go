package graph

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// solve returns the count smallest positive eigenpairs of a connected graph.
func (g *Graph) solve(_ context.Context, scale []float64, count int) ([]Eigenpair, error) {
	n := g.Nodes()
	if n > 3000 {
		return nil, errors.New("graph: the dense solver takes at most 3000 nodes")
	}
	root := slices.Repeat([]float64{1}, n)
	for i, s := range scale {
		root[i] = math.Sqrt(s)
	}
	l := mat.NewSymDense(n, nil)
	for i, d := range g.degrees {
		l.SetSym(i, i, d*root[i]*root[i])
	}
	for _, k := range g.links {
		l.SetSym(k.I, k.J, -k.Weight*root[k.I]*root[k.J])
	}
	var e mat.EigenSym
	if !e.Factorize(l, true) {
		return nil, errors.New("graph: no convergence")
	}
	var v mat.Dense
	e.VectorsTo(&v)
	pairs := make([]Eigenpair, count)
	for k := range pairs {
		pairs[k] = Eigenpair{e.RawValues()[k+1], mat.Col(nil, k+1, &v)}
		for i, r := range root {
			pairs[k].Vector[i] *= r
		}
	}
	return pairs, nil
}

// LambdaMax returns the largest eigenvalue λ_N of the Laplacian.
func (g *Graph) LambdaMax() float64 {
	if len(g.links) == 0 {
		return 0
	}
	pairs, err := g.solve(context.Background(), nil, g.Nodes()-1)
	if err != nil {
		return 2 * slices.Max(g.degrees)
	}
	return pairs[len(pairs)-1].Value
}

package graph_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fiedler/fiedler/pkg/graph"
)

const promised = 1e-9 // the relative accuracy of an eigenvalue

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

// denseSpectrum returns all eigenvalues of diag(scale)·L by gonum, each with
// an absolute error of a few ε·λ_N.
func denseSpectrum(t failer, g *graph.Graph, scale []float64) []float64 {
	t.Helper()
	l := mat.NewSymDense(g.Nodes(), nil)
	for i, d := range g.Degrees() {
		l.SetSym(i, i, d*scale[i])
	}
	for _, k := range g.Links() {
		l.SetSym(k.I, k.J, -k.Weight*math.Sqrt(scale[k.I]*scale[k.J]))
	}
	var e mat.EigenSym
	if !e.Factorize(l, false) {
		t.Fatalf("gonum did not converge")
	}
	return e.Values(nil)
}

// countBelow returns how many eigenvalues of diag(scale)·L lie below x: the
// negative pivots of L − x·diag(1/scale), in arithmetic of the given bits. It
// eliminates the last node first, so it is fast for trees and narrow bands.
func countBelow(g *graph.Graph, scale []float64, x float64, bits uint) (count int) {
	number := func(v float64) *big.Float { return big.NewFloat(v).SetPrec(bits) }
	diagonal, lower := make([]*big.Float, g.Nodes()), make([]map[int]*big.Float, g.Nodes())
	for i, s := range scale {
		diagonal[i], lower[i] = number(0).Quo(number(-x), number(s)), map[int]*big.Float{}
	}
	for _, l := range g.Links() {
		diagonal[l.I].Add(diagonal[l.I], number(l.Weight))
		diagonal[l.J].Add(diagonal[l.J], number(l.Weight))
		lower[max(l.I, l.J)][min(l.I, l.J)] = number(-l.Weight)
	}
	term := number(0)
	for k, pivot := range slices.Backward(diagonal) {
		if pivot.Sign() < 0 {
			count++
		}
		for i, a := range lower[k] {
			ratio := number(0).Quo(a, pivot)
			diagonal[i].Sub(diagonal[i], term.Mul(ratio, a))
			for j, b := range lower[k] {
				if j < i {
					if lower[i][j] == nil {
						lower[i][j] = number(0)
					}
					lower[i][j].Sub(lower[i][j], term.Mul(ratio, b))
				}
			}
		}
	}
	return count
}

// checkByCounting proves that the values are λ₂, λ₃, … as accurately as promised.
func checkByCounting(t failer, g *graph.Graph, scale []float64, pairs []graph.Eigenpair, bits uint) {
	t.Helper()
	for k, p := range pairs {
		below, upTo := countBelow(g, scale, p.Value*(1-promised), bits), countBelow(g, scale, p.Value*(1+promised), bits)
		if below > k+1 || upTo < k+2 {
			t.Fatalf("λ%d = %g, but %d eigenvalues lie below it and %d up to it", k+2, p.Value, below, upTo)
		}
	}
}

// checkVectors checks norm, mean, sign, residual and, without a scale, orthogonality.
func checkVectors(t failer, g *graph.Graph, scale []float64, pairs []graph.Eigenpair) {
	t.Helper()
	orthogonal := slices.Equal(scale, ones(g.Nodes()))
	size := slices.Max(g.Degrees()) * slices.Max(scale)
	rounding := 1e-13 * size * math.Sqrt(slices.Max(scale)/slices.Min(scale))
	for k, p := range pairs {
		x := p.Vector
		if norm, sum := floats.Norm(x, 2), floats.Sum(x); !(math.Abs(norm-1) < 1e-10 && math.Abs(sum) < 1e-9) {
			t.Fatalf("vector %d has norm %g and sum %g", k+2, norm, sum)
		}
		if slices.Max(x) < -0.999*slices.Min(x) {
			t.Fatalf("the largest entry of vector %d is negative", k+2)
		}
		residual := make([]float64, len(x))
		for _, l := range g.Links() {
			flow := l.Weight * (x[l.I] - x[l.J])
			residual[l.I] += flow * scale[l.I]
			residual[l.J] -= flow * scale[l.J]
		}
		floats.AddConst(-floats.Sum(residual)/float64(len(x)), residual)
		floats.AddScaled(residual, -p.Value, x)
		// An error of 10⁻⁷ in the energy norm may sit in the highest mode.
		if got := floats.Norm(residual, 2); !(got <= 1e-6*math.Sqrt(p.Value)*math.Sqrt(size)+rounding) {
			t.Fatalf("vector %d has the residual %g for the value %g", k+2, got, p.Value)
		}
		for j, other := range pairs[:k] {
			if product := floats.Dot(x, other.Vector); orthogonal && math.Abs(product) > 1e-9 {
				t.Fatalf("vectors %d and %d have the product %g", j+2, k+2, product)
			}
		}
	}
}

func eigenpairs(t *testing.T, g *graph.Graph, count int) []graph.Eigenpair {
	t.Helper()
	pairs, err := g.Eigenpairs(t.Context(), count)
	if err != nil {
		t.Fatal(err)
	}
	if want := min(count, g.Nodes()-1); len(pairs) != want {
		t.Fatalf("got %d eigenpairs, want %d", len(pairs), want)
	}
	checkVectors(t, g, ones(g.Nodes()), pairs)
	return pairs
}

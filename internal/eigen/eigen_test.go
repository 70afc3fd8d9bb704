package eigen

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// randomLinks returns a connected graph whose links span up to reach nodes,
// with weights over the given number of decades.
func randomLinks(nodes, reach int, density, decades float64, r *rand.Rand) (links []Link) {
	for i := range nodes {
		for j := max(i-reach, 0); j < i; j++ {
			if j == i-1 || r.Float64() < density {
				links = append(links, Link{i, j, math.Pow(10, -decades*r.Float64())})
			}
		}
	}
	return links
}

// Smallest hides a failure of the sparse method behind the dense ones. Here it
// stands alone, against the method that is accurate for any weights.
func TestSparseAgreesWithDense(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		nodes, count := 30+r.IntN(70), 1+r.IntN(6)
		decades := rapid.SampledFrom([]float64{0, 1, 6, 14}).Draw(t, "decades")
		links := randomLinks(nodes, 1<<r.IntN(8), math.Pow(50, -r.Float64()), decades, r)
		var scale []float64
		if rapid.Bool().Draw(t, "scaled") {
			for range nodes {
				scale = append(scale, 0.01+r.Float64())
			}
		}
		got, err := solve(t.Context(), newLaplacian(nodes, links), scale, count, []method{sparsePairs})
		if err != nil {
			t.Fatal(err)
		}
		want, err := solve(t.Context(), newLaplacian(nodes, links), scale, count, []method{gradedPairs})
		if err != nil {
			t.Fatal(err)
		}
		for k := range want {
			if !(math.Abs(got[k].Value/want[k].Value-1) <= 1e-10) {
				t.Fatalf("λ%d = %.15g, want %.15g", k+2, got[k].Value, want[k].Value)
			}
		}
	})
}

// Smallest hides a failure of the polynomial behind the factor too.
func TestPolynomialAgreesWithFactor(t *testing.T) {
	const nodes = smallNodes + 100
	r := rand.New(rand.NewPCG(5, 6))
	links, scale := randomLinks(nodes, 1, 0, 0.5, r), make([]float64, nodes)
	for i := range nodes {
		scale[i] = 0.5 + r.Float64()
		links = append(links, Link{i, (i + 1 + r.IntN(nodes-1)) % nodes, 1})
	}
	polynomial := func(ctx context.Context, a *laplacian, count int) ([]Pair, error) {
		return newSearch(a, count).runShallow(ctx)
	}
	factor := func(ctx context.Context, a *laplacian, count int) ([]Pair, error) {
		return newSearch(a, count).run(ctx)
	}
	for _, scale := range [][]float64{nil, scale} {
		got, err := solve(t.Context(), newLaplacian(nodes, links), scale, 3, []method{polynomial})
		want, other := solve(t.Context(), newLaplacian(nodes, links), scale, 3, []method{factor})
		if err != nil || other != nil {
			t.Fatal(err, other)
		}
		for k := range want {
			if !(math.Abs(got[k].Value/want[k].Value-1) <= 1e-12) {
				t.Errorf("λ%d = %.15g, want %.15g", k+2, got[k].Value, want[k].Value)
			}
		}
	}
}

func TestUnconvergedValuesAreErrors(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	a := newLaplacian(100, randomLinks(100, 2, 0.5, 0, r))
	if _, err := newSearch(a, 1).iterate(t.Context(), 5); !errors.Is(err, errNoConvergence) {
		t.Errorf("after 5 steps: got %v", err)
	}
	a = newLaplacian(100, randomLinks(100, 2, 0.5, 60, r))
	for name, m := range map[string]method{"dense": densePairs, "sparse": sparsePairs} {
		if pairs, err := m(t.Context(), a, 2); err == nil {
			t.Errorf("the %s method claims λ2 = %g for weights over 60 decades", name, pairs[0].Value)
		}
	}
}

func TestKernelsMatchTheirGoTwins(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for k, nodes := range []int{2, 2, 7, 7, 130, 130} {
		a := newLaplacian(nodes, randomLinks(nodes, 20, 0.3, float64(3*(k%2)), r))
		multiply(a.value, 0.7)
		stages, err := newFactor(t.Context(), a)
		if err != nil {
			t.Fatal(err)
		}
		f, v := &stages[0][0], span{nodes / 3, nodes}
		x, y := make(panel, nodes), make(panel, nodes)
		for i := range x {
			x[i] = quad{r.NormFloat64(), r.NormFloat64(), r.NormFloat64(), r.NormFloat64()}
			y[i] = quad{r.NormFloat64(), r.NormFloat64(), r.NormFloat64(), r.NormFloat64()}
		}
		product := gram(x, y)
		if want := gramGo(x, y); product != want {
			t.Errorf("gram of %d nodes: got %v, want %v", nodes, product, want)
		}
		for name, twins := range map[string][2]func(panel){
			"addProduct": {func(p panel) { addProduct(p, x, &product) }, func(p panel) { addProductGo(p, x, &product) }},
			"flows":      {func(p panel) { flows(p, x, &a.rows, v) }, func(p panel) { flowsGo(p, x, &a.rows, v) }},
			"relax":      {relaxWith(relax, a, x, v), relaxWith(relaxGo, a, x, v)},
			"spread":     {func(p panel) { spread(p, f.nodes, &f.shares) }, func(p panel) { spreadGo(p, f.nodes, &f.shares) }},
			"collect":    {f.collect(collect), f.collect(collectGo)},
		} {
			got, want := slices.Clone(y), slices.Clone(y)
			twins[0](got)
			twins[1](want)
			if !slices.Equal(got, want) {
				t.Errorf("%s differs at %d nodes", name, nodes)
			}
		}
	}
}

func (f *piece) collect(kernel func(panel, []int32, []float64, *rows)) func(panel) {
	return func(p panel) { kernel(p, f.nodes, f.inverse, &f.shares) }
}

// relaxWith leaves the mean in the first row.
func relaxWith(kernel func(*polynomial, panel, *stride, span) quad, a *laplacian, x panel, v span) func(panel) {
	return func(out panel) {
		p := newPolynomial(a)
		p.now, p.before = x, out
		out[0] = out[0].plus(kernel(p, slices.Clone(out), &stride{x[0], 1.7, -0.7, 1.3, 0.9}, v))
	}
}

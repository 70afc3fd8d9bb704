package family

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiedler/fiedler/pkg/graph"
)

func named(name string) *Family {
	return All[slices.IndexFunc(All, func(f *Family) bool { return f.Name == name })]
}

func generate(t *testing.T, name string, s Shape) (g *graph.Graph, lambda2 float64) {
	t.Helper()
	if err := named(name).Check(s); err != nil {
		t.Fatal(name, s, err)
	}
	g, err := named(name).Graph(s, rand.NewPCG(1, 2))
	if err != nil {
		t.Fatal(name, s, err)
	}
	if lambda2, err = g.Lambda2(t.Context()); err != nil {
		t.Fatal(name, s, err)
	}
	return g, lambda2
}

func TestSpectraHaveTheirClosedForms(t *testing.T) {
	wave := func(angle float64) float64 { return 2 - 2*math.Cos(angle) }
	for _, c := range []struct {
		name  string
		shape Shape
		want  float64
	}{
		{"ring", Shape{Nodes: 30}, wave(2 * math.Pi / 30)},
		{"ring", Shape{Nodes: 2}, 2},
		{"path", Shape{Nodes: 30}, wave(math.Pi / 30)},
		{"grid", Shape{Nodes: 30}, wave(math.Pi / 6)},
		{"star", Shape{Nodes: 30}, 1},
		{"complete", Shape{Nodes: 30}, 30},
		{"erdos_renyi", Shape{Nodes: 30, Degree: 29}, 30},
		{"regular", Shape{Nodes: 30, Degree: 29}, 30},
		{"watts_strogatz", Shape{Nodes: 30, Degree: 4}, wave(2*math.Pi/30) + wave(4*math.Pi/30)},
		{"watts_strogatz", Shape{Nodes: 5, Degree: 4, Rewire: 1}, 5},
	} {
		if _, got := generate(t, c.name, c.shape); math.Abs(got-c.want) > 1e-9*c.want {
			t.Errorf("%s %+v has λ₂ = %v, want %v", c.name, c.shape, got, c.want)
		}
	}
}

func TestRandomFamiliesHaveTheirStatistics(t *testing.T) {
	const nodes = 3000
	shape := Shape{Nodes: nodes, Degree: 6, Rewire: 0.2}
	within := func(what string, got, want, tolerance float64) {
		if math.Abs(got-want) > tolerance {
			t.Errorf("%s is %v, want %v ± %v", what, got, want, tolerance)
		}
	}
	share := func(g *graph.Graph, degree float64) float64 {
		return float64(len(slices.DeleteFunc(g.Degrees(), func(d float64) bool { return d != degree }))) / nodes
	}

	g, _ := generate(t, "erdos_renyi", shape)
	within("the Poisson share of degree 6", share(g, 6), math.Exp(-6)*math.Pow(6, 6)/720, 0.025)

	g, _ = generate(t, "barabasi_albert", shape)
	within("the share of the least degree m, 2/(m + 2)", share(g, 3), 0.4, 0.03)
	within("the number of links", float64(len(g.Links())), 3*(nodes-3), 0)

	g, lambda2 := generate(t, "regular", shape)
	within("the share of degree 6", share(g, 6), 1, 0)
	within("λ₂ beside Friedman's d − 2√(d − 1)", lambda2, 6-2*math.Sqrt(5), 0.05)

	g, _ = generate(t, "watts_strogatz", shape)
	far := slices.DeleteFunc(slices.Clone(g.Links()), func(l graph.Link) bool { return min(l.J-l.I, nodes-l.J+l.I) <= 3 })
	within("the share of rewired links", float64(len(far))/(3*nodes), 0.2, 0.015)
	within("the number of links", float64(len(g.Links())), 3*nodes, 0)
}

func TestImpossibleShapesAreRefused(t *testing.T) {
	for name, shape := range map[string]Shape{
		"grid": {Nodes: 23}, "erdos_renyi": {Nodes: 5, Degree: 4.5}, "watts_strogatz": {Nodes: 9, Degree: 3},
		"barabasi_albert": {Nodes: 9, Degree: 1}, "regular": {Nodes: 9, Degree: 3},
	} {
		if named(name).Check(shape) == nil {
			t.Errorf("%s accepts %+v", name, shape)
		}
	}
}

package mac_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// kite has uneven degrees; the weights repeat along its links.
func kite(weights ...float64) *graph.Graph {
	var links []graph.Link
	for l, ends := range [][2]int{{0, 1}, {2, 0}, {0, 3}, {1, 2}, {3, 2}, {3, 4}, {4, 5}} {
		links = append(links, graph.Link{I: ends[0], J: ends[1], Weight: weights[l%len(weights)]})
	}
	return must(graph.New(6, links))
}

// expected returns L̄ as the model states it.
func expected(g *graph.Graph, m mac.Model) *mat.Dense {
	l, s := mat.NewDense(g.Nodes(), g.Nodes(), nil), m.Reception(g)
	for _, link := range g.Links() {
		for _, ends := range [][2]int{{link.I, link.J}, {link.J, link.I}} {
			i, j := ends[0], ends[1]
			l.Set(i, j, -s[i]*link.Weight)
			l.Set(i, i, l.At(i, i)+s[i]*link.Weight)
		}
	}
	return l
}

var models = []mac.Model{
	mac.Independent{P: 1}, mac.Independent{P: 0.7}, mac.Independent{P: 0.4, OneWay: true},
	mac.Packet{Channels: 2, P: 1}, mac.Packet{Channels: 5, P: 0.8},
}

func TestDrawsAverageToTheExpectedLaplacian(t *testing.T) {
	const steps = 5000
	for _, g := range []*graph.Graph{kite(1), kite(0.2, 1, 3)} {
		for _, m := range models {
			n, s, want := g.Nodes(), must(mac.NewStream(g, m, 1)), expected(g, m)
			sums, column := mat.NewDense(n, n, nil), make([][mac.Lanes]float64, n)
			for range steps {
				d := s.Next()
				for j := range n {
					unit := make([][mac.Lanes]float64, n)
					unit[j] = [mac.Lanes]float64{1, 1, 1, 1, 1, 1, 1, 1}
					d.Mul(column, unit)
					for i, lanes := range column {
						for _, v := range lanes {
							sums.Set(i, j, sums.At(i, j)+v)
						}
					}
				}
			}
			for _, link := range g.Links() {
				for _, at := range [][2]int{{link.I, link.J}, {link.J, link.I}} {
					weight, draws := max(link.Weight, 1), float64(steps*mac.Lanes)
					p, got := -want.At(at[0], at[1])/weight, -sums.At(at[0], at[1])/weight/draws
					if math.Abs(got-p) > 5*math.Sqrt(p*(1-p)/draws) {
						t.Errorf("%+v: entry %v is on %.4f of the time, want %.4f", m, at, got, p)
					}
				}
			}
		}
	}
}

func TestEigenpairsAreThoseOfTheExpectedLaplacian(t *testing.T) {
	g := kite(0.2, 1, 3)
	for _, m := range models {
		var e mat.Eigen
		e.Factorize(expected(g, m), mat.EigenNone)
		var want []float64
		for _, v := range e.Values(nil) {
			want = append(want, cmplx.Abs(v))
		}
		slices.Sort(want)
		for i, pair := range must(mac.Eigenpairs(t.Context(), g, m, 3)) {
			if math.Abs(pair.Value-want[i+1]) > 1e-10 {
				t.Errorf("%+v: λ%d = %v, want %v", m, i+2, pair.Value, want[i+1])
			}
		}
	}
}

func TestANodeThatHearsNothingIsExplained(t *testing.T) {
	star := make([]graph.Link, 1100)
	for l := range star {
		star[l] = graph.Link{J: l + 1, Weight: 1}
	}
	_, err := mac.Eigenpairs(t.Context(), must(graph.New(len(star)+1, star)), mac.Packet{Channels: 2, P: 1}, 1)
	if err == nil || !strings.Contains(err.Error(), "more channels") {
		t.Errorf("got %v", err)
	}
}

func TestDirectionsAndCorrelation(t *testing.T) {
	const steps = 5000
	line := must(graph.New(3, []graph.Link{{I: 0, J: 1, Weight: 1}, {I: 2, J: 1, Weight: 1}}))
	for m, want := range map[mac.Model][2]float64{ // link 0 is on both ways; the middle hears both ends
		mac.Independent{P: 0.5}:               {0.5, 0.25},
		mac.Independent{P: 0.5, OneWay: true}: {0.25, 0.25},
		mac.Packet{Channels: 3, P: 1}:         {4.0 / 9, 2.0 / 9}, // three different channels: 3!/3³
	} {
		var got [2]float64
		s := must(mac.NewStream(line, m, 2))
		for range steps {
			d := s.Next()
			for lane := range mac.Lanes {
				forward, backward := d.On(lane, 0)
				other, _ := d.On(lane, 1)
				for i, both := range []bool{forward && backward, forward && other} {
					if both {
						got[i] += 1.0 / (steps * mac.Lanes)
					}
				}
			}
		}
		if math.Abs(got[0]-want[0]) > 0.0125 || math.Abs(got[1]-want[1]) > 0.0125 { // five standard deviations
			t.Errorf("%+v: got %v, want %v", m, got, want)
		}
	}
}

// pattern spells out a lane's first links.
func pattern(d *mac.Draw, lane, links int) (s string) {
	for link := range links {
		s += fmt.Sprint(d.On(lane, link))
	}
	return s
}

func TestLimitEqualsASmallerNetwork(t *testing.T) {
	g := kite(1)
	smaller := must(graph.New(6, g.Links()[:4]))
	for _, m := range [][2]mac.Model{
		{mac.Independent{P: 0.9}, mac.Independent{P: 0.6}},
		{mac.Packet{Channels: 4, P: 0.9}, mac.Packet{Channels: 4, P: 0.6}},
	} {
		limited, whole, small := must(mac.NewStream(g, m[0], 3)), must(mac.NewStream(g, m[0], 3)), must(mac.NewStream(smaller, m[1], 3))
		if limited.Limit(2, 1, 0.1) != nil || limited.Limit(2, 4, 0.6) != nil {
			t.Fatal("a limit was refused")
		}
		for range 200 {
			limited.NextRound() // must not disturb the steps
			d := limited.Next()
			if pattern(d, 2, 7) != pattern(small.Next(), 2, 4)+"false falsefalse falsefalse false" || pattern(d, 5, 7) != pattern(whole.Next(), 5, 7) {
				t.Fatalf("%+v: a lane has the wrong links", m[0])
			}
		}
	}
}

func TestDrawingAllocatesNothing(t *testing.T) {
	for _, m := range models {
		s := must(mac.NewStream(kite(1), m, 1))
		if n := testing.AllocsPerRun(100, func() { _ = s.Limit(1, 3, 0.5); s.Next(); s.NextRound() }); n != 0 {
			t.Errorf("%+v: %v allocations", m, n)
		}
	}
}

func TestBadUseIsRefused(t *testing.T) {
	for _, m := range []mac.Model{nil, mac.Independent{P: 90}, mac.Independent{P: math.NaN()}, mac.Packet{Channels: 1, P: 1}} {
		if _, err := mac.NewStream(kite(1), m, 1); err == nil {
			t.Errorf("%+v was accepted", m)
		}
	}
	s := must(mac.NewStream(kite(0.5), mac.Independent{P: 1}, 1))
	_, single := mac.NewStream(must(graph.New(1, nil)), mac.Independent{P: 1}, 1)
	for what, err := range map[string]error{
		"one node":                  single,
		"a limit on odds by link":   s.Limit(0, 1, 1),
		"a switch to other nodes":   s.Switch(must(graph.New(3, nil)), mac.Independent{P: 1}),
		"a switch to one-way links": s.Switch(kite(1), mac.Independent{P: 1, OneWay: true}),
	} {
		if err == nil {
			t.Errorf("%s was accepted", what)
		}
	}
}

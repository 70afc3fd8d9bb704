package spi_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

// This file spells out Tables 1 and 2 with dense matrices, and follows the
// estimators step for step on a twin of their stream.

// laplacians returns a draw as one dense matrix for each lane.
func laplacians(g *graph.Graph, d *mac.Draw) (all [mac.Lanes]*mat.Dense) {
	for lane := range all {
		l := mat.NewDense(g.Nodes(), g.Nodes(), nil)
		hear := func(i, j int, weight float64) {
			l.Set(i, j, -weight)
			l.Set(i, i, l.At(i, i)+weight)
		}
		for index, link := range g.Links() {
			forward, backward := d.On(lane, index)
			if forward {
				hear(link.J, link.I, max(link.Weight, 1))
			}
			if backward {
				hear(link.I, link.J, max(link.Weight, 1))
			}
		}
		all[lane] = l
	}
	return all
}

// deflatedMatrix returns I − εL − 11ᵀ/N.
func deflatedMatrix(l *mat.Dense, epsilon float64) *mat.Dense {
	var b mat.Dense
	b.Apply(func(i, j int, v float64) float64 {
		v = -epsilon*v - 1/float64(l.RawMatrix().Rows)
		if i == j {
			v++
		}
		return v
	}, l)
	return &b
}

func times(m *mat.Dense, x []float64) []float64 {
	var y mat.VecDense
	y.MulVec(m, mat.NewVecDense(len(x), x))
	return y.RawVector().Data
}

func stepSize(s spi.Schedule, k int) float64 { return s.Initial / math.Pow(float64(k+1), s.Exponent) }

func sameVector(t *testing.T, got, want []float64) {
	t.Helper()
	unit := floats.ScaleTo(make([]float64, len(want)), 1/floats.Norm(want, 2), want)
	near(t, "distance between the vectors", floats.Distance(got, unit, 2), 0, 1e-8)
}

func TestTable1StepForStep(t *testing.T) {
	g, m := chorded(13, 1, 0.4, 1, 2.5), figure3
	for _, model := range []mac.Model{mac.Independent{P: 0.8}, mac.Independent{P: 0.6, OneWay: true}, mac.Packet{Channels: 8, P: 0.9}} {
		batch, twin := run(m, g, model, 7, 0), must(mac.NewStream(g, model, 7))
		var x [mac.Lanes][]float64
		var y [mac.Lanes]float64
		for lane := range x {
			x[lane], y[lane] = batch.AppendVector(nil, lane), 1-m.EpsilonBar*batch.Result(lane).Estimate
		}
		for k := range 300 {
			batch.Step()
			for lane, l := range laplacians(g, twin.Next()) {
				b, b2 := deflatedMatrix(l, m.EpsilonBar), deflatedMatrix(l, stepSize(m.Epsilon, k))
				y0 := floats.Dot(x[lane], times(b, x[lane])) / floats.Dot(x[lane], x[lane])
				y[lane] += stepSize(m.Alpha, k) * (y0 - y[lane])
				x[lane] = times(b2, x[lane])
				floats.Scale(1/floats.Norm(x[lane], 2), x[lane])

				near(t, fmt.Sprintf("%v: z[%d]", model, k+1), batch.Result(lane).Estimate, (1-y[lane])/m.EpsilonBar, 1e-9)
				sameVector(t, batch.AppendVector(nil, lane), x[lane])
			}
		}
	}
}

// network2 is one run of Table 2.
type network2 struct {
	x, y                    []float64 // by node
	rounds, scalars, capped int
}

// consensus averages the values in place. links returns the Laplacian of a round.
func (n *network2) consensus(m spi.Distributed, delta float64, links func(round int) *mat.Dense, values ...[]float64) {
	settled := make([]bool, len(n.x))
	for round := 0; slices.Contains(settled, false); round++ {
		if round == m.MaxRounds {
			n.capped++
			return
		}
		l := links(round)
		for i := range settled {
			settled[i] = settled[i] || l.At(i, i) > 0 // it heard someone, so it judges afresh
		}
		for _, v := range values {
			for i, lv := range times(l, v) {
				next := v[i] - m.ConsensusStep*lv
				settled[i] = settled[i] && math.Abs(next-v[i]) <= delta*math.Abs(v[i])
				v[i] = next
			}
		}
		n.rounds++
		n.scalars += len(values)
	}
}

func (n *network2) step(m spi.Distributed, k int, l *mat.Dense, mean []float64, links func(int) *mat.Dense) {
	size := len(n.x)
	b2, xb, xx, bb := make([]float64, size), make([]float64, size), make([]float64, size), make([]float64, size)
	for i, lx := range times(l, n.x) {
		b2[i] = n.x[i] - stepSize(m.Epsilon, k)*lx - mean[i]
		xb[i], xx[i], bb[i] = n.x[i]*(n.x[i]-m.EpsilonBar*lx-mean[i]), n.x[i]*n.x[i], b2[i]*b2[i]
	}
	n.rounds++
	n.scalars++
	n.consensus(m, m.Delta2, links, xb, xx, bb)
	for i := range n.x {
		n.y[i] += stepSize(m.Alpha, k) * (xb[i]/xx[i] - n.y[i])
		n.x[i] = b2[i] / math.Sqrt(bb[i])
	}
}

// sharedRounds draws the rounds of one consensus run, as many as the slowest lane needs.
func sharedRounds(g *graph.Graph, s *mac.Stream) func(lane int) func(int) *mat.Dense {
	var drawn [][mac.Lanes]*mat.Dense
	return func(lane int) func(int) *mat.Dense {
		return func(round int) *mat.Dense {
			if round == len(drawn) {
				drawn = append(drawn, laplacians(g, s.NextRound()))
			}
			return drawn[round][lane]
		}
	}
}

func TestTable2StepForStep(t *testing.T) {
	g, model := chorded(9, 2, 0.5, 1), mac.Independent{P: 0.7} // nodes often hear nobody
	m := spi.Distributed{Centralized: figure3, Delta1: 0.1, Delta2: 0.01, ConsensusStep: 0.14, MaxRounds: 60}
	batch, twin := run(m, g, model, 3, 0), must(mac.NewStream(g, model, 3))
	var runs [mac.Lanes]network2
	for lane := range runs {
		runs[lane].x = batch.AppendVector(nil, lane)
		runs[lane].y = slices.Repeat([]float64{1 - m.EpsilonBar*batch.Result(lane).Estimate}, g.Nodes())
	}
	const steps = 40
	for k := range steps {
		batch.Step()
		var means [mac.Lanes][]float64
		first, second := sharedRounds(g, twin), sharedRounds(g, twin)
		for lane := range runs {
			means[lane] = slices.Clone(runs[lane].x)
			runs[lane].consensus(m, m.Delta1, first(lane), means[lane])
		}
		for lane, l := range laplacians(g, twin.Next()) {
			want, got := &runs[lane], batch.Result(lane)
			want.step(m, k, l, means[lane], second(lane))
			mean, spread := stat.PopMeanStdDev(want.y, nil)
			near(t, "z", got.Estimate, (1-mean)/m.EpsilonBar, 1e-8)
			near(t, "the spread of z", got.Spread, spread/m.EpsilonBar, 1e-8)
			sameVector(t, batch.AppendVector(nil, lane), want.x)
			if got.Rounds != want.rounds || got.Scalars != want.scalars || got.Capped != want.capped {
				t.Fatalf("step %d: got %+v, want %+v", k, got, want)
			}
		}
	}
	if capped := runs[0].capped; capped == 0 || capped == 2*steps {
		t.Errorf("%d consensus runs were capped; the test needs both endings", capped)
	}
}

func TestTable2TendsToTable1(t *testing.T) {
	g, model := chorded(10, 3, 1), mac.Independent{P: 0.9}
	want, previous := run(figure3, g, model, 5, 60), math.Inf(1)
	for _, delta := range []float64{1e-1, 1e-3, 1e-5, 1e-7, 1e-9} {
		got, worst := run(table2(delta), g, model, 5, 60), 0.0
		for lane := range mac.Lanes {
			worst = max(worst, math.Abs(got.Result(lane).Estimate-want.Result(lane).Estimate))
		}
		if !(worst < previous/10) {
			t.Errorf("δ = %g leaves a difference of %g, after %g", delta, worst, previous)
		}
		previous = worst
	}
	near(t, "the last difference", previous, 0, 1e-7)
}

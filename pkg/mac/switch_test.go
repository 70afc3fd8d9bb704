package mac_test

import (
	"math"
	"slices"
	"testing"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
)

type vec = [mac.Lanes]float64

// outcome is what a method can compute from a draw of the kite's nodes.
func outcome(d *mac.Draw) []vec {
	x, out := make([]vec, 6), make([]vec, 18)
	for i := range x {
		x[i] = vec{1, 2, 3, 4, 5, 6, 7, 8}
		for lane := range x[i] {
			x[i][lane] *= float64(i*i%5) + 0.1
		}
	}
	d.Mul(out[:6], x)
	d.Max(out[6:12], x)
	d.Degrees(out[12:])
	return out
}

func TestChangedLinksAreDrawnAsIfTheyHadAlwaysBeen(t *testing.T) {
	graphs := []*graph.Graph{kite(1), kite(0.2, 1, 3), must(graph.New(6, nil)), must(graph.New(6, kite(0.5).Links()[2:])), kite(2), kite(1)}
	for _, m := range models {
		switched, relinked := must(mac.NewStream(graphs[2], m, 4)), must(mac.NewStream(graphs[0], m, 4))
		var steady []*mac.Stream
		for _, g := range graphs {
			steady = append(steady, must(mac.NewStream(g, m, 4)))
		}
		var layout uint64
		for k := range 60 {
			g := graphs[k%len(graphs)]
			check(t, switched.Switch(g, m))
			check(t, relinked.Relink(g.Links()))
			a, b := switched.Next(), relinked.Next()
			if b.Layout() == layout {
				t.Fatal("the layout did not change")
			}
			layout = b.Layout()
			for i, s := range steady {
				if want := outcome(s.Next()); graphs[i] == g && (!slices.Equal(outcome(a), want) || !slices.Equal(outcome(b), want)) {
					t.Fatalf("%+v: step %d differs", m, k)
				}
			}
		}
	}
}

func TestWeightsEqualAnotherGraph(t *testing.T) {
	weights := []float64{0.2, 1, 3, 0.2, 1, 0, 0}
	for _, m := range models {
		s, want := must(mac.NewStream(kite(1), m, 5)), must(mac.NewStream(must(graph.New(6, kite(0.2, 1, 3).Links()[:5])), m, 5))
		check(t, s.SetWeights(weights))
		for range 100 {
			if !slices.Equal(outcome(s.Next()), outcome(want.Next())) {
				t.Fatalf("%+v: the draws differ", m)
			}
		}
	}
}

func TestALaneWithItsOwnProbabilitiesEqualsAnotherGraph(t *testing.T) {
	linkPowers := []float64{0, 0.5, 1, 2, 9}
	p, links := make([]float64, len(linkPowers)), slices.Clone(kite(1).Links()[:len(linkPowers)])
	for l := range p {
		p[l] = 0.9 * math.Exp(-linkPowers[l]/2)
		links[l].Weight = p[l]
	}
	for _, m := range []mac.Model{mac.Independent{P: 1}, mac.Packet{Channels: 4, P: 1}} {
		s, whole, own := bursty(t, kite(0.5, 1), m, 3), bursty(t, kite(0.5, 1), m, 3), bursty(t, must(graph.New(6, links)), m, 3)
		absent := []float64{0.5, 0, 0.5, 1, 0.5, 1, 0.5}
		check(t, s.SetWeights(absent))
		check(t, whole.SetWeights(absent))
		check(t, s.SetProbabilities(2, []float64{1, 1}))
		for range 300 {
			check(t, s.SetProbabilities(2, p))
			check(t, s.SetRayleigh(3, linkPowers, 2, 0.9))
			d, want := s.Next(), own.Next()
			for _, lane := range []int{2, 3} {
				if pattern(d, lane, 7) != pattern(want, lane, 5)+"false falsefalse false" {
					t.Fatalf("%+v: lane %d has the wrong links", m, lane)
				}
			}
			if pattern(d, 5, 7) != pattern(whole.Next(), 5, 7) {
				t.Fatalf("%+v: another lane changed", m)
			}
		}
	}
}

func TestChangingLinksAllocatesNothing(t *testing.T) {
	a, b, p := kite(0.2, 1, 3), must(graph.New(6, kite(1).Links()[2:])), []float64{0.1, 0.2, 0, 0.4, 1}
	for _, m := range models {
		s := bursty(t, a, m, 3)
		check(t, s.SetNoise(mac.Noise{StdDev: 1, Bits: 4}))
		x, lx := make([]vec, 6), make([]vec, 6)
		if n := testing.AllocsPerRun(20, func() {
			check(t, s.Switch(a, m))
			s.Next().Mul(lx, x)
			check(t, s.Relink(b.Links()))
			check(t, s.SetWeights(p))
			check(t, s.SetProbabilities(1, p))
			check(t, s.SetRayleigh(2, p, 1, 1))
			s.NextRound().Max(lx, x)
		}); n != 0 {
			t.Errorf("%+v: %v allocations", m, n)
		}
	}
}

func TestABadChangeIsRefusedAndLeavesTheStream(t *testing.T) {
	m := mac.Independent{P: 0.5}
	s, want := must(mac.NewStream(kite(1), m, 1)), must(mac.NewStream(kite(1), m, 1))
	for what, err := range map[string]error{
		"a loop":                s.Relink([]graph.Link{{I: 1, J: 1, Weight: 1}}),
		"an unknown node":       s.Relink([]graph.Link{{I: -1, J: 1, Weight: 1}}),
		"no weight":             s.Relink([]graph.Link{{I: 0, J: 1}}),
		"a link twice":          s.Relink([]graph.Link{{I: 0, J: 1, Weight: 1}, {I: 1, J: 0, Weight: 1}}),
		"too few weights":       s.SetWeights([]float64{1}),
		"a NaN weight":          s.SetWeights([]float64{0, 0, 0, 0, 0, 0, math.NaN()}),
		"an unknown lane":       s.SetProbabilities(mac.Lanes, nil),
		"too many links":        s.SetProbabilities(0, make([]float64, 8)),
		"no probability":        s.SetProbabilities(0, []float64{0, 2}),
		"no power":              s.SetRayleigh(0, nil, 0, 1),
		"a negative link power": s.SetRayleigh(0, []float64{-1}, 1, 1),
		"a short burst":         s.SetBurst(0.5),
		"negative noise":        s.SetNoise(mac.Noise{StdDev: -1}),
		"too many bits":         s.SetNoise(mac.Noise{Bits: 54}),
	} {
		if err == nil {
			t.Errorf("%s was accepted", what)
		}
	}
	if !slices.Equal(outcome(s.Next()), outcome(want.Next())) {
		t.Error("the stream has changed")
	}
}

func TestSetReachLeavesEachLinkToItsLanes(t *testing.T) {
	for _, oneWay := range []bool{false, true} {
		s, reach := must(mac.NewStream(path(3, 1), mac.Independent{P: 1, OneWay: oneWay}, 1)), []uint8{0xff, 0x0f, 0x81}
		check(t, s.SetReach(reach))
		check(t, s.Limit(7, 2, 1))
		d := s.Next()
		for link, lanes := range []uint8{0xff, 0x8f, 0x01} {
			for lane := range mac.Lanes {
				if forward, backward := d.On(lane, link); forward != backward || forward != (lanes>>lane&1 != 0) {
					t.Errorf("link %d in lane %d is %v and %v", link, lane, forward, backward)
				}
			}
		}
		if s.SetReach(reach[1:]) == nil {
			t.Error("too few sets were accepted")
		}
	}
}

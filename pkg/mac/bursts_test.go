package mac_test

import (
	"math"
	"slices"
	"testing"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// near fails if got is more than five standard deviations from want.
func near(t *testing.T, what string, got, want, stdDev float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 5*stdDev) {
		t.Errorf("%s is %.5g, want %.5g ± %.2g", what, got, want, stdDev)
	}
}

func path(links int, weight float64) *graph.Graph {
	list := make([]graph.Link, links)
	for l := range list {
		list[l] = graph.Link{I: l, J: l + 1, Weight: weight}
	}
	return must(graph.New(links+1, list))
}

// forwards lists whether J hears I, by link and then lane.
func forwards(d *mac.Draw) (on []bool) {
	for link := range d.Links() {
		for lane := range mac.Lanes {
			forward, _ := d.On(lane, link)
			on = append(on, forward)
		}
	}
	return on
}

func share(on []bool) (sum float64) {
	for _, on := range on {
		if on {
			sum++
		}
	}
	return sum / float64(len(on))
}

func both(a, b []bool) []bool {
	on := make([]bool, len(a))
	for i := range on {
		on[i] = a[i] && b[i]
	}
	return on
}

// nearShare is near for independent draws that are on with the probability p.
func nearShare(t *testing.T, what string, on []bool, p float64) {
	t.Helper()
	near(t, what, share(on), p, math.Sqrt(p*(1-p)/float64(len(on))))
}

func bursty(t testing.TB, g *graph.Graph, m mac.Model, length float64) *mac.Stream {
	s := must(mac.NewStream(g, m, 1))
	check(t, s.SetBurst(length))
	return s
}

func TestBurstsAreAStationaryMarkovChain(t *testing.T) {
	const links, length, p = 8000, 5, 0.3
	limited := bursty(t, path(links, 1), mac.Independent{P: 1}, length)
	for lane := range mac.Lanes {
		check(t, limited.Limit(lane, links, p))
	}
	for name, next := range map[string]func() *mac.Draw{
		"steps":   bursty(t, path(links, 1), mac.Independent{P: p}, length).Next,
		"rounds":  bursty(t, path(links, 1), mac.Independent{P: p}, length).NextRound,
		"weights": bursty(t, path(links, 0.5), mac.Independent{P: 2 * p, OneWay: true}, length).Next,
		"limits":  limited.Next,
		"packets": bursty(t, path(links, 1), mac.Packet{Channels: 1 << 16, P: p}, length).Next, // too few collide to show
	} {
		first := forwards(next())
		nearShare(t, name+": the first mean", first, p)
		for lag := 1.0; lag <= 8; lag++ {
			on := forwards(next())
			nearShare(t, name+": a later mean", on, p)
			nearShare(t, name+": the share on in both", both(first, on), p*p+p*(1-p)*math.Pow(1-1.0/length, lag))
		}
	}
}

func TestOutagesLastLengthOverP(t *testing.T) {
	const length, p = 20, 0.8
	s := bursty(t, path(64, 1), mac.Independent{P: p}, length)
	last, off, ends := forwards(s.Next()), 0.0, 0.0
	for range 4000 {
		on := forwards(s.Next())
		for i := range on {
			if !last[i] {
				off++
				if on[i] {
					ends++
				}
			}
		}
		last = on
	}
	near(t, "the mean outage", off/ends, length/p, length/p/math.Sqrt(ends))
}

func TestBurstsOfOneAndRoundsChangeNoStep(t *testing.T) {
	for _, m := range models {
		plain, one := must(mac.NewStream(kite(0.5, 1), m, 1)), bursty(t, kite(0.5, 1), m, 7)
		check(t, one.SetBurst(1))
		quiet, busy := bursty(t, kite(1), m, 4), bursty(t, kite(1), m, 4)
		for range 100 {
			busy.NextRound()
			if !slices.Equal(forwards(plain.Next()), forwards(one.Next())) || !slices.Equal(forwards(quiet.Next()), forwards(busy.Next())) {
				t.Fatalf("%+v: the steps differ", m)
			}
		}
	}
}

func TestTheMeanOfBurstsFollowsAChangeAtOnce(t *testing.T) {
	g := path(4000, 1)
	s := bursty(t, g, mac.Independent{P: 0.9}, 100)
	s.Next()
	check(t, s.Switch(g, mac.Independent{P: 0.2}))
	nearShare(t, "the mean", forwards(s.Next()), 0.2)
}

func TestALinkKeepsItsStateWhereverItMoves(t *testing.T) {
	const links = 500
	for _, oneWay := range []bool{false, true} {
		g := path(links, 1)
		s := bursty(t, g, mac.Independent{P: 0.5, OneWay: oneWay}, 1e12)
		before := forwards(s.Next())
		var moved []graph.Link // new links first, then the old ones turned round and in reverse
		for l := range links - 1 {
			moved = append(moved, graph.Link{I: l, J: l + 2, Weight: 1})
		}
		for _, link := range slices.Backward(g.Links()) {
			moved = append(moved, graph.Link{I: link.J, J: link.I, Weight: 1})
		}
		check(t, s.Relink(moved[1:]))
		check(t, s.Relink(moved)) // twice, with no draw between
		d := s.Next()
		for i, was := range before {
			if _, backward := d.On(i%mac.Lanes, len(moved)-1-i/mac.Lanes); backward != was {
				t.Fatalf("one-way %v: link %d lost its state", oneWay, i/mac.Lanes)
			}
		}
		fresh := forwards(d)[:(links-1)*mac.Lanes]
		nearShare(t, "the new links' mean", fresh, 0.5)
		nearShare(t, "their overlap with the slots' last users", both(fresh, before), 0.25)
	}
}

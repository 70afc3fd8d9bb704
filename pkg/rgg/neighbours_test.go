package rgg_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fiedler/fiedler/pkg/rgg"
)

func TestNeighboursHoldTheLinksWithinTheSlack(t *testing.T) {
	const slack, top = 3, 8
	random := rand.New(rand.NewPCG(1, 2))
	for _, fading := range []rgg.Fading{{}, {Rayleigh: true}, {Shadowing: 6, Seed: 1}} {
		all, err := rgg.NewFading(rgg.Uniform(81, 2500, random), rgg.Radio{Threshold: 0.01, Exponent: 2.7}, fading)
		if err != nil {
			t.Fatal(err)
		}
		d, _ := all.Subset(random.Perm(81)[:80])
		n, points := d.Neighbours(), append([]rgg.Point(nil), d.Points()...)
		if err := n.List(top, slack); err != nil {
			t.Fatal(err)
		}
		for i := range points {
			sin, cos := math.Sincos(7 * random.Float64())
			points[i].X, points[i].Y = points[i].X+slack/2.0*cos, points[i].Y+slack/2.0*sin
		}
		if drift, err := n.Move(points); err != nil || math.Abs(drift-slack/2.0) > 1e-9 {
			t.Fatalf("the drift is %v, %v", drift, err)
		}
		moved, _ := d.Moved(points)
		edges, _ := moved.LinkPowers(top)
		edge := edges[len(edges)/20]
		for _, power := range []float64{0.3, edge, math.Nextafter(edge, 0), top} {
			sameLinks(t, n, moved, power)
		}
		want, _ := moved.ConnectingPower()
		least := want
		if fading.Rayleigh {
			least /= 10
		}
		if got := n.ConnectingPower(least/2, 1e9); got != want {
			t.Errorf("%+v: the connecting power is %v, want %v", fading, got, want)
		}
		if below, above := n.ConnectingPower(0, least*0.99), n.ConnectingPower(least*1.01, 1e9); below < want || above > want {
			t.Errorf("%+v: the connecting power %v reads %v from below and %v from above", fading, want, below, above)
		}
	}
}

func sameLinks(t *testing.T, n *rgg.Neighbours, d *rgg.Deployment, power float64) {
	t.Helper()
	g, _ := d.Graph(power)
	linkPowers, _ := d.LinkPowers(power)
	want := map[[2]int]float64{}
	for l, link := range g.Links() {
		want[[2]int{link.I, link.J}] = linkPowers[l]
	}
	sets, needs := make([]uint8, len(n.Links())), n.LinkPowers(nil)
	n.Mark(sets, 5, power)
	for l, link := range n.Links() {
		need, linked := want[[2]int{link.I, link.J}]
		delete(want, [2]int{link.I, link.J})
		if linked != (sets[l] == 5) || linked && math.Abs(needs[l]/need-1) > 1e-10 {
			t.Fatalf("at %v mW, %v has the set %d and needs %v, want %v", power, link, sets[l], needs[l], need)
		}
	}
	if len(want) > 0 {
		t.Errorf("at %v mW, the list lacks %v", power, want)
	}
}

package scenario

import (
	"cmp"
	"testing"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/scenario/mobility"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// moving returns 30 nodes whose links never fail, and which move by a fiftieth of their radius.
func moving(t *testing.T, radio Geometry) (*Clock, *Channel) {
	radio.Radio, radio.Power, radio.Area = rgg.Radio{Threshold: 0.01, Exponent: 2}, 1, 900
	links := Links{Success: Fixed(1), Model: func(p float64) mac.Model { return mac.Independent{P: p} }, Uniform: true, Burst: 3}
	spec := Spec{Phases: []Phase{{Nodes: 30, Links: links, Geometry: &radio}}, Motion: mobility.Waypoint{Speed: 0.2}, Moves: 1}
	s, err := New(t.Context(), spec, 0, NewMemo())
	if err != nil {
		t.Fatal(err)
	}
	c, err := NewChannel(s.Phases[0], 1, 1.3)
	if err != nil {
		t.Fatal(err)
	}
	return s.Clock(), c
}

func TestEachRunHasTheLinksOfItsPowerWhileNodesMove(t *testing.T) {
	clock, c := moving(t, Geometry{Shadowing: 2})
	var powers kernel.Vec
	splits, degrees := 0, make([]kernel.Vec, 30)
	for k := range 300 {
		for lane := range powers {
			powers[lane] = 0.1 * float64(4+lane) * (1 + float64(k%100)/50)
		}
		err := cmp.Or(clock.Tick(), c.Steer(clock, &powers, &powers, k%70 == 69))
		n, errReference := clock.Reference()
		got, errConnecting := c.ConnectingPower(&powers)
		if err := cmp.Or(err, errReference, errConnecting); err != nil {
			t.Fatal(err)
		}
		c.Source().Next().Degrees(degrees)
		for lane, power := range powers {
			g, _ := n.deployment.Graph(power)
			for i, want := range g.Degrees() {
				if degrees[i][lane] != want {
					t.Fatalf("step %d, lane %d: node %d has the degree %v, want %v", k, lane, i, degrees[i][lane], want)
				}
			}
			if split := len(g.Components()) > 1; split != (power < got) {
				t.Fatalf("step %d: %v mW against a connecting power of %v, but split is %v", k, power, got, split)
			} else if split {
				splits++
			}
		}
	}
	if splits == 0 || splits == 300*kernel.Lanes {
		t.Errorf("%d splits test nothing", splits)
	}
}

func TestAStepOfMovingNodesAllocatesNothing(t *testing.T) {
	powers := kernel.Vec{1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7}
	steer := func(c *Channel, clock *Clock) error {
		err := c.Steer(clock, &powers, &powers, false)
		_, errConnecting := c.ConnectingPower(&powers)
		return cmp.Or(err, errConnecting)
	}
	for _, radio := range []Geometry{{}, {Rayleigh: true, Shadowing: 4}} {
		for _, follow := range []func(*Channel, *Clock) error{(*Channel).Follow, steer} {
			clock, c := moving(t, radio)
			// The first run grows the lists. In the second, each may still outgrow its record.
			if allocations := testing.AllocsPerRun(1, func() {
				for range 2000 {
					if err := cmp.Or(clock.Tick(), follow(c, clock)); err != nil {
						t.Fatal(err)
					}
					c.stream.Next()
				}
			}); allocations > 30 {
				t.Errorf("%+v: %v allocations in 2,000 steps", radio, allocations)
			}
		}
	}
}

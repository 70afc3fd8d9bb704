package mobility

import (
	"math/rand/v2"

	"github.com/fiedler/fiedler/pkg/rgg"
)

// Waypoint is the random waypoint model: a node goes straight to a uniform point,
// pauses, and picks the next. All legs have one speed, so the mean speed does not
// decay. In the steady state the nodes crowd the centre.
type Waypoint struct {
	Speed float64 // in metres per step, above 0
	Pause float64 // in steps
}

// Steady implements [Model]. A node is found on a leg, with the pause at its end, in
// proportion to the time that these take, and at a uniform moment of that time.
func (w Waypoint) Steady(nodes int, within Region, random *rand.Rand) Mover {
	t := w.start(make([]rgg.Point, nodes), within, random)
	longest := distance(within.Min, within.Max)/w.Speed + w.Pause
	for i := range t.points {
		for {
			from, to, moment := within.uniform(random), within.uniform(random), float64(longest*random.Float64())
			if moment <= distance(from, to)/w.Speed+w.Pause {
				t.points[i], t.legs[i] = from, leg{to, w.Pause}
				t.advance(i, moment)
				break
			}
		}
	}
	return t
}

// From implements [Model].
func (w Waypoint) From(points []rgg.Point, within Region, random *rand.Rand) Mover {
	t := w.start(points, within, random)
	for i := range t.legs {
		t.legs[i] = leg{within.uniform(random), w.Pause}
	}
	return t
}

func (w Waypoint) start(points []rgg.Point, within Region, random *rand.Rand) *travellers {
	return &travellers{newSwarm(points, within, random), w, make([]leg, len(points))}
}

type travellers struct {
	swarm
	model Waypoint
	legs  []leg
}

// leg is where a node is heading, and how long it has yet to stay there.
type leg struct {
	to    rgg.Point
	pause float64
}

func (t *travellers) Move() {
	for i := range t.points {
		t.advance(i, 1)
	}
}

// maxLegs ends a step in a region that is tiny beside the speed. By then the node has
// long forgotten where it was.
const maxLegs = 100

func (t *travellers) advance(i int, time float64) {
	p, l := &t.points[i], &t.legs[i]
	for range maxLegs {
		travel := distance(*p, l.to) / t.model.Speed
		if time < travel {
			*p = towards(*p, l.to, time/travel)
			return
		}
		p.X, p.Y = l.to.X, l.to.Y
		if time -= travel; time < l.pause {
			l.pause -= time
			return
		}
		time -= l.pause
		*l = leg{t.within.uniform(t.random), t.model.Pause}
	}
}

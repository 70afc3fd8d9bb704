package mobility

import (
	"math"
	"math/rand/v2"

	"github.com/fiedler/fiedler/pkg/rgg"
)

// Walk is the random walk: every step has a new direction, and the border reflects
// it. Its steady state is uniform.
type Walk struct {
	Speed float64 // in metres per step
}

// Steady implements [Model].
func (w Walk) Steady(nodes int, within Region, random *rand.Rand) Mover {
	points := make([]rgg.Point, nodes)
	for i := range points {
		points[i] = within.uniform(random)
	}
	return w.From(points, within, random)
}

// From implements [Model].
func (w Walk) From(points []rgg.Point, within Region, random *rand.Rand) Mover {
	return &walkers{newSwarm(points, within, random), w.Speed}
}

type walkers struct {
	swarm
	speed float64
}

func (w *walkers) Move() {
	for i := range w.points {
		var x, y, norm float64
		for norm == 0 || norm > 1 { // a point in the disc has a uniform direction
			x, y = between(-1, 1, w.random.Float64()), between(-1, 1, w.random.Float64())
			norm = length(x, y)
		}
		p := &w.points[i]
		p.X = reflect(p.X+w.speed*x/norm, w.within.Min.X, w.within.Max.X)
		p.Y = reflect(p.Y+w.speed*y/norm, w.within.Min.Y, w.within.Max.Y)
	}
}

func reflect(x, low, high float64) float64 {
	switch width := high - low; {
	case low <= x && x <= high:
		return x
	case width == 0:
		return low
	default:
		return high - math.Abs(math.Mod(math.Abs(x-low), 2*width)-width)
	}
}

// Package mobility moves nodes within a rectangle. It uses only arithmetic and
// square roots, so a path has the same bits on every CPU.
package mobility

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fiedler/fiedler/pkg/rgg"
)

// Mover holds the positions of moving nodes.
type Mover interface {
	// Positions returns them, in a slice that is valid until the next Move.
	Positions() []rgg.Point
	// Move takes one step.
	Move()
}

// Model is a way to move.
type Model interface {
	// Steady places nodes as they are after a long time, so that there is no transient.
	Steady(nodes int, within Region, random *rand.Rand) Mover
	// From starts the nodes at the given points.
	From(points []rgg.Point, within Region, random *rand.Rand) Mover
}

// Region is an upright rectangle.
type Region struct{ Min, Max rgg.Point }

// Square returns the region of rgg.Uniform.
func Square(area float64) Region {
	return Region{Max: rgg.Point{X: math.Sqrt(area), Y: math.Sqrt(area)}}
}

// Around returns the least region that holds the points.
func Around(points []rgg.Point) Region {
	r := Region{points[0], points[0]}
	for _, p := range points {
		r.Min.X, r.Min.Y, r.Max.X, r.Max.Y = min(r.Min.X, p.X), min(r.Min.Y, p.Y), max(r.Max.X, p.X), max(r.Max.Y, p.Y)
	}
	return r
}

func (r Region) uniform(random *rand.Rand) rgg.Point {
	return rgg.Point{X: between(r.Min.X, r.Max.X, random.Float64()), Y: between(r.Min.Y, r.Max.Y, random.Float64())}
}

func between(from, to, share float64) float64 { return from + float64(share*(to-from)) }

// towards returns the point that share of the way from a to b, at the height of a.
func towards(a, b rgg.Point, share float64) rgg.Point {
	return rgg.Point{X: between(a.X, b.X, share), Y: between(a.Y, b.Y, share), Z: a.Z}
}

func length(x, y float64) float64 { return math.Sqrt(float64(x*x) + float64(y*y)) }

func distance(a, b rgg.Point) float64 { return length(a.X-b.X, a.Y-b.Y) }

// swarm is what all movers have.
type swarm struct {
	points []rgg.Point
	within Region
	random *rand.Rand
}

func newSwarm(points []rgg.Point, within Region, random *rand.Rand) swarm {
	return swarm{slices.Clone(points), within, random}
}

func (s *swarm) Positions() []rgg.Point { return s.points }

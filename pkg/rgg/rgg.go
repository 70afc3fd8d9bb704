// Package rgg builds random geometric graphs: radios at random or given
// positions, linked wherever they hear each other.
//
// A signal sent with the power P arrives at the distance r with P/r^ξ, and is
// heard if that is at least the threshold P_th. So two nodes are linked if
// their distance is at most the radius
//
//	r = (P/P_th)^(1/ξ).
//
// As P rises links only appear, and λ₂(L(P)) is a rising staircase. A
// [Deployment] finds the power that connects the nodes, the power that reaches
// a given λ₂, and the best power when more power means more collisions.
// [Fading] adds log-normal shadowing, which changes the power that each link
// needs, and Rayleigh fading, which turns the staircase into a curve.
//
// Squared distances are rounded to 12 significant digits and powers to 14.
// So on a lattice of spacing 0.1 all neighbours are within the radius 0.1,
// although 0.4 − 0.3 exceeds 0.1 in binary arithmetic.
package rgg

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// maxCoordinate keeps squared distances far from overflow.
const maxCoordinate = 1e100

// A Point is a position in metres. Z is 0 in the plane.
type Point struct{ X, Y, Z float64 }

// Uniform returns independent, uniform points in a square of the given area in
// m², with a corner at the origin. Each takes two numbers from src, so more
// nodes only add points, and another area only scales them.
func Uniform(nodes int, area float64, src rand.Source) []Point {
	side := math.Sqrt(area)
	draw := func() float64 { return float64(src.Uint64()>>11) * 0x1p-53 * side }
	points := make([]Point, max(nodes, 0))
	for i := range points {
		points[i] = Point{X: draw(), Y: draw()}
	}
	return points
}

// BoundingArea returns the area in m² of the least upright rectangle that holds
// the points, seen from above.
func BoundingArea(points []Point) float64 {
	if len(points) == 0 {
		return 0
	}
	low, high := points[0], points[0]
	for _, p := range points {
		low.X, low.Y, high.X, high.Y = min(low.X, p.X), min(low.Y, p.Y), max(high.X, p.X), max(high.Y, p.Y)
	}
	return float64((high.X - low.X) * (high.Y - low.Y))
}

func checkPoints(points []Point) error {
	for i, p := range points {
		if !(max(math.Abs(p.X), math.Abs(p.Y), math.Abs(p.Z)) <= maxCoordinate) {
			return fmt.Errorf("point %d is at %v; coordinates must be numbers within ±%g", i, p, maxCoordinate)
		}
	}
	return nil
}

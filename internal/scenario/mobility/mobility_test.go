package mobility

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiedler/fiedler/pkg/rgg"
)

const (
	nodes   = 20000
	meanLeg = 0.5214054 // between two uniform points of the unit square
)

// spread returns the mean squared distance from the centre of the unit square.
func spread(points []rgg.Point) (mean float64) {
	for _, p := range points {
		mean += math.Pow(distance(p, rgg.Point{X: 0.5, Y: 0.5}), 2) / float64(len(points))
	}
	return mean
}

// waypointSpread integrates that over legs, weighted by their length. Along a leg
// from a to b, seen from the centre, the mean of |x|² is (|a|² + a·b + |b|²)/3.
func waypointSpread() float64 {
	const cells = 30
	var sum, weights float64
	for i := range cells * cells * cells * cells {
		var c [4]float64
		for d, rest := 0, i; d < 4; d, rest = d+1, rest/cells {
			c[d] = (float64(rest%cells)+0.5)/cells - 0.5
		}
		weight := math.Hypot(c[0]-c[2], c[1]-c[3])
		sum += weight * (c[0]*c[0] + c[1]*c[1] + c[0]*c[2] + c[1]*c[3] + c[2]*c[2] + c[3]*c[3]) / 3
		weights += weight
	}
	return sum / weights
}

func TestNodesStartAndStayInTheSteadyState(t *testing.T) {
	const uniform, speed = 1.0 / 6, 0.05
	moving := waypointSpread()
	for _, c := range []struct {
		model           Model
		spread, resting float64
	}{
		{Walk{Speed: speed}, uniform, 0},
		{Waypoint{Speed: speed}, moving, 0},
		{Waypoint{Speed: speed, Pause: meanLeg / speed}, (moving + uniform) / 2, 0.5 * (1 - speed/meanLeg)}, // for a whole step
	} {
		m := c.model.Steady(nodes, Square(1), rand.New(rand.NewPCG(1, 2)))
		for step := range 40 {
			before := slices.Clone(m.Positions())
			if got := spread(before); math.Abs(got-c.spread) > 0.003 { // four standard errors
				t.Fatalf("%+v has the spread %v after %d steps, want %v", c.model, got, step, c.spread)
			}
			m.Move()
			var resting, longest float64
			for i, p := range m.Positions() {
				if min(p.X, p.Y) < 0 || max(p.X, p.Y) > 1 {
					t.Fatalf("%+v has left the square: %v", c.model, p)
				}
				if longest = max(longest, distance(p, before[i])); p == before[i] {
					resting += 1.0 / nodes
				}
			}
			if math.Abs(resting-c.resting) > 0.015 || math.Abs(longest-speed) > 1e-12 {
				t.Fatalf("%+v: a share of %v rests, want %v; the longest move is %v", c.model, resting, c.resting, longest)
			}
		}
	}
}

func TestDegenerateRegions(t *testing.T) {
	for _, points := range [][]rgg.Point{{{X: 1, Y: 2, Z: 3}, {X: 1, Y: 2}}, {{Y: 2, Z: 3}, {X: 1e-3, Y: 2}}} {
		for _, model := range []Model{Walk{Speed: 5}, Waypoint{Speed: 5}} {
			m := model.From(points, Around(points), rand.New(rand.NewPCG(1, 2)))
			m.Move()
			if p := m.Positions()[0]; !(p.X >= points[0].X && p.X <= points[1].X) || p.Y != 2 || p.Z != 3 {
				t.Errorf("%+v moves %v to %v", model, points[0], p)
			}
		}
	}
}

package layout

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func gap(a, b Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

func grid(side int32) [][2]int32 {
	var links [][2]int32
	for i := range side * side {
		if i%side > 0 {
			links = append(links, [2]int32{i - 1, i})
		}
		if i >= side {
			links = append(links, [2]int32{i - side, i})
		}
	}
	return links
}

// The larger grid has far more nodes than pivots.
func TestGridIsUnfolded(t *testing.T) {
	for _, side := range []int32{6, 40} {
		p := Place(int(side*side), grid(side), 1)
		corners := []Point{p[0], p[side-1], p[side*side-1], p[side*side-side]}
		for i, c := range corners {
			ratio := gap(c, corners[(i+2)%4]) / gap(c, corners[(i+1)%4])
			if math.Abs(ratio-math.Sqrt2) > 0.1 {
				t.Errorf("side %d: a diagonal is %.2f sides long", side, ratio)
			}
		}
	}
}

func TestAnyGraphGetsDistinctRepeatablePositions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.Int32Range(1, 25).Draw(t, "nodes")
		node := rapid.Int32Range(0, n-1)
		links := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) [2]int32 {
			return [2]int32{node.Draw(t, "from"), node.Draw(t, "to")}
		}), 0, 60).Draw(t, "links")
		points := Place(int(n), links, 1.25)
		if !slices.Equal(points, Place(int(n), links, 1.25)) {
			t.Fatal("two layouts differ, or hold NaN")
		}
		for i, p := range points {
			for j, q := range points[:i] {
				if gap(p, q) < 0.05 {
					t.Fatalf("nodes %d and %d coincide", j, i)
				}
			}
		}
	})
}

func BenchmarkPlace(b *testing.B) {
	links := grid(316)
	for b.Loop() {
		Place(316*316, links, 1.25)
	}
}

package scenario

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiedler/fiedler/pkg/rgg"
)

func TestIsolatedNodesAreThoseWithoutLinks(t *testing.T) {
	seen := map[bool]int{}
	for seed := range uint64(200) {
		points := rgg.Uniform(50, 1250, rand.NewPCG(seed, 0))
		g, err := rgg.Within(points, 7)
		if err != nil {
			t.Fatal(err)
		}
		want := slices.Contains(g.Degrees(), 0)
		if seen[want]++; hasIsolated(points, 7) != want {
			t.Errorf("seed %d: hasIsolated is not %v", seed, want)
		}
	}
	if len(seen) != 2 {
		t.Errorf("all placements are alike: %v", seen)
	}
}

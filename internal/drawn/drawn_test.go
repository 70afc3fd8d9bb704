package drawn

import (
	"slices"
	"testing"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
)

func TestNodeOperationsUseOnlyWhatWasHeard(t *testing.T) {
	g, err := graph.New(5, []graph.Link{{I: 0, J: 1, Weight: 1}, {I: 2, J: 0, Weight: 2}, {I: 0, J: 3, Weight: 0.5}, {I: 3, J: 4, Weight: 1}})
	if err != nil {
		t.Fatal(err)
	}
	d, err := New(g, true)
	if err != nil {
		t.Fatal(err)
	}
	forward, backward := make([]bool, 4), make([]bool, 4)
	forward[0], forward[1], backward[2] = true, true, true // 1 hears 0; 0 hears 2 and 3
	if err := d.Set(forward, backward); err != nil {
		t.Fatal(err)
	}
	x := []kernel.Vec{{5}, {1}, {7}, {6}, {9}}
	product, largest, degrees := slices.Clone(x), slices.Clone(x), slices.Clone(x)
	d.Mul(product, x)
	d.Max(largest, x)
	d.Degrees(degrees)
	for i, want := range [][4]float64{{-5, 7, 3, 255}, {-4, 5, 1, 255}, {0, 7, 0, 0}, {0, 6, 0, 0}, {0, 9, 0, 0}} {
		if got := [4]float64{product[i][0], largest[i][0], degrees[i][0], float64(d.Heard(i))}; got != want {
			t.Errorf("node %d: got %v, want %v", i, got, want)
		}
	}
}

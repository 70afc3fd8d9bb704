package spi_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

// The study behind the table in docs/counted.md. It is small unless FIEDLER_STUDIES is set.
func TestStudyCountedReachesTheBoundAndCovers(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	for _, c := range []struct {
		name        string
		nodes       int // of a random network; with 0, name is a file
		p, burst    float64
		steps       int
		small, full int // runs
	}{
		{"40 nodes", 40, 0.7, 1, 500, 800, 8000},
		{"300 nodes", 300, 0.7, 1, 500, 80, 4000},
		{"1000 nodes", 1000, 0.7, 1, 500, 0, 2000},
		{"intel-connectivity.txt", 0, 1, 1, 2000, 80, 4000},
		{"grenoble.k7.gz", 0, 1, 1, 2000, 80, 4000},
		{"40 nodes in bursts", 40, 0.7, 20, 2000, 400, 8000},
		{"300 nodes in bursts", 300, 0.7, 20, 2000, 0, 2000},
	} {
		t.Run(c.name, func(t *testing.T) {
			runs, most, least, widest := c.small, 1.1, 0.93, 0.97
			if os.Getenv("FIEDLER_STUDIES") != "" {
				runs = c.full
			}
			if runs == 0 {
				t.Skip("FIEDLER_STUDIES is not set")
			}
			if c.burst > 1 { // the allowance for correlated blocks errs on the safe side
				most, least, widest = 1.25, 0.92, 0.99
			}
			o := burstyTrial(t, studied(t, c.name, c.nodes), c.p, c.burst).measure(spi.Counted{}, c.steps, runs/mac.Lanes)
			covers := 1 - (1-o.covered)/o.stated
			// Both are two standard errors.
			ratioNoise, coverNoise := 2*math.Sqrt((o.overBoundSquared-o.overBound*o.overBound)/float64(runs)), 2*math.Sqrt(0.95*0.05/float64(runs))
			t.Logf("%d runs of %d steps: MSE/bound %.3f ± %.3f, stated %.3f, coverage %.3f ± %.3f", runs, c.steps, o.overBound, ratioNoise, o.stated, covers, coverNoise)
			if !(o.overBound <= most+ratioNoise && o.stated >= 0.99 && covers >= least-coverNoise && covers <= widest+coverNoise) {
				t.Errorf("want at most %v times the bound, and a coverage from %v to %v", most, least, widest)
			}
		})
	}
}

func studied(t *testing.T, name string, nodes int) *graph.Graph {
	if nodes > 0 {
		return geometric(nodes, 1)
	}
	dir := os.Getenv("FIEDLER_NETWORKS")
	if dir == "" {
		t.Skip("FIEDLER_NETWORKS is not set")
	}
	return must(netfile.ReadFile(filepath.Join(dir, name), netfile.Options{})).Graph
}

package spi_test

import (
	"testing"

	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

// When all links get better alike, the vector stays right and only the estimate
// drifts. So the second start sees nothing, and the drift alone must widen the interval.
func TestADriftingEstimateWidensItsInterval(t *testing.T) {
	g := chorded(8, 1, 1)
	links := must(mac.NewStream(g, mac.Independent{P: 0.6}, 1))
	b := must(spi.NewBatch(spi.Averaged{}, links, 1))
	for k := range 10000 {
		if k == 8500 {
			if err := links.Switch(g, mac.Independent{P: 0.9}); err != nil {
				t.Fatal(err)
			}
		}
		b.Step()
	}
	exact := 0.9 * must(g.Lambda2(t.Context()))
	for lane := range mac.Lanes {
		if r := b.Result(lane); r.StdErr < (exact-r.Estimate)/3 {
			t.Errorf("run %d lags %.3g behind, and states an error of %.3g", lane, exact-r.Estimate, r.StdErr)
		}
	}
}

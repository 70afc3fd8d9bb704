package spi_test

import (
	"math"
	"testing"

	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

func TestAveragedStatesNoIntervalBeforeItHasConverged(t *testing.T) {
	tr := drawnTrial(t, geometric(300, 1), mac.Independent{P: 0.8})
	if o := tr.measure(spi.Averaged{Precision: 0.5}, 1000, 2); o.overBound < 100 || o.stated > 0.2 || o.covered < 0.9 {
		t.Errorf("far from the exact value, it gave %+v", o)
	}
	for _, tr := range []trial{drawnTrial(t, geometric(20, 1), mac.Independent{P: 0.7}), drawnTrial(t, squareGrid(5), mac.Independent{P: 0.7})} {
		if o := tr.measure(spi.Averaged{}, 1000, 10); o.stated < 0.99 || o.covered < 0.9 {
			t.Errorf("near the exact value, it gave %+v", o)
		}
	}
}

func TestAveragedRunsThatStopHoldTheExactValue(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	o := drawnTrial(t, geometric(100, 2), mac.Independent{P: 0.7}).measure(spi.Averaged{Precision: 0.02}, 20000, 15)
	if o.stopped < 0.99 || o.stoppedAndCovered < 0.9 {
		t.Errorf("got %+v", o)
	}
}

func TestTheSecondStartChangesNoEstimate(t *testing.T) {
	g, model := chorded(30, 1, 0.5, 1), mac.Independent{P: 0.8}
	with, without := run(spi.Averaged{}, g, model, 1, 2000).Result(5), run(spi.Averaged{EstimateOnly: true}, g, model, 1, 2000).Result(5)
	if with.Estimate != without.Estimate || math.IsInf(with.StdErr, 1) || !math.IsInf(without.StdErr, 1) {
		t.Errorf("got %+v with it, and %+v without", with, without)
	}
}

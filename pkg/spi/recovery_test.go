package spi_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

func TestDistributedMethodsRecoverFromSilence(t *testing.T) {
	for _, m := range []spi.Method{table2(1e-6), spi.Epochs{}} {
		links := must(mac.NewStream(must(graph.New(4, nil)), mac.Independent{P: 1}, 1))
		b := must(spi.NewBatch(m, links, 1))
		for k := range 3000 {
			if k == 5 {
				if err := links.Switch(path(4), mac.Independent{P: 1}); err != nil {
					t.Fatal(err)
				}
			}
			b.Step()
		}
		for lane := range mac.Lanes {
			near(t, fmt.Sprintf("z of %T", m), b.Result(lane).Estimate, pathEigenvalue(4, 2), 0.01)
		}
	}
}

func TestEpochsOnALinkThatIsMostlyOff(t *testing.T) {
	b := run(spi.Epochs{}, path(2), mac.Independent{P: 0.1}, 1, 20000)
	for lane := range mac.Lanes {
		near(t, "z", b.Result(lane).Estimate, 0.2, 0.03)
	}
}

func TestEstimatorRestartsAfterAChange(t *testing.T) {
	e := must(spi.New(spi.Averaged{}, path(3), 1))
	for _, c := range []struct {
		on   []bool
		want float64
	}{{[]bool{true, true}, 1}, {[]bool{true, false}, 0}} {
		for range 500 {
			if err := e.Observe(c.on); err != nil {
				t.Fatal(err)
			}
		}
		near(t, "z", e.Result().Estimate, c.want, 1e-3)
		x := e.Vector()
		if err := e.Restart(spi.Epochs{}); err == nil || !slices.Equal(e.Vector(), x) {
			t.Fatalf("a restart without consensus rounds gave the error %v, or changed the vector", err)
		}
		if err := e.Restart(spi.Averaged{}); err != nil {
			t.Fatal(err)
		}
	}
}

package spi_test

import (
	"testing"

	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

// Without failures, a first step of 2 holds z at λ_N for dozens of steps.
func TestTheGuardKeepsTheStopOffThePlateau(t *testing.T) {
	const nodes = 5
	m := table2(1e-3)
	m.Epsilon.Initial, m.Alpha.Initial, m.Delta3 = 2, 1, 1e-3
	for guard, want := range map[bool]float64{false: pathEigenvalue(nodes, nodes), true: pathEigenvalue(nodes, 2)} {
		m.PlateauGuard = guard
		b := run(m, path(nodes), mac.Independent{P: 1}, 1, 1000)
		for lane := range mac.Lanes {
			if !b.Result(lane).Stopped {
				t.Fatalf("with the guard %v, run %d never stopped", guard, lane)
			}
		}
		near(t, "the estimate at the stop", meanEstimate(b), want, want/4)
	}
}

// With failures the plateau is a mixture of high modes, below the largest degree.
func TestNoGuardedRunStopsOnAMixedPlateau(t *testing.T) {
	g, m := chorded(12, 1, 1), table2(1e-2)
	m.Epsilon.Initial, m.Alpha, m.Delta3 = 1, spi.Schedule{Initial: 1, Exponent: 0.8}, 5e-3
	exact := 0.9 * must(g.Eigenpairs(t.Context(), 1))[0].Value
	for _, guard := range []bool{false, true} {
		m.PlateauGuard = guard
		var worst float64
		for seed := range uint64(8) {
			b := run(m, g, mac.Independent{P: 0.9}, seed, 1000)
			for lane := range mac.Lanes {
				worst = max(worst, b.Result(lane).Estimate/exact)
			}
		}
		if worst < 2 != guard {
			t.Errorf("with the guard %v, the worst run stops at %.3g times λ₂", guard, worst)
		}
	}
}

func TestTheGuardChangesOnlyTheStop(t *testing.T) {
	m := table2(0.01)
	result := func() spi.Result { return run(m, chorded(12, 1, 1), mac.Independent{P: 0.8}, 1, 50).Result(0) }
	plain := result()
	m.Delta3, m.PlateauGuard = 1e-12, true
	if guarded := result(); guarded != plain {
		t.Errorf("got %+v with the guard, and %+v without", guarded, plain)
	}
}

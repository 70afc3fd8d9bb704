package spi_test

import (
	"testing"

	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

func TestEpochsCountsAllThatItSends(t *testing.T) {
	source := &roundCounter{Source: must(mac.NewStream(path(6), mac.Independent{P: 0.8}, 1))}
	b := must(spi.Simulate(spi.Epochs{}, source, 1))
	for k := 1; k <= 500; k++ {
		b.Step()
		r := b.Result(0)
		if r.Rounds != k+source.rounds {
			t.Fatalf("after %d steps it has used the links %d times, and counts %d rounds", k, k+source.rounds, r.Rounds)
		}
		// The first epoch, as rounds × numbers: ẑ and D, the mean, x, the two sums, the
		// mean again, and ẑ and D for the next.
		if want := 2*2 + 4*1 + 16*1 + 4*2 + 4*1 + 3*2; k == 16 && r.Scalars != want {
			t.Errorf("the first epoch counts %d scalars, want %d", r.Scalars, want)
		}
	}
}

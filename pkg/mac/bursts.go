package mac

import (
	"fmt"
	"math"

	"github.com/fiedler/fiedler/internal/kernel"
)

// SetBurst makes links fail in bursts, as in the Gilbert–Elliott model. Each link
// becomes a stationary two-state Markov chain with the same mean p and the lag-1
// correlation 1 − 1/length. An outage then lasts length/p steps on average. A stream
// starts with a length of 1, at which steps are independent.
//
// A link is on while a uniform number of its own is below p, and draws that number
// anew with the probability 1/length. So when p changes, the mean follows at once. A
// link keeps its number through [Stream.Switch] and [Stream.Relink] if its two ends
// stay linked.
//
// Consensus rounds have chains of their own, which advance once a round. They see
// bursts of the same length, but never wait on a split that only a step could end.
//
// Bursts act on the graph's weights and the model's losses, and not on its
// interference: under [Packet], nodes still pick their channels anew in each step.
func (s *Stream) SetBurst(length float64) error {
	if !(length >= 1 && length <= math.MaxFloat64) {
		return fmt.Errorf("mac: the burst length is %v; it must be finite and at least 1", length)
	}
	s.burst = length
	s.startBursts()
	return nil
}

func (s *Stream) startBursts() {
	for i, q := range s.sequences() {
		if q.bursts == nil && s.burst > 1 {
			q.bursts = kernel.NewBursts(kernel.Derive(kernel.Derive(s.seed, uint64(i)), burstSeed))
		}
		if q.bursts != nil {
			q.bursts.SetLength(s.burst)
		}
	}
}

package mac

import (
	"cmp"
	"fmt"
	"math"

	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/internal/kernel"
)

// Noise is what happens to every number that passes between nodes, in [Draw.Mul],
// [Draw.Max] and [Draw.Receive]. The sender rounds it, and then the channel adds an
// error. A node knows its own numbers exactly. The zero value changes nothing.
type Noise struct {
	// StdDev is that of a Gaussian error, independent for each number and receiver.
	// It is at least 0, and in the unit of the numbers sent.
	StdDev float64
	// Bits is how many significant binary digits are sent, from 1 to 53, or 0 for all.
	// The sign and the exponent are kept, so the error is at most 2^−Bits of the
	// number, at any scale.
	Bits int
}

// SetNoise applies n from the next draw on. The noise has random numbers of its own,
// so the links are drawn as without it.
func (s *Stream) SetNoise(n Noise) error {
	if !(n.StdDev >= 0 && n.StdDev <= math.MaxFloat64) || n.Bits < 0 || n.Bits > drawn.MaxBits {
		return fmt.Errorf("mac: in %+v, StdDev must be finite and at least 0, and Bits from 0 to %d", n, drawn.MaxBits)
	}
	s.noise = n
	s.startNoise()
	return nil
}

func (s *Stream) startNoise() {
	if s.channel == nil && s.noise != (Noise{}) {
		s.channel = drawn.NewNoise(kernel.Derive(kernel.Derive(s.seed, 0), noiseSeed))
	}
	if s.channel != nil {
		s.channel.Set(s.noise.StdDev, cmp.Or(s.noise.Bits, drawn.MaxBits))
	}
	s.buffer.draw.SetNoise(s.channel)
}

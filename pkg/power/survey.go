package power

import (
	"math"
	"sort"
)

// Surveyor is a controller that can use an estimate for every power up to the present
// one, as spi.Counted gives from one window of steps. That of [Settled] is one.
type Surveyor interface {
	Controller
	// Survey takes the place of Update for the whole run. It is given the least power at
	// which each link exists, in ascending order and at least up to Power, and a function that
	// estimates λ₂(L̄) with only that many of the first links. The estimates must
	// never fall with more links, and be 0 where those leave the network split.
	Survey(linkPowers []float64, lambda2 func(links int) float64)
}

// A survey shows nothing above the present power, and the next one takes back any
// excess. So the power rises further than the target seems to need, within these factors.
const (
	leastRise = 1.5
	mostRise  = 3
)

// Survey goes straight to the least power that meets the target. It never lowers the
// power to one whose links were not seen to connect the network.
func (s *search) Survey(linkPowers []float64, lambda2 func(links int) float64) {
	within := func(power float64) int {
		return sort.Search(len(linkPowers), func(link int) bool { return linkPowers[link] > power })
	}
	present := within(s.power)
	z := lambda2(present)
	switch {
	case !finite(z):
		return
	case z > 0 && s.close(z, s.Target, 1), s.holding && z > s.Target/2 && z < s.Target && s.close(z, s.Target, changed):
		s.holding = true
	case z < s.Target && s.holding:
		// The network has drifted from a power that was right, so the next is not far.
		s.holding, s.power = false, s.clamp(s.power*min(s.Target/z, mostRise))
	case z < s.Target:
		// λ₂ grows about as the square of the number of links.
		s.holding, s.power = false, s.clamp(s.power*min(leastRise*math.Sqrt(s.Target/z), mostRise))
	default:
		// lowest returns the power of the fewest links that give a value, or the limit.
		lowest := func(value float64) float64 {
			return s.clamp(linkPowers[sort.Search(present-1, func(last int) bool { return lambda2(last+1) >= value })])
		}
		s.holding, s.power = true, lowest(s.Target)
		if !s.close(lambda2(within(s.power)), s.Target, 1) {
			s.power = lowest((1 - s.Tolerance) * s.Target)
		}
	}
	s.trial = s.power
}

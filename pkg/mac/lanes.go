package mac

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
)

// scattered is the limit of a lane whose links are not the first ones of the list.
const scattered = -1

// liftLimits gives every lane all links, with the probabilities of their weights
// and the model.
func (s *Stream) liftLimits() {
	b := &s.buffer
	b.reachAll()
	limit := len(b.links)
	if s.perLink = slices.ContainsFunc(b.links, func(l graph.Link) bool { return l.Weight < 1 }); s.perLink {
		odds, reach, perLink, scale := s.odds.BySlot(b.slots()), b.reach, b.draw.SlotsPerLink(), s.p
		for l, link := range b.links {
			// The bits of weights order as they do, and integers need no branch.
			first, last, bits := l*perLink, (l+1)*perLink-1, math.Float64bits(math.Abs(link.Weight))
			p, lanes := scale*math.Float64frombits(min(bits, math.Float64bits(1))), -uint8(min(bits, 1))
			odds[first], odds[last], reach[first], reach[last] = p, p, lanes, lanes
		}
		if bytes.IndexByte(reach[:b.slots()], 0) >= 0 {
			limit = scattered
		}
	} else {
		p := kernel.Splat(s.p)
		s.odds.SetByLane(&p)
	}
	for lane := range s.limits {
		s.limits[lane] = limit
	}
}

// Limit leaves one lane only that many of the graph's first links, and gives it p
// in place of the model's P, until the next Limit or Switch. With links ordered by
// length, as package rgg has them, each run can so have its own power. The graph
// must have no weight below 1.
func (s *Stream) Limit(lane, links int, p float64) error {
	if s.perLink || !s.has(lane, links) {
		return errors.New("mac: a limit needs a lane below Lanes, at most the graph's links, and no weight below 1")
	}
	if _, err := (Independent{P: p}).Losses(); err != nil {
		return err
	}
	s.limitLane(lane, links)
	s.odds.SetLane(lane, p)
	return nil
}

// SetProbabilities is [Stream.Limit] with a probability for each link: in one lane,
// link l is on with the probability p[l], in place of that of its weight and the
// model's P. The links beyond len(p) are out of reach. Any graph will do.
func (s *Stream) SetProbabilities(lane int, p []float64) error {
	if !s.has(lane, len(p)) {
		return s.errLane(lane, len(p))
	}
	if err := checkProbabilities("p", p, len(p), "links"); err != nil {
		return err
	}
	s.setLane(lane, p)
	return nil
}

// SetRayleigh is [Stream.SetProbabilities] for Rayleigh fading at a transmit power
// above 0. Link l is on with the probability p·exp(−linkPowers[l]/power), to ten
// digits, where linkPowers[l] is the power at which its mean signal is at the threshold.
func (s *Stream) SetRayleigh(lane int, linkPowers []float64, power, p float64) error {
	if !s.has(lane, len(linkPowers)) {
		return s.errLane(lane, len(linkPowers))
	}
	s.faded = kernel.Resize(s.faded, len(linkPowers))
	if !(power > 0 && power <= math.MaxFloat64) || !isProbability(p) || !kernel.Decay(s.faded, linkPowers, power, p) {
		return fmt.Errorf("mac: the power is %v and p is %v; fading needs a finite power above 0, p from 0 to 1, and link powers of at least 0",
			power, p)
	}
	s.setLane(lane, s.faded)
	return nil
}

func (s *Stream) has(lane, links int) bool {
	return lane >= 0 && lane < Lanes && links >= 0 && links <= len(s.buffer.links)
}

func (s *Stream) errLane(lane, links int) error {
	return fmt.Errorf("mac: got %d links for lane %d; the stream has %d links, and the lanes 0 to %d", links, lane, len(s.buffer.links), Lanes-1)
}

func (s *Stream) setLane(lane int, p []float64) {
	s.limitLane(lane, len(p))
	spread(s.odds.ByBoth(lane, s.buffer.slots()), p, s.OneWay())
}

// SetReach leaves link l to just the set of lanes lanes[l], in which bit r is lane r. In
// the others it is off, and causes no interference. The probabilities stay as they are.
// Whatever lifts or sets a lane's limit ends this.
func (s *Stream) SetReach(lanes []uint8) error {
	b := &s.buffer
	if len(lanes) != len(b.links) {
		return fmt.Errorf("mac: got %d sets of lanes; give one for each of the %d links", len(lanes), len(b.links))
	}
	spread(b.reach, lanes, s.OneWay())
	for lane := range s.limits {
		s.limits[lane] = scattered
	}
	return nil
}

// spread copies what is by link into the slots.
func spread[T any](bySlot, byLink []T, oneWay bool) {
	if !oneWay {
		copy(bySlot, byLink)
		return
	}
	for l, v := range byLink {
		bySlot[2*l], bySlot[2*l+1] = v, v
	}
}

func (s *Stream) limitLane(lane, links int) {
	reach, perLink, bit := s.buffer.reach, s.buffer.draw.SlotsPerLink(), uint8(1)<<lane
	had := s.limits[lane]
	if had == scattered {
		kernel.SetLanes(reach[:links*perLink], bit, bit)
		had = len(s.buffer.links)
	}
	if had < links {
		kernel.SetLanes(reach[had*perLink:links*perLink], bit, bit)
	} else {
		kernel.SetLanes(reach[links*perLink:had*perLink], bit, 0)
	}
	s.limits[lane] = links
}

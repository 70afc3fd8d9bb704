package mac

import (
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
		odds, perLink := s.odds.BySlot(b.slots()), b.draw.SlotsPerLink()
		for l, link := range b.links {
			first, last := l*perLink, (l+1)*perLink-1
			p := s.p * min(link.Weight, 1)
			odds[first], odds[last] = p, p
			if link.Weight == 0 {
				b.reach[first], b.reach[last], limit = 0, 0, scattered
			}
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
	s.setReach(lane, links)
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
	s.setReach(lane, len(p))
	odds := s.odds.ByBoth(lane, s.buffer.slots())
	if !s.OneWay() {
		copy(odds, p)
		return
	}
	for l, p := range p {
		odds[2*l], odds[2*l+1] = p, p
	}
}

func (s *Stream) setReach(lane, links int) {
	reach, perLink := s.buffer.reach, s.buffer.draw.SlotsPerLink()
	if s.limits[lane] == scattered {
		for slot := range reach {
			reach[slot] &^= 1 << lane
		}
		s.limits[lane] = 0
	}
	from, to := min(s.limits[lane], links), max(s.limits[lane], links)
	for slot := from * perLink; slot < to*perLink; slot++ {
		reach[slot] ^= 1 << lane
	}
	s.limits[lane] = links
}

package mac

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
)

// Stream draws L[0], L[1], … for [Lanes] independent runs. It is not safe for
// concurrent use, and drawing allocates nothing.
//
// Streams with the same seed share their random numbers link by link: what is on
// at one probability is on at every higher one, and further links at the end of
// the graph's list leave the others' draws as they are.
type Stream struct {
	model         Model
	draw          *drawn.Links
	steps, rounds sequence

	odds    kernel.Odds
	perLink bool       // links have probabilities of their own
	p       kernel.Vec // by lane, if they have not
	stale   bool       // odds does not reflect p
	reach   []uint8    // by slot, the lanes that have the link
	links   [Lanes]int // how many links each lane has
}

// sequence is the source of one series of draws.
type sequence struct {
	seed         uint64
	losses       *kernel.Generator
	interference interference
}

// NewStream returns the draws of g under m. The graph needs two nodes or more.
func NewStream(g *graph.Graph, m Model, seed uint64) (*Stream, error) {
	s := &Stream{model: m}
	if err := s.Switch(g, m); err != nil {
		return nil, err
	}
	s.Reseed(seed)
	return s, nil
}

// Reseed starts the draws again from a seed.
func (s *Stream) Reseed(seed uint64) {
	for i, q := range []*sequence{&s.steps, &s.rounds} {
		q.seed = kernel.Derive(seed, uint64(i))
		q.losses, q.interference = kernel.NewGenerator(q.seed), s.model.interference(q.seed)
	}
}

// Switch changes the links or the model from the next draw on, and lifts every
// limit. The nodes must stay, and one-way failures cannot begin or end.
func (s *Stream) Switch(g *graph.Graph, m Model) error {
	if err := validate(m); err != nil {
		return err
	}
	losses := m.losses()
	if s.draw != nil && (g.Nodes() != s.Nodes() || losses.OneWay != s.OneWay()) {
		return errors.New("mac: a stream keeps its nodes, and whether failures are one-way; make a new one")
	}
	draw, err := drawn.New(g, losses.OneWay)
	if err != nil {
		return fmt.Errorf("mac: %w", err)
	}
	if m != s.model {
		for _, q := range []*sequence{&s.steps, &s.rounds} {
			q.seed = kernel.Derive(q.seed, 1)
			q.interference = m.interference(q.seed)
		}
	}
	s.model, s.draw = m, draw
	s.reach, s.links = make([]uint8, len(draw.Masks())), [Lanes]int{}
	for lane := range Lanes {
		s.setReach(lane, draw.Count())
	}
	s.perLink = slices.ContainsFunc(g.Links(), func(l graph.Link) bool { return l.Weight < 1 })
	s.p, s.stale = kernel.Splat(losses.P), !s.perLink
	if s.perLink {
		s.odds.SetBySlot(draw.BySlot(g.Links(), func(weight float64) float64 { return losses.P * min(weight, 1) }))
	}
	return nil
}

// Limit leaves one lane only that many of the graph's first links, and gives it p
// in place of the model's P, until the next Limit or Switch. With links ordered by
// length, as package rgg has them, each run can so have its own power. The graph
// must have no weight below 1.
func (s *Stream) Limit(lane, links int, p float64) error {
	if s.perLink || lane < 0 || lane >= Lanes || links < 0 || links > s.draw.Count() {
		return errors.New("mac: a limit needs a lane below Lanes, at most the graph's links, and no weight below 1")
	}
	if err := (Independent{P: p}).validate(); err != nil {
		return err
	}
	s.setReach(lane, links)
	if p != s.p[lane] {
		s.p[lane], s.stale = p, true
	}
	return nil
}

func (s *Stream) setReach(lane, links int) {
	from, to := min(s.links[lane], links), max(s.links[lane], links)
	for slot := from * s.draw.SlotsPerLink(); slot < to*s.draw.SlotsPerLink(); slot++ {
		s.reach[slot] ^= 1 << lane
	}
	s.links[lane] = links
}

// Nodes returns the number of nodes.
func (s *Stream) Nodes() int { return len(s.draw.Rows()) }

// OneWay reports whether a link can be on in one direction only.
func (s *Stream) OneWay() bool { return s.draw.SlotsPerLink() == 2 }

// Next draws the links of the next step. The draw is valid until the stream is
// used again.
func (s *Stream) Next() *Draw { return s.next(&s.steps) }

// NextRound is like Next for a consensus round between two steps. Rounds have
// their own random numbers, so that however many there are, L[k] is the same.
func (s *Stream) NextRound() *Draw { return s.next(&s.rounds) }

func (s *Stream) next(q *sequence) *Draw {
	if s.stale {
		s.odds.SetByLane(&s.p)
		s.stale = false
	}
	q.losses.Draw(s.draw.Masks(), s.reach, &s.odds)
	if q.interference != nil {
		q.interference(s.draw, s.reach)
	}
	return (*Draw)(s.draw)
}

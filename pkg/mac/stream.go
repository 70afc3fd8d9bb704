package mac

import (
	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
)

// Stream draws L[0], L[1], … for [Lanes] independent runs. It is not safe for
// concurrent use. Drawing allocates nothing, and nor does a change of the links
// once the stream has held as many.
//
// Streams with the same seed share their random numbers link by link: what is on
// at one probability is on at every higher one, and further links at the end of
// the graph's list leave the others' draws as they are.
type Stream struct {
	buffer        Buffer
	model         Model
	p             float64 // of the model's losses
	seed          uint64
	steps, rounds sequence

	odds    kernel.Odds
	perLink bool       // links have probabilities of their own
	limits  [Lanes]int // how many links each lane has, or scattered
	burst   float64
	noise   Noise
	channel *drawn.Noise // nil without noise

	// Memory for the next change of links.
	spare *drawn.Links
	owned []graph.Link
	moves []int32
	faded []float64
}

// sequence is the source of one series of draws.
type sequence struct {
	seed         uint64
	losses       *kernel.Generator
	bursts       *kernel.Bursts // nil without
	interference Interference

	air *kernel.Airwaves // in place of the interference of [Packet]
}

// The indices of further seeds under a sequence's. Its generator takes the small ones.
const (
	burstSeed = 1<<62 + iota
	noiseSeed
	ruleSeeds // and one more for each lane
)

// NewStream returns the draws of g under m. The graph needs two nodes or more.
func NewStream(g *graph.Graph, m Model, seed uint64) (*Stream, error) {
	losses, err := lossesOf(m)
	if err != nil {
		return nil, err
	}
	buffer, err := NewBuffer(g, losses.OneWay)
	if err != nil {
		return nil, err
	}
	s := &Stream{buffer: *buffer, model: m, p: losses.P, burst: 1}
	s.liftLimits()
	s.Reseed(seed)
	return s, nil
}

// Reseed starts the draws again from a seed.
func (s *Stream) Reseed(seed uint64) {
	s.seed, s.channel = seed, nil
	for i, q := range s.sequences() {
		*q = sequence{seed: kernel.Derive(seed, uint64(i))}
		q.losses = kernel.NewGenerator(q.seed)
		q.interfere(s.model)
	}
	s.startBursts()
	s.startNoise()
}

func (s *Stream) sequences() [2]*sequence { return [...]*sequence{&s.steps, &s.rounds} }

// Nodes returns the number of nodes.
func (s *Stream) Nodes() int { return len(s.buffer.draw.Rows()) }

// OneWay reports whether a link can be on in one direction only.
func (s *Stream) OneWay() bool { return s.buffer.draw.SlotsPerLink() == 2 }

// Next draws the links of the next step. The draw is valid until the stream is
// used again.
func (s *Stream) Next() *Draw { return s.next(&s.steps) }

// NextRound is like Next for a consensus round between two steps. Rounds have
// their own random numbers, so that however many there are, L[k] is the same.
func (s *Stream) NextRound() *Draw { return s.next(&s.rounds) }

func (s *Stream) next(q *sequence) *Draw {
	b := &s.buffer
	q.losses.Draw(b.draw.Masks(), b.reach, &s.odds, q.bursts)
	if q.air != nil {
		b.draw.Collide(q.air, b.reach)
	} else if q.interference != nil {
		q.interference(b)
	}
	return b.Draw()
}

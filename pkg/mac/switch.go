package mac

import (
	"errors"
	"fmt"
	"math"
	"reflect"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
)

// Switch changes the links or the model from the next draw on, and lifts every
// limit. The nodes must stay, and one-way failures cannot begin or end.
//
// The model's interference starts again unless the model is deeply equal to the
// last one. One that holds a function never is; [Stream.Relink] keeps it going.
func (s *Stream) Switch(g *graph.Graph, m Model) error {
	losses, err := lossesOf(m)
	if err != nil {
		return err
	}
	if g.Nodes() != s.Nodes() || losses.OneWay != s.OneWay() {
		return errors.New("mac: a stream keeps its nodes, and whether failures are one-way; make a new one")
	}
	if !reflect.DeepEqual(m, s.model) {
		for _, q := range s.sequences() {
			q.seed = kernel.Derive(q.seed, 1)
			q.interfere(m)
		}
	}
	s.model, s.p = m, losses.P
	s.layOut(g.Links())
	s.adopt(g.Links())
	return nil
}

// Relink is [Stream.Switch] with the same model, for links that change in every
// step. It copies the links, which must be as [graph.New] wants them.
func (s *Stream) Relink(links []graph.Link) error {
	nodes := uint(s.Nodes())
	for l, link := range links {
		if uint(link.I) >= nodes || uint(link.J) >= nodes || link.I == link.J || !(link.Weight > 0 && link.Weight <= math.MaxFloat64) {
			return fmt.Errorf("mac: link %d is %+v; it must join two of the nodes 0 to %d, with a finite weight above 0", l, link, nodes-1)
		}
	}
	s.layOut(links)
	if i, j, found := s.spare.Repeated(); found {
		return fmt.Errorf("mac: nodes %d and %d are linked more than once; merge these links", i, j)
	}
	s.owned = append(s.owned[:0], links...)
	s.adopt(s.owned)
	return nil
}

// layOut prepares links in the spare draw, and leaves the stream as it is.
func (s *Stream) layOut(links []graph.Link) {
	if s.spare == nil {
		s.spare = s.buffer.draw.Twin()
	}
	s.spare.Reset(links)
}

// adopt makes the spare draw the present one.
func (s *Stream) adopt(links []graph.Link) {
	b := &s.buffer
	b.draw, s.spare, b.links = s.spare, b.draw, links
	b.draw.SetNoise(s.channel)
	if s.steps.bursts != nil {
		s.moves = b.draw.Match(s.spare, s.moves)
		for _, q := range s.sequences() {
			q.bursts.Move(s.moves)
		}
	}
	s.liftLimits()
}

// SetWeights gives the present links new weights, and lifts every limit. It is much
// cheaper than [Stream.Relink]. A weight may also be 0: that link is off, and causes
// no interference.
func (s *Stream) SetWeights(weights []float64) error {
	b := &s.buffer
	if len(weights) != len(b.links) {
		return fmt.Errorf("mac: got %d weights; give one for each of the %d links", len(weights), len(b.links))
	}
	for l, w := range weights {
		if !(w >= 0 && w <= math.MaxFloat64) {
			return fmt.Errorf("mac: link %d has the weight %v; it must be finite and at least 0", l, w)
		}
	}
	if len(s.owned) == 0 || len(b.links) == 0 || &s.owned[0] != &b.links[0] {
		s.owned = append(s.owned[:0], b.links...)
	}
	owned := s.owned[:len(weights)]
	for l, w := range weights {
		owned[l].Weight = w
	}
	b.links = owned
	b.draw.Reweigh(b.links)
	s.liftLimits()
	return nil
}

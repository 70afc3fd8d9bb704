package mac

import (
	"fmt"

	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
)

// Buffer is a [Draw] that can be written. An [Interference] is given one, and a
// [Source] of your own makes one.
type Buffer struct {
	draw  *drawn.Links
	links []graph.Link
	reach []uint8 // by slot, the lanes that have the link
}

// NewBuffer returns the links of g, all off. With oneWay, the two directions of a
// link can differ. The graph needs two nodes or more.
func NewBuffer(g *graph.Graph, oneWay bool) (*Buffer, error) {
	draw, err := drawn.New(g, oneWay)
	if err != nil {
		return nil, fmt.Errorf("mac: %w", err)
	}
	b := &Buffer{draw: draw, links: g.Links()}
	b.reachAll()
	return b, nil
}

// Draw returns the links as a method reads them. It shows later changes too.
func (b *Buffer) Draw() *Draw { return (*Draw)(b.draw) }

// Links returns the possible links, in the order of their indices. The slice is
// shared: do not change it. A weight is 0 if [Stream.SetWeights] made it so.
func (b *Buffer) Links() []graph.Link { return b.links }

// InReach reports whether a link carries a signal in a lane, be it received or not.
// It does not if the lane is limited to fewer links, or if its weight is 0.
func (b *Buffer) InReach(lane, link int) bool {
	return b.reach[link*b.draw.SlotsPerLink()]>>lane&1 != 0
}

// Set says, for one lane and link, whether J hears I and whether I hears J. Unless
// failures are one-way, the link is on only if both hold. One that is out of reach
// stays off. It panics if there is no such lane or link.
func (b *Buffer) Set(lane, link int, forward, backward bool) {
	if lane < 0 || lane >= Lanes || link < 0 || link >= len(b.links) {
		panic(fmt.Sprintf("mac: no lane %d or link %d among %d lanes and %d links", lane, link, Lanes, len(b.links)))
	}
	if b.InReach(lane, link) {
		b.draw.SetLane(lane, link, forward, backward)
	}
}

func (b *Buffer) slots() int { return len(b.links) * b.draw.SlotsPerLink() }

func (b *Buffer) reachAll() {
	b.reach = kernel.ResetMasks(b.reach, b.slots())
	kernel.SetLanes(b.reach[:b.slots()], kernel.AllLanes, kernel.AllLanes)
}

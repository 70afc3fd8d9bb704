package trace

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// A move puts a node somewhere, until its next move.
type move struct {
	step, node int32
	at         rgg.Point
}

// tracks are the moves of all nodes by rising step. Every node has one in step 0.
type tracks struct {
	moves []move
	paces []rgg.Point // metres per step after each move; nil if all nodes rest between moves
}

// A Mover goes through the steps of a recording of positions. It starts before
// the first step. Each goroutine needs its own.
type Mover struct {
	recording *Recording
	step      int32
	next      int // the first move that has not been made
	changed   bool
	positions []rgg.Point
	latest    []int32 // each node's last move
}

// Mover returns a new mover. The recording must have Positions.
func (r *Recording) Mover() *Mover {
	return &Mover{recording: r, step: -1, positions: make([]rgg.Point, len(r.Names)), latest: make([]int32, len(r.Names))}
}

// Rewind returns to before the first step.
func (m *Mover) Rewind() { m.step, m.next = -1, 0 }

// Next moves to the next step and reports whether there is one.
func (m *Mover) Next() bool {
	if int(m.step)+1 >= m.recording.Steps {
		return false
	}
	m.step++
	m.changed = m.step == 0
	t := &m.recording.tracks
	for ; m.next < len(t.moves) && t.moves[m.next].step == m.step; m.next++ {
		v := t.moves[m.next]
		m.latest[v.node] = int32(m.next)
		m.place(v.node, v.at)
	}
	if t.paces == nil {
		return true
	}
	for _, k := range m.latest {
		v := t.moves[k]
		m.place(v.node, advance(v.at, t.paces[k], float64(m.step-v.step)))
	}
	return true
}

func (m *Mover) place(node int32, at rgg.Point) {
	m.changed = m.changed || m.positions[node] != at
	m.positions[node] = at
}

func advance(from, velocity rgg.Point, time float64) rgg.Point {
	return rgg.Point{X: from.X + float64(velocity.X*time), Y: from.Y + float64(velocity.Y*time), Z: from.Z + float64(velocity.Z*time)}
}

// Positions returns where each node is in this step, in metres. The slice is
// valid until Next, and must not be changed.
func (m *Mover) Positions() []rgg.Point { return m.positions }

// Changed reports whether this step is the first, or some node has moved.
func (m *Mover) Changed() bool { return m.changed }

// Within returns the recording in which nodes are linked while they are at
// most radius metres apart. The recording must have Positions.
func (r *Recording) Within(ctx context.Context, radius float64) (*Recording, error) {
	return r.Linked(ctx, func(points []rgg.Point) (*graph.Graph, error) { return rgg.Within(points, radius) })
}

// Linked returns the recording whose links in each step are those that link
// makes of the positions. Its memory follows the changes of the links.
func (r *Recording) Linked(ctx context.Context, link func([]rgg.Point) (*graph.Graph, error)) (*Recording, error) {
	c := changes{numbers: map[[2]int32]int32{}}
	for m := r.Mover(); m.Next(); {
		if !m.Changed() {
			continue
		}
		g, err := link(m.Positions())
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if c.record(m.step, g); len(c.spans) > maxChanges {
			return nil, fmt.Errorf("the links change more than the limit of %d times; take longer steps, or a part of the recording", maxChanges)
		}
	}
	for _, k := range c.open {
		c.spans[k].last = int32(r.Steps - 1)
	}
	linked := *r
	return &linked, linked.setLinks(c.sorted())
}

// changes turns a graph for each step into spans.
type changes struct {
	numbers map[[2]int32]int32 // of the pairs, as they first appear
	pairs   [][2]int32
	latest  []int32 // each pair's last span
	spans   []span
	open    []int32 // the spans of the last graph
}

func (c *changes) record(step int32, g *graph.Graph) {
	for _, k := range c.open {
		c.spans[k].last = step - 1
	}
	c.open = c.open[:0]
	for _, l := range g.Links() {
		pair := [2]int32{int32(min(l.I, l.J)), int32(max(l.I, l.J))}
		link, known := c.numbers[pair]
		if !known {
			link = int32(len(c.pairs))
			c.numbers[pair], c.pairs, c.latest = link, append(c.pairs, pair), append(c.latest, 0)
		}
		if k := c.latest[link]; !known || c.spans[k].last != step-1 || c.spans[k].value != l.Weight {
			c.latest[link] = int32(len(c.spans))
			c.spans = append(c.spans, span{link, step, step, l.Weight})
		}
		c.open = append(c.open, c.latest[link])
	}
}

// sorted numbers the links by their nodes, and orders the spans by link.
func (c *changes) sorted() ([][2]int32, []span) {
	pairs := slices.SortedFunc(slices.Values(c.pairs), func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) })
	numbers := make([]int32, len(pairs))
	for k, pair := range pairs {
		numbers[c.numbers[pair]] = int32(k)
	}
	for k := range c.spans {
		c.spans[k].link = numbers[c.spans[k].link]
	}
	return pairs, sortBy(c.spans, len(pairs), func(s *span) int32 { return s.link })
}

// setStart sets the positions of the first step from the tracks.
func (r *Recording) setStart() {
	m := r.Mover()
	m.Next()
	r.Positions = m.Positions()
}

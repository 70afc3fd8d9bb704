package baseline

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

// Flooding works as link-state routing does. Each node counts how often it hears
// each neighbour, and now and then floods an advertisement of those counts. Once no
// news has come for a few rounds, it solves for λ₂ of the network that it knows.
//
// A message is one scalar as a hello, or else a series of advertisements:
//
//	origin, rounds counted, number of links, then a neighbour and a count for each.
//
// A link is listed by its lower end only. So one flood costs every node 3·nodes +
// 2·links scalars if it sends each advertisement once, and a node stores as many.
//
// The estimate is 0 while the links that a node knows do not connect all nodes.
// Counts are never forgotten, so the network must not change.
// A field left at 0 takes the default in its comment.
type Flooding struct {
	First  int     // 100: the round of the first flood
	Growth float64 // 2: the ratio between the round of a flood and that of the last, above 1
	// Sends, by default 8, is how often a node may send one advertisement. It stops
	// sooner once it has heard all its known neighbours, who have then heard it.
	Sends int
}

// holdDown is the rounds without news after which a node solves.
const holdDown = 4

// Start implements [spi.Method].
func (m Flooding) Start(links mac.Source, from spi.Origin) (spi.Stepper, error) {
	m.First, m.Growth, m.Sends = cmp.Or(m.First, 100), cmp.Or(m.Growth, 2), cmp.Or(m.Sends, 8)
	if m.First < 1 || !positive(m.Growth-1) || m.Sends < 1 {
		return nil, fmt.Errorf("baseline: in Flooding%+v, First and Sends must be at least 1, and Growth above 1", m)
	}
	shared := new(solver)
	return start(func(s spi.NodeStart) spi.Node {
		return &floodingNode{
			Flooding: &m, solver: shared, id: s.ID, next: float64(m.First), lastNews: -holdDown,
			place: make([]int32, s.Nodes), database: make([]advertisement, s.Nodes), z: s.Z, x: s.X,
		}
	}, links, from)
}

type floodingNode struct {
	*Flooding
	solver          *solver
	id              int
	round, lastNews int
	next            float64   // the round of the next flood
	floods          []float64 // the rounds of those so far, which are the same at all nodes
	neighbours      []neighbour
	place           []int32 // by ID: 1 more than the index in neighbours, or 0
	database        []advertisement
	queue           []int // the origins whose advertisements are to be sent
	z, x            float64
}

type neighbour struct {
	lastHeard int     // a round
	count     float64 // Σ aᵢⱼ[k]
}

type advertisement struct {
	rounds    float64   // that were counted; the larger is the newer
	links     []float64 // pairs of a neighbour and a count
	firstSent int       // a round
	queued    bool
}

func (n *floodingNode) Send(values []float64) []float64 {
	for _, origin := range n.queue {
		a := &n.database[origin]
		values = append(append(values, float64(origin), a.rounds, float64(len(a.links)/2)), a.links...)
	}
	if len(values) == 0 {
		return append(values, 0)
	}
	return values
}

func (n *floodingNode) Receive(inbox []spi.Message) {
	n.round++
	for i := range inbox {
		n.count(&inbox[i])
	}
	n.dequeue()
	for i := range inbox {
		if len(inbox[i].Values) > 1 {
			n.read(inbox[i].Values)
		}
	}
	if float64(n.round) >= n.next {
		n.advertise()
		n.floods, n.next = append(n.floods, float64(n.round)), float64(n.round)*n.Growth
	}
	if n.round == n.lastNews+holdDown {
		n.z, n.x = n.solver.solve(n.database, n.id)
	}
}

func (n *floodingNode) count(m *spi.Message) {
	if n.place[m.From] == 0 {
		n.neighbours = append(n.neighbours, neighbour{})
		n.place[m.From] = int32(len(n.neighbours))
	}
	b := &n.neighbours[n.place[m.From]-1]
	b.count, b.lastHeard = b.count+m.Weight, n.round
}

// dequeue drops what every neighbour has heard, and what was sent often enough.
func (n *floodingNode) dequeue() {
	if len(n.queue) == 0 {
		return
	}
	allHeard := n.round
	for _, b := range n.neighbours {
		allHeard = min(allHeard, b.lastHeard)
	}
	n.queue = slices.DeleteFunc(n.queue, func(origin int) bool {
		a := &n.database[origin]
		a.queued = a.firstSent > allHeard && n.round-a.firstSent+1 < n.Sends
		return !a.queued
	})
}

// read stores the advertisements that are new. Noise can spoil any field, and the
// rest of a message is dropped where one makes no sense.
func (n *floodingNode) read(values []float64) {
	for len(values) >= 3 {
		origin, known := index(values[0], len(n.database))
		links, fits := index(values[2], (len(values)-3)/2+1)
		rounds := math.Round(values[1])
		if !known || !fits {
			return
		}
		if a := &n.database[origin]; rounds > a.rounds && origin != n.id && n.flooded(rounds) {
			a.rounds, a.links = rounds, append(a.links[:0], values[3:3+2*links]...)
			n.enqueue(origin)
		}
		values = values[3+2*links:]
	}
}

// flooded reports whether there was a flood in a round. Without this test, noise would
// make old advertisements look new, and they would circulate for ever.
func (n *floodingNode) flooded(round float64) bool {
	_, found := slices.BinarySearch(n.floods, round)
	return found
}

// index rounds a received number, and reports whether it is from 0 to count − 1.
func index(received float64, count int) (int, bool) {
	if !(received > -0.5 && received+0.5 < float64(count)) {
		return 0, false
	}
	return int(received + 0.5), true
}

func (n *floodingNode) advertise() {
	a := &n.database[n.id]
	a.rounds, a.links = float64(n.round), a.links[:0]
	for id := n.id + 1; id < len(n.place); id++ {
		if place := n.place[id]; place > 0 {
			a.links = append(a.links, float64(id), n.neighbours[place-1].count)
		}
	}
	n.enqueue(n.id)
}

func (n *floodingNode) enqueue(origin int) {
	a := &n.database[origin]
	if !a.queued {
		n.queue = append(n.queue, origin)
	}
	a.firstSent, a.queued, n.lastNews = n.round+1, true, n.round
}

func (n *floodingNode) Estimate() (z, x float64) { return n.z, n.x }

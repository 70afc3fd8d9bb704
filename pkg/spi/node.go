package spi

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/pkg/mac"
)

// Node is one node of a distributed method of your own. Each step is one round:
// all nodes send, and then all receive what came over the links that were on.
type Node interface {
	// Send appends the numbers to broadcast to an empty slice. Each counts as one
	// scalar. A node that sends none is silent, and nobody hears it.
	Send(values []float64) []float64
	// Receive takes the round's messages, which are valid until it returns. It is
	// called even if there are none.
	Receive(inbox []Message)
	// Estimate returns the node's estimate of λ₂, and its entry of the Fiedler
	// vector. It must not change the course of the run.
	Estimate() (z, x float64)
}

// Message is a broadcast as one neighbour hears it.
type Message struct {
	From   int       // the sender's ID
	Weight float64   // aᵢⱼ[k], which is 1 unless the link has a larger weight
	Values []float64 // a copy, with the link's noise and quantization
}

// NodeStart is all that a [Node] knows before its first message.
type NodeStart struct {
	ID     int        // from 0 to Nodes − 1
	Nodes  int        // in the network
	X      float64    // the node's entry of the vector in [Origin]
	Z      float64    // the run's last estimate; 0 on a cold start
	Random *rand.Rand // for the node's own choices
}

// PerNode is a [Method] made of nodes. It is called for each node of each run, also
// from several goroutines at once. The simulator delivers the messages and counts
// them: [Result.Scalars] is the mean over the nodes, rounded up.
type PerNode func(NodeStart) Node

// Start implements [Method].
func (m PerNode) Start(links mac.Source, from Origin) (Stepper, error) {
	if m == nil {
		return nil, errors.New("spi: the PerNode function is nil")
	}
	n := len(from.X)
	s := &simulator{links: links, x: from.X, z: make([]vec, n), sent: make([][]float64, n)}
	for lane := range s.nodes {
		s.nodes[lane] = make([]Node, n)
		for i := range n {
			node := m(NodeStart{ID: i, Nodes: n, X: from.X[i][lane], Z: from.last(lane), Random: from.split()})
			if node == nil {
				return nil, errors.New("spi: the PerNode function returned no node")
			}
			s.nodes[lane][i] = node
		}
	}
	return s, nil
}

// simulator carries the messages of all lanes' nodes.
type simulator struct {
	links   mac.Source
	view    Links
	nodes   [mac.Lanes][]Node
	rounds  int
	scalars [mac.Lanes]int // of all nodes together
	x, z    []vec

	sent     [][]float64 // by node
	heard    []int32     // one node's arcs that are on
	inbox    []Message
	received []float64 // the values of inbox
}

func (s *simulator) Step(int, uint8) uint8 {
	s.view.show(s.links.Next())
	s.rounds++
	for lane, nodes := range s.nodes {
		s.view.lane = lane
		longest := 0
		for i, node := range nodes {
			// The node may return a slice of its own, and change it in Receive.
			s.sent[i] = append(s.sent[i][:0], node.Send(s.sent[i][:0])...)
			s.scalars[lane] += len(s.sent[i])
			longest = max(longest, len(s.sent[i]))
		}
		for i, node := range nodes {
			node.Receive(s.deliver(s.view.rows[i], longest))
		}
	}
	return 0
}

// deliver returns what arrives over a node's arcs.
func (s *simulator) deliver(arcs []arc, longest int) []Message {
	if len(s.inbox) < len(arcs) {
		s.inbox, s.heard = make([]Message, len(arcs)), make([]int32, len(arcs))
	}
	if need := len(arcs) * longest; len(s.received) < need {
		s.received = make([]float64, 2*need)
	}
	// Random links would mispredict a branch, so those that are on are picked out without one.
	count, heard, masks, lane := 0, s.heard[:len(arcs)], s.view.masks, uint(s.view.lane)%mac.Lanes
	for i := range arcs {
		heard[count] = int32(i)
		count += int(masks[arcs[i].slot] >> lane & 1)
	}
	inbox, free := s.inbox[:0], s.received
	for _, i := range heard[:count] {
		a := &arcs[i]
		if sent := s.sent[a.from]; len(sent) > 0 {
			inbox = inbox[:len(inbox)+1]
			m := &inbox[len(inbox)-1]
			m.From, m.Weight, m.Values = int(a.from), a.weight, free[:len(sent):len(sent)]
			free = free[copy(free, sent):]
		}
	}
	if links := (*drawn.Links)(s.view.draw); links.Distorts() {
		for i, v := range s.received[:len(s.received)-len(free)] {
			s.received[i] = links.Receive(v)
		}
	}
	return slices.Clip(inbox)
}

func (s *simulator) read(lane int) {
	for i, node := range s.nodes[lane] {
		s.z[i][lane], s.x[i][lane] = node.Estimate()
	}
}

func (s *simulator) Result(lane int) Result {
	s.read(lane)
	cost := traffic{rounds: s.rounds, scalars: (s.scalars[lane] + len(s.z) - 1) / len(s.z)}
	return cost.result(s.z, lane)
}

func (s *simulator) Vector() []vec {
	for lane := range s.nodes {
		s.read(lane)
	}
	return s.x
}

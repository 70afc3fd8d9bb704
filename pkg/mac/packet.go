package mac

import (
	"fmt"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
)

const maxChannels = 1 << 16

// Packet simulates the channel choices that [Collision] summarises.
//
// In each step every node sends on one of M channels, picked at random. Node i
// hears neighbour j unless i itself or another of its dᵢ neighbours is on j's
// channel. That is dᵢ independent choices, each of which must miss, so
//
//	sᵢ = P·(1 − 1/M)^dᵢ.
//
// Failures are one-way, and correlated between nearby links. L̄ is not
// symmetric, but it is similar to diag(√s)·L·diag(√s), so its eigenvalues are real.
type Packet struct {
	Channels int     // M, from 2 to 65,536
	P        float64 // from 0 to 1: a packet that did not collide arrives; a lost one still interferes
}

// Reception returns sᵢ for every node.
func (m Packet) Reception(g *graph.Graph) []float64 {
	s := make([]float64, g.Nodes())
	for _, link := range g.Links() {
		s[link.I]++
		s[link.J]++
	}
	for i, degree := range s {
		s[i] = m.P * Collision{Channels: m.Channels, Degree: degree}.Success()
	}
	return s
}

// Losses returns the loss of packets that did not collide.
func (m Packet) Losses() (Independent, error) {
	if m.Channels < 2 || m.Channels > maxChannels {
		return Independent{}, fmt.Errorf("mac: Channels is %d; use 2 to %d", m.Channels, maxChannels)
	}
	return Independent{P: m.P, OneWay: true}.Losses()
}

// Interference returns the collisions.
func (m Packet) Interference(seed uint64) Interference {
	air := kernel.NewAirwaves(seed, m.Channels)
	return func(b *Buffer) { b.draw.Collide(air, b.reach) }
}

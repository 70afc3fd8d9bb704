package mac

import (
	"fmt"
	"math/rand/v2"

	"github.com/fiedler/fiedler/internal/drawn"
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

func (m Packet) validate() error {
	if m.Channels < 2 || m.Channels > maxChannels {
		return fmt.Errorf("mac: Channels is %d; use 2 to %d", m.Channels, maxChannels)
	}
	return m.losses().validate()
}

func (m Packet) losses() Independent { return Independent{P: m.P, OneWay: true} }

func (m Packet) interference(seed uint64) interference {
	air := &airwaves{random: rand.NewPCG(seed, kernel.Derive(seed, 0)), use: make([]channelUse, m.Channels)}
	return air.collide
}

// airwaves holds the channel choices of one step.
type airwaves struct {
	random *rand.PCG
	chosen [][Lanes]uint16 // by node
	use    []channelUse    // by channel, at the receiver in hand
}

// channelUse has the lanes in which a channel is taken at least once and twice.
type channelUse struct{ once, twice uint8 }

func (a *airwaves) collide(d *drawn.Links, reach []uint8) {
	rows, masks := d.Rows(), d.Masks()
	a.choose(len(rows))
	for receiver, arcs := range rows {
		clear(a.use)
		a.send(receiver, kernel.AllLanes)
		for _, arc := range arcs {
			a.send(int(arc.From), reach[arc.Slot])
		}
		for _, arc := range arcs {
			var lost uint8
			for lane, channel := range &a.chosen[arc.From] {
				lost |= a.use[channel].twice & (1 << lane)
			}
			masks[arc.Slot] &^= lost
		}
	}
}

func (a *airwaves) choose(nodes int) {
	if len(a.chosen) != nodes {
		a.chosen = make([][Lanes]uint16, nodes)
	}
	for node := range a.chosen {
		for lane := range Lanes {
			a.chosen[node][lane] = uint16(a.random.Uint64() >> 16 * uint64(len(a.use)) >> 48)
		}
	}
}

func (a *airwaves) send(node int, lanes uint8) {
	for lane, channel := range &a.chosen[node] {
		use, bit := &a.use[channel], lanes&(1<<lane)
		use.twice |= use.once & bit
		use.once |= bit
	}
}

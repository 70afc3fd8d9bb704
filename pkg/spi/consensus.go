package spi

import (
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/mac"
)

// consensus averages the nodes' values over links that keep failing: in each
// round, node i moves by step·Σⱼ aᵢⱼ·(vⱼ − vᵢ).
type consensus struct {
	links     mac.Source
	step      float64
	maxRounds int
	traffic   [kernel.Lanes]traffic

	lv               []vec
	moved, unsettled []uint8 // by node, sets of lanes
}

func newConsensus(links mac.Source, nodes int, step float64, maxRounds int) *consensus {
	return &consensus{
		links: links, step: step, maxRounds: maxRounds, lv: make([]vec, nodes),
		moved: make([]uint8, nodes), unsettled: make([]uint8, nodes),
	}
}

// average runs rounds on all values together, until they are δ-converged at
// every node. Lanes end one by one.
//
// A node that hears nobody sees no change, which is not convergence: it keeps
// the verdict of the last round in which it heard someone.
func (c *consensus) average(lanes uint8, delta float64, values ...[]vec) {
	for i := range c.unsettled {
		c.unsettled[i] = kernel.AllLanes
	}
	var step vec
	for lane := range step {
		step[lane] = c.step * float64(lanes>>lane&1)
	}
	for round := 1; lanes != 0; round++ {
		unsettled := c.round(&step, delta, values)
		ended := lanes &^ unsettled
		if round == c.maxRounds {
			ended = lanes
		}
		for lane := 0; ended>>lane != 0; lane++ {
			if ended>>lane&1 != 0 {
				step[lane] = 0
				c.traffic[lane].send(round, len(values))
				c.traffic[lane].capped += int(unsettled >> lane & 1)
			}
		}
		lanes &^= ended
	}
}

// round returns the lanes in which some node is still unsettled.
func (c *consensus) round(step *vec, delta float64, values [][]vec) (unsettled uint8) {
	draw := c.links.NextRound()
	clear(c.moved)
	for _, v := range values {
		draw.Mul(c.lv, v)
		kernel.Relax(v, c.lv, step, delta, c.moved)
	}
	for i, moved := range c.moved {
		if calmer := c.unsettled[i] &^ moved; calmer != 0 {
			moved |= calmer &^ draw.Heard(i)
		}
		c.unsettled[i] = moved
		unsettled |= moved
	}
	return unsettled
}

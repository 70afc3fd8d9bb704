package spi

import (
	"fmt"

	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi/internal/counts"
)

// Counted counts how often each link is on, and returns λ₂ of the mean of the draws,
//
//	L̂ = (L[1] + … + L[k])/k.
//
// That is the maximum-likelihood estimate, so it tends to the Cramér–Rao bound. It
// has nothing to tune, and reads exactly 0 while the links that it has seen leave
// the network split. Unlike the paper's methods, it needs the count of every link
// in one place.
//
// A step costs O(links) and allocates nothing. Reading a result solves for λ₂, once
// for each step, and starts from the last solution. A run keeps 80 bytes for each
// link, or for each direction of a one-way link.
//
// The interval comes from the spread of uᵀL·u over 10 to 19 blocks of steps, where u
// is the Fiedler vector of L̂. It allows for links that fail together or in bursts,
// and for a repeated λ₂. StdErr is +Inf while it cannot be known: in the first 40
// steps, while the bursts are too long for the steps so far, and while λ₂ hangs on
// links that were seen only a few times, or never.
//
// With one-way links, L̂ is not symmetric, and the network counts as split unless every
// node reaches every other. The estimate is then λ₂ of the additive reversibilization
// of L̂. It tends to λ₂(L̄) where L̄ = diag(s)·L, as in all models of package mac. Where
// L̄ has no such form, it lies below the real part of λ₂, and the interval widens.
type Counted struct {
	// Precision stops a run once the 95% interval lies within this fraction of the
	// estimate, but not before 1,000 steps. With 0 it never stops. The rule is
	// tested at the end of each block, and that solves.
	Precision float64
	// Memory is the number of recent steps that count, to follow a network that
	// changes; 0 keeps all. Steps are forgotten in blocks, up to a tenth of Memory at
	// once. The interval is for the mean over those steps, which lags behind the
	// present by Memory/2.
	Memory int
}

// Start implements [Method].
func (m Counted) Start(links mac.Source, from Origin) (Stepper, error) {
	if !(m.Precision >= 0) || m.Memory < 0 {
		return nil, fmt.Errorf("spi: in %+v, Precision and Memory must be at least 0", m)
	}
	return &counted{precision: m.Precision, links: links, counter: counts.New(len(from.X), m.Memory), vectors: from.X}, nil
}

type counted struct {
	precision float64
	links     mac.Source
	counter   *counts.Counter
	running   uint8
	vectors   []vec
}

func (c *counted) Step(k int, running uint8) (stopped uint8) {
	c.running = running
	if blockEnded := c.counter.Add(c.links.Next(), running); !blockEnded || c.precision == 0 || k+1 < earliestStop {
		return 0
	}
	for lane := range mac.Lanes {
		if running>>lane&1 != 0 && c.Result(lane).within(c.precision) {
			stopped |= 1 << lane
		}
	}
	return stopped
}

func (c *counted) Result(lane int) Result {
	e := c.counter.Estimate(lane)
	return Result{Estimate: e.Value, StdErr: e.HalfWidth / normal975}
}

func (c *counted) Vector() []vec {
	for lane := range mac.Lanes {
		if c.running>>lane&1 == 0 {
			continue
		}
		for i, v := range c.counter.Estimate(lane).Vector {
			c.vectors[i][lane] = v
		}
	}
	return c.vectors
}

func (c *counted) Leading(lane, links int) float64 { return c.counter.Leading(lane, links) }

func (c *counted) Err() error { return c.counter.Err() }

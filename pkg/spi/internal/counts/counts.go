// Package counts counts how often each link is on, and gives λ₂ of the mean with a
// 95% interval. It is the inside of spi.Counted, which describes the method.
package counts

import (
	"fmt"
	"math"

	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/pkg/mac"
)

// Counter holds the counts of one run in each lane.
type Counter struct {
	tally *tally
	steps int
	runs  [mac.Lanes]run
	err   error

	work  workspace
	means []float64
}

// run is what one lane remembers of its last solution.
type run struct {
	estimate Estimate
	at       int // the step of estimate
	solver   warmSolver
	bias     biasBound
}

// Estimate is λ₂ of the mean of the draws.
type Estimate struct {
	Value     float64
	HalfWidth float64   // of the 95% interval; +Inf if it is not known
	Vector    []float64 // the Fiedler vector at any scale; nil before the first step
}

// New returns a counter that keeps the last memory steps, or all if memory is 0.
func New(nodes, memory int) *Counter {
	return &Counter{tally: newTally(memory), work: workspace{nodes: nodes}}
}

// Add counts one step, and reports whether that completed a block of steps. The
// lanes of the first call are all that are ever counted.
func (c *Counter) Add(draw *mac.Draw, lanes uint8) (blockEnded bool) {
	c.tally.add((*drawn.Links)(draw), lanes)
	c.steps++
	return c.tally.open == 0
}

// Estimate solves for a lane, unless it has done so since the last step.
func (c *Counter) Estimate(lane int) Estimate {
	if c.steps == 0 {
		return Estimate{HalfWidth: math.Inf(1)}
	}
	r := &c.runs[lane]
	if r.at != c.steps {
		r.estimate, r.at = c.solve(lane), c.steps
	}
	return r.estimate
}

func (c *Counter) solve(lane int) Estimate {
	c.means = c.tally.appendMeans(c.means[:0], lane)
	f := c.fit(lane, c.means)
	e := Estimate{Value: f.value, HalfWidth: math.Inf(1), Vector: f.vector}
	switch {
	case f.value > 0:
		e.HalfWidth = c.halfWidth(lane, f)
	case f.value == 0 && !c.work.connectable(c.tally.pairs):
		e.HalfWidth = 0 // no link that was ever possible could join the parts
	}
	return e
}

// Leading returns λ₂ of the counts of the first links in the present list.
func (c *Counter) Leading(lane, links int) float64 {
	if c.steps == 0 {
		return 0
	}
	t := c.tally
	c.means = t.appendMeans(c.means[:0], lane)
	means := make([]float64, len(c.means))
	for _, cell := range t.cellOf[:min(max(links, 0), len(t.cellOf)/t.sides)*t.sides] {
		means[cell] = c.means[cell]
	}
	return c.fit(lane, means).value
}

// fit solves for mean weights by cell. After a failure the value is NaN.
func (c *Counter) fit(lane int, means []float64) fit {
	f, err := c.work.fit(&c.runs[lane].solver, c.tally.pairs, means)
	if err != nil {
		f.value = math.NaN()
		if c.err == nil {
			c.err = fmt.Errorf("solving for λ₂ of the counted links: %w", err)
		}
	}
	return f
}

// Err returns the first failure of the solver, if any.
func (c *Counter) Err() error { return c.err }

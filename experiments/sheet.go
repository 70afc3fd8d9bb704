package experiments

import (
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/schema/metric"
	"github.com/fiedler/fiedler/internal/snapshot"
)

// sheet is where a batch writes its metrics.
type sheet struct {
	layout *Layout
	cells  []vec
	sample int // the index in layout.Iterations that is being written

	keeper *snapshot.Keeper // takes its checkpoints; nil if it has none
	gauge  gauge
}

// gauge tells how far a batch is, after each hundredth of its steps.
type gauge struct {
	report      func(share float64) // may be nil
	steps, next int
}

func (g *gauge) reach(k int) {
	if k >= g.next && g.report != nil {
		g.next = k + 1 + g.steps/100
		g.report(float64(k) / float64(max(g.steps, 1)))
	}
}

// due reports whether the state after k steps is to be recorded. If so, the
// caller puts every traced metric, then calls advance. Every kind asks after each
// step, so this also moves the gauge.
func (s *sheet) due(k int) bool {
	s.gauge.reach(k)
	return s.layout.Iterations[s.sample] == k
}

func (s *sheet) advance() { s.sample++ }

// put writes a metric, if the layout has it.
func (s *sheet) put(m *Metric, values *vec) {
	if cell := metric.Cell(s.layout, m, s.sample); cell >= 0 {
		s.cells[cell] = *values
	}
}

// putAll writes a metric that is the same in every run.
func (s *sheet) putAll(m *Metric, value float64) {
	values := kernel.Splat(value)
	s.put(m, &values)
}

func indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

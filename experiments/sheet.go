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
}

// due reports whether the state after k steps is to be recorded. If so, the
// caller puts every traced metric, then calls advance.
func (s *sheet) due(k int) bool { return s.layout.Iterations[s.sample] == k }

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

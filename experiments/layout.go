package experiments

import (
	"slices"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/setting"
)

// PerRun is the iteration of a metric that has one value per run.
const PerRun = -1

var samplesKey = &setting.Key{
	Name: "record.samples", Type: setting.Int, Range: between(1, 1e5), Default: setting.Number(200),
	Doc: "Most evenly spaced iterations to record. The first steps are recorded more densely, and the last one always.",
}

// Layout says what a batch records: metric by metric, one cell for a per-run
// metric, and one for each of Iterations for the others.
type Layout struct {
	Metrics    []*Metric
	Iterations []int // completed steps, rising
}

// Cells returns the number of cells.
func (l Layout) Cells() (cells int) {
	for _, m := range l.Metrics {
		cells += l.cellsOf(m)
	}
	return cells
}

func (l Layout) cellsOf(m *Metric) int {
	if m.PerRun {
		return 1
	}
	return len(l.Iterations)
}

// Layout returns what the point records.
func (s Settings) Layout() Layout {
	kind := kinds.chosen(s.Values)
	l := Layout{Metrics: kind.metrics(s)}
	if !kind.simulates() {
		return l
	}
	l.Iterations = thin(s.iterations(), s.Values.Int(samplesKey))
	if kind.fromZero {
		l.Iterations = append(l.Iterations, 0)
	}
	for _, phase := range s.Phases { // so that a change is drawn as a step
		l.Iterations = append(l.Iterations, phase.Start, phase.Start+1)
	}
	slices.Sort(l.Iterations)
	l.Iterations = slices.Compact(l.Iterations)
	return l
}

// thin picks the multiples of a round stride. Before the first few it picks a
// geometric series, so that a logarithmic axis is covered too.
func thin(last, samples int) (picked []int) {
	stride := 1
	for i := 0; stride*samples < last; i++ {
		stride = stride * [...]int{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10, …
	}
	for k := 1; k < last; k = min(k+1+k/4, (k/stride+1)*stride) {
		picked = append(picked, k)
	}
	return append(picked, last)
}

// sheet is where a batch writes its metrics.
type sheet struct {
	layout *Layout
	cells  []vec
	sample int // the index in layout.Iterations that is being written
}

// due reports whether the state after k steps is to be recorded. If so, the
// caller puts every traced metric, then calls advance.
func (s *sheet) due(k int) bool { return s.layout.Iterations[s.sample] == k }

func (s *sheet) advance() { s.sample++ }

// wants reports whether the layout has a metric.
func (s *sheet) wants(m *Metric) bool { return slices.Contains(s.layout.Metrics, m) }

// put writes a metric, if the layout has it.
func (s *sheet) put(m *Metric, values *vec) {
	offset := 0
	for _, known := range s.layout.Metrics {
		if known == m {
			s.cells[offset+min(s.sample, s.layout.cellsOf(m)-1)] = *values
			return
		}
		offset += s.layout.cellsOf(known)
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

package metric

import "slices"

// PerRun is the iteration of a metric that has one value per run.
const PerRun = -1

// Layout says what a batch records: metric by metric, one cell for a per-run
// metric, and one for each of Iterations for the others.
type Layout struct {
	Metrics    []*Metric
	Iterations []int // completed steps, rising
	// Hidden are per-run metrics that only serve to judge the results. Their cells
	// come last, and no file has them.
	Hidden []*Metric
}

// Cells returns the number of cells.
func (l Layout) Cells() (cells int) {
	for _, m := range l.Metrics {
		cells += l.cellsOf(m)
	}
	return cells + len(l.Hidden)
}

func (l Layout) cellsOf(m *Metric) int {
	if m.PerRun {
		return 1
	}
	return len(l.Iterations)
}

// Cell returns the index of a metric's cell for a sample, or -1 if the layout lacks
// the metric. It is a function because the methods of Layout are public.
func Cell(l *Layout, m *Metric, sample int) int {
	offset := 0
	for _, known := range l.Metrics {
		if known == m {
			return offset + min(sample, l.cellsOf(m)-1)
		}
		offset += l.cellsOf(known)
	}
	if i := slices.Index(l.Hidden, m); i >= 0 {
		return offset + i
	}
	return -1
}

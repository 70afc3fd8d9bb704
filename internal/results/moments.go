package results

import (
	"math"

	"github.com/fiedler/fiedler/experiments"
)

// Moments is the mean and spread of each cell over some observations, which
// are runs or, after Collapse, deployments. The zero value has none.
type Moments struct {
	Runs     int // behind the observations
	Diverged int // runs left out

	n     int // observations
	cells []cellMoments
}

type cellMoments struct {
	mean    float64
	squares float64 // Σ(x − mean)²
}

// Merge adds the observations of o by the update of Chan, Golub and LeVeque,
// and may take over its memory. The last bits depend on the order of merging.
func (m *Moments) Merge(o *Moments) {
	switch {
	case m.n == 0:
		m.cells = o.cells
	case o.n > 0:
		share := float64(o.n) / float64(m.n+o.n)
		weight := float64(m.n) * share
		for i, b := range o.cells {
			a := &m.cells[i]
			d := b.mean - a.mean
			a.mean += float64(d * share)
			a.squares += b.squares + float64(d*d*weight)
		}
	}
	m.n += o.n
	m.Runs += o.Runs
	m.Diverged += o.Diverged
}

// Collapse turns m into one observation, its mean. Runs on the same deployment
// are not independent, so only deployments' means give an honest error.
func (m *Moments) Collapse() {
	m.n = min(m.n, 1)
	for i := range m.cells {
		m.cells[i].squares = 0
	}
}

// Series returns the statistics, whose cells are arranged as in l.
func (m *Moments) Series(l experiments.Layout) []Series {
	series := make([]Series, len(l.Metrics))
	cell := 0
	for i, metric := range l.Metrics {
		iterations := l.Iterations
		if metric.PerRun {
			iterations = []int{experiments.PerRun}
		}
		series[i] = Series{Metric: metric, Samples: make([]Sample, len(iterations))}
		for j, iteration := range iterations {
			s := Sample{Iteration: iteration, Mean: math.NaN(), StdErr: math.NaN(), Runs: m.Runs}
			if m.n > 0 {
				s.Mean = m.cells[cell].mean
			}
			if n := float64(m.n); n > 1 {
				s.StdErr = math.Sqrt(m.cells[cell].squares / (n - 1) / n)
			}
			series[i].Samples[j] = s
			cell++
		}
	}
	return series
}

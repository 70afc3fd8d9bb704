package schema

import (
	"slices"

	"github.com/fiedler/fiedler/internal/schema/metric"
	"github.com/fiedler/fiedler/internal/setting"
)

var (
	samplesKey = &setting.Key{
		Name: "record.samples", Type: setting.Int, Range: between(1, 1e5), Default: setting.Number(200),
		Doc: "Most evenly spaced iterations to record. The first steps are recorded more densely, and the last one always.",
	}
	recordRunsKey = &setting.Key{
		Name: "record.runs", Type: setting.Bool,
		Doc: "Also write NAME-runs.csv, with the last values of each run. CDF and box plots need it.",
	}
	nodeKey = &setting.Key{
		Name: "record.node", Type: setting.Text, Symbol: "Node", Unset: "none",
		Doc: "Record the Fiedler vector at the node of this name. Sweep it for several nodes of the same runs.",
	}
	decayKey = &setting.Key{
		Name: "record.decay", Type: setting.Bool,
		Doc: "Record how fast the vector turns to the Fiedler vector, and the bound (18).",
	}
)

// RecordsRuns reports whether each run's last values are to be kept.
func (s Settings) RecordsRuns() bool { return s.Values.Bool(recordRunsKey) }

// Layout returns what the point records.
func (s Settings) Layout() metric.Layout {
	kind := kinds.chosen(s.Values)
	l := metric.Layout{Metrics: kind.metrics(s), Hidden: kind.hidden}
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

func vectorMetrics(v setting.Values, m Method) (metrics []*metric.Metric) {
	if v.Has(nodeKey) {
		metrics = append(metrics, metric.Component, metric.ExactComponent)
	}
	if v.Bool(decayKey) {
		metrics = append(metrics, metric.Decay)
		if m.Steps != nil {
			metrics = append(metrics, metric.RateBound)
		}
	}
	return metrics
}

func validateVector(s Settings) []setting.Problem {
	v, first := s.Values, s.timeline()[0]
	switch {
	case v.Has(nodeKey) && s.losesNodes():
		return problem(nodeKey, "the vector changes its length when nodes fail; remove it, or the failures")
	case v.Has(nodeKey) && first.index(v.Text(nodeKey)) < 0:
		return first.validateName(nodeKey, v.Text(nodeKey))
	case v.Bool(decayKey) && (s.Changes() || s.method().Order > 2):
		return problem(decayKey, "the decay is towards one fixed vector; remove it, or estimator.order and what changes the network")
	case v.Bool(decayKey) && s.timeline()[0].nodes() == 2:
		return problem(decayKey, "two nodes have no λ₃, and so no mode that decays; remove it")
	}
	return nil
}

package schema

import (
	"slices"
	"strconv"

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
	l := metric.Layout{Metrics: kind.metrics(s)}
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

// nodeIndex returns the index of record.node, or -1.
func (s Settings) nodeIndex() int {
	name := s.Values.Text(nodeKey)
	if !s.Values.Has(nodeKey) {
		return -1
	}
	if s.Data != nil {
		return slices.Index(s.Data.Names, name)
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= s.Values.Int(nodesKey) {
		return number - 1
	}
	return -1
}

func validateVector(s Settings) []setting.Problem {
	v := s.Values
	switch {
	case v.Has(nodeKey) && s.timeline()[0].nodes() > 0 && s.nodeIndex() < 0:
		example := "1"
		if s.Data != nil {
			example = s.Data.Names[0]
		}
		return problem(nodeKey, "the network has no node %q; give a node's name, such as %q", v.Text(nodeKey), example)
	case v.Bool(decayKey) && (s.Changes() || s.method().Order > 2):
		return problem(decayKey, "the decay is towards one fixed vector; remove it, or the phases and estimator.order")
	case v.Bool(decayKey) && s.timeline()[0].nodes() == 2:
		return problem(decayKey, "two nodes have no λ₃, and so no mode that decays; remove it")
	}
	return nil
}

// Package results holds the statistics of a sweep, and stores them as CSV.
package results

import (
	"strings"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/setting"
)

// Table is the outcome of one config. Checks and figures read nothing else.
type Table struct {
	Keys   []*setting.Key // the swept keys, in the config's order
	Points []Point        // in the sweep's order
}

// Point is the outcome of one combination of the swept keys.
type Point struct {
	Values   []setting.Value      // one for each of Table.Keys
	Series   []Series             // points can differ in their metrics and iterations
	Hidden   []Series             // the metrics that only serve to judge the results
	Picture  *experiments.Picture // nil unless a plot draws the network
	Diverged int                  // runs left out of the statistics
	Warnings []string

	Deployments int // the networks that the runs are spread over
}

// Series is one metric at one point.
type Series struct {
	Metric  *experiments.Metric
	Samples []Sample // by rising iteration; just one for a per-run metric

	// Runs is nil unless runs are recorded. It has each run's last value, deployment
	// by deployment, and NaN for a run that diverged.
	Runs []float64
}

// Sample is the statistics of a metric over the runs, at one iteration.
type Sample struct {
	Iteration int     // completed steps, or experiments.PerRun
	Mean      float64 // NaN if Runs is 0
	StdErr    float64 // of the mean; NaN for a single run
	Runs      int
}

// Find returns the series of the named metric, or nil if the point has none.
func (p *Point) Find(metric string) *Series {
	for i := range p.Series {
		if p.Series[i].Metric.Name == metric {
			return &p.Series[i]
		}
	}
	return nil
}

// Last returns the final sample, which stands for the series when it is
// compared or plotted across points.
func (s *Series) Last() Sample { return s.Samples[len(s.Samples)-1] }

// Name returns text such as "links.p = 0.5, seed = 2" for point i, or "" if nothing is swept.
func (t *Table) Name(i int) string {
	parts := make([]string, len(t.Keys))
	for j, k := range t.Keys {
		parts[j] = k.Name + " = " + k.Format(t.Points[i].Values[j])
	}
	return strings.Join(parts, ", ")
}

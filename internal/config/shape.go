package config

import (
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// measure works out the shape of the results, and refuses what would not fit in
// memory. A point that is not valid is taken to have every metric.
func (p *plan) measure(valid []bool) {
	p.Shape = &results.Table{Keys: p.Swept, Points: make([]results.Point, len(p.Points))}
	layouts := make([]experiments.Layout, len(p.Points))
	rows, heaviest, memory, recorded := 0, 0, 0.0, 0.0
	for i, s := range p.Points {
		if !valid[i] || rows > maxRows {
			continue
		}
		layouts[i] = s.Layout()
		rows += layouts[i].Cells() - len(layouts[i].Hidden)
		if s.RecordsRuns() {
			recorded += float64(s.Runs()) * float64(s.Deployments()) * float64(len(layouts[i].Metrics))
		}
		if m := s.Memory(); m > memory {
			heaviest, memory = i, m
		}
	}
	p.refuseExcess(rows, memory, p.Points[heaviest])
	if recorded > maxRows {
		const key = "record.runs"
		p.report(p.origin(key), key, "the file of runs would have %s rows, and the limit is %d; take fewer runs or points, or remove this key",
			setting.Plain(recorded), maxRows)
	}
	p.sound = rows <= maxRows && !slices.Contains(valid, false) && len(p.doubtful) == 0
	everything := blankSeries(experiments.Layout{Metrics: experiments.AllMetrics(), Iterations: []int{0}}, true, false)
	for i, s := range p.Points {
		point := &p.Shape.Points[i]
		for _, k := range p.Swept {
			point.Values = append(point.Values, s.Values.Get(k))
		}
		switch {
		case !valid[i] || rows > maxRows:
			point.Series = everything
		case i > 0 && valid[i-1] && s.RecordsRuns() == p.Points[i-1].RecordsRuns() && singleRun(s) == singleRun(p.Points[i-1]) &&
			slices.Equal(layouts[i].Metrics, layouts[i-1].Metrics) && slices.Equal(layouts[i].Iterations, layouts[i-1].Iterations):
			point.Series = p.Shape.Points[i-1].Series
		default:
			point.Series = blankSeries(layouts[i], s.RecordsRuns(), singleRun(s))
		}
	}
}

func (p *plan) refuseExcess(rows int, memory float64, heaviest experiments.Settings) {
	if rows > maxRows {
		const key = "record.samples"
		at := p.origin(key)
		if at == p.file && len(p.swept) > 0 {
			at = p.swept[0].at
		}
		p.report(at, key, "the results would have more than %d rows, which is the limit; record fewer samples, or sweep fewer points", maxRows)
	}
	if memory > maxMemory {
		k, where := fileKey(heaviest.Values), ""
		if k == nil {
			k = lookup("network.nodes")
		}
		if len(p.Points) > 1 {
			where = fmt.Sprintf(" (at %s)", p.describe(heaviest.Values))
		}
		p.report(p.origin(k.Name), k.Name, "a run would need about %s GiB of memory, and the limit is %d GiB; use fewer nodes, or a shorter range for fewer links%s",
			setting.Plain(float64(int64(memory/(1<<30))+1)), maxMemory>>30, where)
	}
}

func singleRun(s experiments.Settings) bool { return s.Runs() == 1 && s.Deployments() == 1 }

func blankSeries(l experiments.Layout, recordsRuns, singleRun bool) []results.Series {
	var stdErr float64
	if singleRun && len(l.Iterations) > 0 { // as in the results, so that a check that needs it is refused now
		stdErr = math.NaN()
	}
	traced, single := make([]results.Sample, len(l.Iterations)), []results.Sample{{Iteration: experiments.PerRun, StdErr: stdErr}}
	for i, iteration := range l.Iterations {
		traced[i] = results.Sample{Iteration: iteration, StdErr: stdErr}
	}
	series := make([]results.Series, len(l.Metrics))
	for i, m := range l.Metrics {
		if series[i] = (results.Series{Metric: m, Samples: traced}); m.PerRun {
			series[i].Samples = single
		}
		if recordsRuns {
			series[i].Runs = []float64{0}
		}
	}
	return series
}

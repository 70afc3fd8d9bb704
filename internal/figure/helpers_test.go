package figure

import (
	"math"
	"testing"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

var (
	pKey      = &setting.Key{Name: "links.p", Symbol: "$p_c$"}
	powerKey  = &setting.Key{Name: "radio.power", Symbol: "$P_T$", Unit: "mW"}
	methodKey = &setting.Key{Name: "estimator.method", Type: setting.Choice, Symbol: "Method"}
	fileKey   = &setting.Key{Name: "network.file", Type: setting.Path}

	estimate = &experiments.Metric{Name: "estimate", Symbol: "Estimate $z$"}
	exact    = &experiments.Metric{Name: "exact", Symbol: `$\lambda_2$`, Exact: true}
	target   = &experiments.Metric{Name: "target", Symbol: "Target", Exact: true}
	scalars  = &experiments.Metric{Name: "scalars", Symbol: "Scalars"}
	stop     = &experiments.Metric{Name: "stop", Symbol: "Stop", Unit: "steps", PerRun: true}
)

// series has the means at iterations 0, 10, 20 and so on, each of 4 runs.
func series(m *experiments.Metric, stdErr float64, means ...float64) results.Series {
	s := results.Series{Metric: m}
	for i, mean := range means {
		s.Samples = append(s.Samples, results.Sample{Iteration: 10 * i, Mean: mean, StdErr: stdErr, Runs: 4})
	}
	if m.PerRun {
		s.Samples[0].Iteration = experiments.PerRun
	}
	return s
}

// point has results that depend on x alone.
func point(x float64, values ...setting.Value) results.Point {
	return results.Point{Values: values, Series: []results.Series{
		series(estimate, 0.1, 0, 2*x, x), series(exact, 0, x, x, x), series(target, 0, 7, 7, 7),
		series(scalars, 0, 0, 50, 100), series(stop, math.NaN(), 100*x),
	}}
}

// table sweeps two numeric keys over the given pairs.
func table(pairs ...[2]float64) *results.Table {
	t := &results.Table{Keys: []*setting.Key{pKey, powerKey}}
	for _, v := range pairs {
		t.Points = append(t.Points, point(v[0]*v[1], setting.Number(v[0]), setting.Number(v[1])))
	}
	return t
}

func grid() *results.Table {
	return table([][2]float64{{1, 4}, {1, 1}, {1, 2}, {0.5, 4}, {0.5, 1}, {0.5, 2}}...)
}

func paired() *results.Table { return table([][2]float64{{1, 1}, {0.5, 4}}...) }

func draw(t *testing.T, p Plot, table *results.Table) *Figure {
	t.Helper()
	f, err := New(p, table)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := chart.Render(f.Chart, "svg", 0); err != nil {
		t.Fatal(err)
	}
	return f
}

func drawLines(t *testing.T, p Plot, table *results.Table) *chart.Lines {
	t.Helper()
	return draw(t, p, table).Chart.(*chart.Lines)
}

func legendOf(l *chart.Lines) []string {
	var labels []string
	for _, e := range l.Legend {
		labels = append(labels, chart.PlainText(e.Label))
	}
	return labels
}

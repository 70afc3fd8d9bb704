package experiments

import (
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/spi"
)

var precisionKey = &setting.Key{
	Name: "estimator.precision", Type: setting.Float, Symbol: "Precision", Range: between(0, 1),
	Doc: "Stop once the 95% interval lies within this fraction of the estimate; 0 never stops (estimate only).",
}

var averagedEstimator = &estimator{
	part: part{
		name: "averaged", doc: "Needs no step sizes, and states its own error.",
		keys: []*setting.Key{precisionKey}, narrow: whenEstimating(nil, precisionKey),
	},
	build: func(v setting.Values, _ *network) spi.Method {
		return spi.Averaged{Precision: whileEstimating(v, precisionKey)}
	},
	metrics: func(v setting.Values) []*Metric {
		return append([]*Metric{coverageMetric, standardErrorMetric}, stopMetrics(v.Float(precisionKey))...)
	},
	warn: func(v setting.Values, t theory) []string {
		warnings := warnNoTracking(v, t)
		if estimating(v) && !t.network.model.uniform {
			warnings = append(warnings, "L̄ is not symmetric under this link model, so the interval is too narrow; take the error from the spread of the runs")
		}
		return warnings
	},
	cost: 2,
}

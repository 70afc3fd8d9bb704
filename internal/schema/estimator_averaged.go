package schema

import (
	"slices"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/spi"
)

var precisionKey = &setting.Key{
	Name: "estimator.precision", Type: setting.Float, Symbol: "Precision", Range: between(0, 1),
	Doc: "Stop once the 95% interval lies within this fraction of the estimate; 0 never stops (estimate only).",
}

var averagedEstimator = &Estimator{
	Declaration:  Declaration{Name: "averaged", Doc: "Needs no step sizes, and states its own error."},
	EstimateKeys: []*setting.Key{precisionKey},
	Resolve: func(s Settings) Method {
		precision := s.Values.Float(precisionKey)
		return Method{
			Build:   Always(spi.Averaged{Precision: precision, EstimateOnly: !estimating(s.Values)}),
			Metrics: slices.Concat(intervalMetrics, stopMetrics(precision)), Warn: warnAveraged,
		}
	},
	Cost: 2,
}

func warnAveraged(t Theory) []string {
	warnings := warnNoTracking(t)
	if t.Estimating && !t.Symmetric {
		warnings = append(warnings, "L̄ is not symmetric under this link model, so the interval is too narrow; take the error from the spread of the runs")
	}
	return warnings
}

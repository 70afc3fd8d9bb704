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
	Declaration:  Declaration{Name: "averaged", Doc: "Needs no step sizes, and states its own error.", Advise: adviseAveraged},
	EstimateKeys: []*setting.Key{precisionKey},
	Resolve: func(s Settings) Method {
		precision := s.Values.Float(precisionKey)
		return Method{
			Build:   Always(spi.Averaged{Precision: precision, EstimateOnly: !estimating(s.Values)}),
			Metrics: slices.Concat(intervalMetrics, stopMetrics(precision)), Warn: warnAveraged, Memoryless: true,
		}
	},
	Cost: 2,
}

func warnAveraged(t Theory) []string {
	warnings := warnNoTracking(t)
	if t.Estimating && !t.Symmetric {
		warnings = append(warnings, `L̄ is not symmetric under this link model, so the interval can be too narrow; use estimator.method = "counted"`)
	}
	return warnings
}

func adviseAveraged(s Settings, t Trouble) Advice {
	switch links := linksOf(s.Values); {
	case s.Changes():
	case t.Symptom == Narrow && (links.Burst > 1 || s.Values.Has(TraceKey)):
		return advice("its interval takes the steps to be independent, and these links have a memory", s.useCounted())
	case t.Symptom == Scatter:
		return advice("it has had too few draws", set(s.scale(iterationsKey, t.moreDraws())))
	case t.Symptom != Narrow && links.Burst == 1:
		return advice("its vector has not converged, which takes long where λ₃ − λ₂ is small beside the degrees", s.useCounted(), set(s.scale(iterationsKey, 10)))
	}
	return Advice{}
}

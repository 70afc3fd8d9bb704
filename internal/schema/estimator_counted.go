package schema

import (
	"slices"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/spi"
)

var memoryKey = &setting.Key{
	Name: "estimator.memory", Type: setting.Int, Symbol: "Memory", Unit: "steps", Range: between(0, 1e9),
	Doc: "Count only this many of the last steps, to follow a network that changes; 0 counts all.",
}

var countedEstimator = &Estimator{
	Declaration: Declaration{
		Name: "counted", Keys: []*setting.Key{memoryKey},
		Doc: "Counts how often each link is on, and solves. It has the least possible error and states it, but needs every link's count in one place.",
	},
	EstimateKeys: []*setting.Key{precisionKey},
	Resolve: func(s Settings) Method {
		m := spi.Counted{Precision: s.Values.Float(precisionKey), Memory: s.Values.Int(memoryKey)}
		method := Method{
			Build: Always(m), Metrics: slices.Concat(intervalMetrics, stopMetrics(m.Precision)),
			SlowResult: true, Surveys: true, Forgets: m.Memory > 0,
		}
		if !method.Forgets {
			method.Warn = warnNoTracking
		}
		return method
	},
	Cost: 1,
}

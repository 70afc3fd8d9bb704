package schema

import (
	"slices"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/spi"
)

const counted = "counted"

var memoryKey = &setting.Key{
	Name: "estimator.memory", Type: setting.Int, Symbol: "Memory", Unit: "steps", Range: between(0, 1e9),
	Doc: "Count only this many of the last steps, to follow a network that changes; 0 counts all.",
}

var countedEstimator = &Estimator{
	Declaration: Declaration{
		Name: counted, Keys: []*setting.Key{memoryKey}, Advise: adviseCounted,
		Doc: "Counts how often each link is on, and solves. It has the least possible error and states it, but needs every link's count in one place.",
	},
	EstimateKeys: []*setting.Key{precisionKey},
	Resolve: func(s Settings) Method {
		m := spi.Counted{Precision: s.Values.Float(precisionKey), Memory: s.Values.Int(memoryKey)}
		method := Method{
			Build: Always(m), Metrics: slices.Concat(intervalMetrics, stopMetrics(m.Precision)),
			SlowResult: true, Surveys: true, Silent: true, Forgets: m.Memory > 0, Tracks: m.Memory > 0,
		}
		if !method.Forgets {
			method.Warn = warnNoTracking
		}
		return method
	},
	Cost: 1, ResultCost: 200, LinkBytes: 3500,
}

func adviseCounted(s Settings, t Trouble) Advice {
	v, memory, fitting := s.Values, s.Values.Int(memoryKey), s.fittingMemory()
	switch {
	case memory == 0 && fitting != "":
		return advice("it counts steps from before the network changed", set(fitting))
	case memory > 0 && fitting == "":
		return advice("it forgets steps that still hold", set(assign(memoryKey, 0)))
	case moves(v):
		slower := set(s.scale(speedKey, 0.1), s.scale(iterationsKey, 3))
		if v.Has(TracksKey) {
			slower = set(s.scale(intervalKey, 10), s.scale(iterationsKey, 10))
		}
		// Very few counts leave links out, so all runs then read too little.
		if slower += ", if no memory is both short and long enough"; t.Symptom == Scatter || t.Low && memory < 30 {
			return advice("its memory holds too few steps", set(assign(memoryKey, max(3*float64(memory), 30))))
		}
		return advice("its memory reaches back to where the nodes were before", set(s.scale(memoryKey, 1.0/3)), slower)
	case memory > 0 && v.Has(windowStepsKey) && memory != v.Int(windowStepsKey):
		return advice("it counts other steps than the exact value does", set(fitting))
	case memory > 0 && t.Symptom != Scatter:
		return advice("its memory reaches back to before the last change", set(s.scale(memoryKey, 0.5)))
	case s.Changes():
		return advice("it has too few steps from one change to the next", "make the phases or network.window longer, and estimator.memory with them")
	case v.Float(precisionKey) > 0.05:
		return advice("it stops early", set(assign(precisionKey, 0.05), s.scale(iterationsKey, t.moreDraws())))
	}
	return advice("the links that decide λ₂ have changed too few times", set(s.scale(iterationsKey, t.moreDraws())))
}

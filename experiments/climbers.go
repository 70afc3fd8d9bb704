package experiments

import (
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/kw"
)

var climbers = choice[*climber]{key: &setting.Key{
	Name: "maximize.method", Type: setting.Choice, Symbol: "Units", Doc: "The form of the Kiefer–Wolfowitz recursion.",
}}

// climber is a method of package kw.
type climber struct {
	part
	start func(v setting.Values, bounds kw.Bounds, power float64) (kw.Search, error)
	floor *setting.Key // below which a probe reads 0; may be nil
}

var (
	gainKey = &setting.Key{
		Name: "maximize.gain", Type: setting.Float, Symbol: "Gain", Range: positive(1e12), Default: setting.Number(1),
		Doc: "The step is q[t] = gain/t. The paper has 1; for log the default is 0.5.",
	}
	widthKey = &setting.Key{
		Name: "maximize.width", Type: setting.Float, Symbol: "Width", Range: between(1e-12, 1e12), Default: setting.Number(1),
		Doc: "The probes lie width/∛t mW to either side; the paper has 1. For log, width/t in log units, by default 0.5.",
	}
	floorKey = &setting.Key{
		Name: "maximize.floor", Type: setting.Float, Range: between(0, 1), Default: setting.Number(1e-4),
		Doc: "A probe below this fraction of the mean degree in a draw reads 0, as for a disconnected network.",
	}
	logGainKey, logWidthKey = withDefault(gainKey, 0.5), withDefault(widthKey, 0.5)
)

var linearClimber = &climber{
	part: part{name: "linear", doc: "The paper's (28).", keys: []*setting.Key{gainKey, widthKey}},
	start: func(v setting.Values, bounds kw.Bounds, power float64) (kw.Search, error) {
		return kw.Linear{Bounds: bounds, Gain: v.Float(gainKey), Width: v.Float(widthKey)}.Start(power)
	},
}

var logClimber = &climber{
	part: part{
		name: "log", doc: "(28) on log λ₂ against log P_T. One gain serves all networks, and it climbs out of a disconnected start.",
		keys: []*setting.Key{logGainKey, logWidthKey, floorKey},
	},
	start: func(v setting.Values, bounds kw.Bounds, power float64) (kw.Search, error) {
		return kw.Log{Bounds: bounds, Gain: v.Float(logGainKey), Width: v.Float(logWidthKey)}.Start(power)
	},
	floor: floorKey,
}

package schema

import (
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/kw"
)

var optimizers = choice[*Optimizer]{key: &setting.Key{
	Name: "maximize.method", Type: setting.Choice, Symbol: "Units", Doc: "The form of the Kiefer–Wolfowitz recursion.",
}}

// Optimizer is a part that searches for the best power.
type Optimizer struct {
	Declaration
	Resolve func(v setting.Values, bounds kw.Bounds) Search
}

// Search is an optimizer with its settings.
type Search struct {
	Start func(power float64) (kw.Search, error)
	// With LeavesSplits it finds its way out of a disconnected start. A probe then
	// reads 0 below the fraction Floor of the mean degree in a draw.
	LeavesSplits bool
	Floor        float64

	Part string // set by the schema: how a config chooses it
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

var linearOptimizer = &Optimizer{
	Declaration: Declaration{Name: "linear", Doc: "The paper's (28).", Keys: []*setting.Key{gainKey, widthKey}},
	Resolve: func(v setting.Values, bounds kw.Bounds) Search {
		return Search{Start: kw.Linear{Bounds: bounds, Gain: v.Float(gainKey), Width: v.Float(widthKey)}.Start}
	},
}

var logOptimizer = &Optimizer{
	Declaration: Declaration{
		Name: "log", Doc: "(28) on log λ₂ against log P_T. One gain serves all networks, and it climbs out of a disconnected start.",
		Keys: []*setting.Key{logGainKey, logWidthKey, floorKey}, Advise: adviseLog,
	},
	Resolve: func(v setting.Values, bounds kw.Bounds) Search {
		method := kw.Log{Bounds: bounds, Gain: v.Float(logGainKey), Width: v.Float(logWidthKey)}
		return Search{Start: method.Start, LeavesSplits: true, Floor: v.Float(floorKey)}
	},
}

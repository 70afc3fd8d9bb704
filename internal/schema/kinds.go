package schema

import (
	"slices"

	"github.com/fiedler/fiedler/internal/schema/metric"
	"github.com/fiedler/fiedler/internal/setting"
)

// Kind is a kind of experiment.
type Kind int

// The kinds of experiment.
const (
	Estimate Kind = iota
	Exact
	Control
	Maximize
)

// KindKey chooses the kind of experiment.
var KindKey = &setting.Key{Name: "experiment", Type: setting.Choice, Doc: "The kind of experiment."}

var kinds = choice[*kind]{key: KindKey}

// kind is what a config must know of a Kind. Package experiments runs it.
type kind struct {
	Declaration
	id         Kind
	iterations *setting.Key                   // with the kind's default; nil if it takes no steps
	cost       func(v setting.Values) float64 // of an iteration, in steps of the estimator
	fromZero   bool                           // the state before the first step is recorded too
	metrics    func(s Settings) []*metric.Metric
	hidden     []*metric.Metric
}

func (k *kind) simulates() bool { return k.iterations != nil }

var estimateKind = &kind{
	Declaration: Declaration{
		Name: "estimate", Doc: "Runs an estimator on drawn links, and compares it with the exact value.",
		Keys: []*setting.Key{nodeKey, decayKey}, Validate: validateVector,
	},
	id: Estimate, iterations: iterationsKey,
	cost:    func(setting.Values) float64 { return 1 },
	metrics: estimateMetrics,
	hidden:  []*metric.Metric{metric.Error, metric.Off, metric.Gross, metric.Systematic, metric.Blind, metric.FarMiss},
}

func estimateMetrics(s Settings) []*metric.Metric {
	links, method := linksOf(s.Values), s.method()
	metrics := []*metric.Metric{metric.Estimate, metric.Exact, metric.MSE, metric.RelativeError}
	if links.Uniform && !links.OneWay && method.Order == 2 && !s.drifts() && !s.Values.Has(TraceKey) {
		metrics = append(metrics, metric.CramerRao)
	}
	metrics = append(metrics, method.Metrics...)
	if len(s.Phases) > 0 && !s.drifts() {
		metrics = append(metrics, metric.Settling, metric.Jitter)
	}
	return append(metrics, vectorMetrics(s.Values, method)...)
}

var exactKind = &kind{
	Declaration: Declaration{Name: "exact", Doc: "Solves for λ₂(L̄); nothing is drawn at random but the positions."},
	id:          Exact,
	metrics: func(s Settings) []*metric.Metric {
		metrics := []*metric.Metric{metric.ExactOnce, metric.Links, metric.Components, metric.Connected, metric.Success}
		if s.timeline()[0].nodes() > 2 {
			metrics = append(metrics, metric.Lambda3)
		}
		return metrics
	},
}

var controlKeys = []*setting.Key{minPowerKey, maxPowerKey, targetKey}

var controlKind = &kind{
	Declaration: Declaration{
		Name: "control", Doc: "Steers the power until the estimate meets a target.",
		Keys:   append(slices.Clone(controlKeys), controllers.key),
		Narrow: func(v setting.Values) []*setting.Key { return slices.Concat(controlKeys, controllers.keys(v)) },
		Validate: func(s Settings) []setting.Problem {
			return append(validateRadios(s), controllers.chosen(s.Values).problems(s)...)
		},
	},
	id: Control, iterations: withDefault(iterationsKey, 5000),
	cost: func(setting.Values) float64 { return 3 },
	metrics: func(Settings) []*metric.Metric {
		return []*metric.Metric{metric.Estimate, metric.Exact, metric.RelativeError, metric.Target, metric.Power, metric.Disconnected, metric.OnTarget}
	},
	hidden: []*metric.Metric{metric.Error, metric.Off, metric.Gross, metric.Split, metric.StartsSplit, metric.Missed, metric.Pinned},
}

var maximizeKeys = slices.Concat([]*setting.Key{minPowerKey, maxPowerKey}, probeKeys, []*setting.Key{spreadKey})

var maximizeKind = &kind{
	Declaration: Declaration{
		Name: "maximize", Doc: "Searches for the power that gives most connectivity under collisions. An iteration is one pair of probes.",
		Keys:     append(slices.Clone(maximizeKeys), optimizers.key),
		Narrow:   func(v setting.Values) []*setting.Key { return slices.Concat(optimizers.keys(v), maximizeKeys) },
		Validate: validateMaximize,
	},
	id: Maximize, iterations: withDefault(iterationsKey, 30),
	cost:     func(v setting.Values) float64 { return 4 * v.Float(probeIterationsKey) },
	fromZero: true,
	metrics: func(Settings) []*metric.Metric {
		return []*metric.Metric{metric.Exact, metric.Maximum, metric.Share, metric.Power, metric.BestPower}
	},
	hidden: []*metric.Metric{metric.Error, metric.Off, metric.Gross, metric.Split},
}

func validateMaximize(s Settings) []setting.Problem {
	problems := append(validateRadios(s), optimizers.chosen(s.Values).problems(s)...)
	if !linksOf(s.Values).Peaked {
		problems = append(problems, linkModels.key.Problem(
			`without collisions more power is always better, so there is no peak to find; use "collision" or "packet"`))
	}
	return problems
}

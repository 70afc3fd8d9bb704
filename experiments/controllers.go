package experiments

import (
	"maps"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/power"
)

var controllers = choice[*controller]{key: &setting.Key{
	Name: "control.method", Type: setting.Choice, Symbol: "Controller", Doc: "The controller.",
}}

// controller is a method of package power.
type controller struct {
	part
	plan func(v setting.Values) controlPlan
}

// controlPlan says how a controller and its estimator take turns.
type controlPlan struct {
	start       func(power float64) (power.Controller, error)
	window      int            // steps for each estimate; above 1, the estimator restarts after each
	warmup      int            // steps after which the estimator restarts once
	firstValues setting.Values // the estimator's settings until its first restart
	warnings    []string
}

func (p *controlPlan) restartsAfter(k int) bool {
	return k == p.warmup || p.window > 1 && k%p.window == 0
}

func limitsOf(v setting.Values) power.Limits {
	low, high := powerLimits(v)
	return power.Limits{Min: low, Max: high}
}

var (
	muKey = &setting.Key{
		Name: "control.mu", Type: setting.Float, Symbol: `$\mu$`, Unit: "mW", Range: positive(1e12), Default: setting.Number(0.05),
		Doc: "The step of (24), per unit of λ₂.",
	}
	warmupKey = &setting.Key{
		Name: "control.warmup", Type: setting.Int, Symbol: "Warm-up", Range: between(0, 1e9), Default: setting.Number(1000),
		Doc: "The first iterations, in which the power stays fixed; the estimator then starts again at k = 0. The paper has 0.",
	}
	warmupEpsilonKey = &setting.Key{
		Name: "control.warmup_epsilon", Type: setting.Float, Range: positive(1e6), Default: setting.Number(0.1),
		Doc: "The constant ε of the warm-up, for an estimator with step sizes.",
	}
	warmupAlphaKey = &setting.Key{
		Name: "control.warmup_alpha", Type: setting.Float, Range: positive(1e6), Default: setting.Number(0.05),
		Doc: "The constant α of the warm-up, for an estimator with step sizes.",
	}
)

var proportionalController = &controller{
	part: part{
		name: "proportional", doc: "The paper's (24).",
		keys: []*setting.Key{muKey, warmupKey, warmupEpsilonKey, warmupAlphaKey},
		narrow: func(v setting.Values) []*setting.Key {
			if hasWarmupSteps(v) {
				return []*setting.Key{muKey, warmupKey, warmupEpsilonKey, warmupAlphaKey}
			}
			return []*setting.Key{muKey, warmupKey}
		},
	},
	plan: planProportional,
}

// hasWarmupSteps reports whether there is a warm-up with step sizes of its own.
func hasWarmupSteps(v setting.Values) bool {
	return controllers.chosen(v).name == "proportional" && estimators.chosen(v).stepped && v.Int(warmupKey) > 0
}

func planProportional(v setting.Values) controlPlan {
	method := power.Proportional{Limits: limitsOf(v), Target: v.Float(targetKey), Mu: v.Float(muKey), Warmup: v.Int(warmupKey)}
	plan := controlPlan{start: method.Start, window: 1, warmup: method.Warmup, firstValues: maps.Clone(v)}
	if method.Warmup > 0 {
		plan.firstValues[epsilon0Key.Name], plan.firstValues[gammaKey.Name] = v.Get(warmupEpsilonKey), setting.Number(0)
		plan.firstValues[alpha0Key.Name], plan.firstValues[betaKey.Name] = v.Get(warmupAlphaKey), setting.Number(0)
	}
	if method.Warmup >= (Settings{Values: v}).iterations() {
		plan.warnings = append(plan.warnings, "the run ends within control.warmup, so the power never changes; raise iterations")
	}
	if !estimators.chosen(v).stepped {
		plan.warnings = append(plan.warnings, `this estimator averages over the whole run, so (24) overshoots; use control.method = "settled"`)
	}
	return plan
}

var (
	toleranceKey = &setting.Key{
		Name: "control.tolerance", Type: setting.Float, Symbol: "Tolerance", Range: between(1e-6, 0.5), Default: setting.Number(0.04),
		Doc: "How closely two estimates in a row must agree, and how near the target counts as on it; relative.",
	}
	windowKey = &setting.Key{
		Name: "control.window", Type: setting.Int, Symbol: "Window", Range: between(2, 1e9), Default: setting.Number(1000),
		Doc: "The steps behind each estimate. A search takes up to about 50 windows.",
	}
)

var settledController = &controller{
	part: part{
		name: "settled", doc: "Acts only on a settled estimate, and tries a lower power before it commits to it.",
		keys: []*setting.Key{toleranceKey, windowKey},
		validate: func(s Settings) []setting.Problem {
			if !linkModels.chosen(s.Values).uniform {
				return problem(controllers.key, "packets that a receiver ignores still collide, so a lower power cannot be tried "+
					`under this link model; use "proportional", or links.model = "collision"`)
			}
			return nil
		},
	},
	plan: func(v setting.Values) controlPlan {
		method := power.Settled{Limits: limitsOf(v), Target: v.Float(targetKey), Tolerance: v.Float(toleranceKey)}
		plan := controlPlan{start: method.Start, window: v.Int(windowKey), firstValues: v}
		if (Settings{Values: v}).iterations() < 10*plan.window {
			plan.warnings = []string{"the run has fewer than 10 windows, and the search needs up to about 50; raise iterations"}
		}
		return plan
	},
}

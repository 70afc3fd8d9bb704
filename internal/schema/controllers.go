package schema

import (
	"maps"
	"slices"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/power"
)

var controllers = choice[*Controller]{key: &setting.Key{
	Name: "control.method", Type: setting.Choice, Symbol: "Controller", Doc: "The controller.",
}}

// Controller is a part that steers the power.
type Controller struct {
	Declaration
	Resolve func(s Settings, limits power.Limits, target float64) Steering
}

// Steering is a controller with its settings, and says how it takes turns with its estimator.
type Steering struct {
	Start    func(power float64) (power.Controller, error)
	Window   int     // steps for each estimate, at least 1; above 1, the estimator restarts after each
	Warmup   int     // steps after which the estimator restarts once
	Warming  *Method // the estimator until then, if it has other settings
	Warnings []string
	Hops     bool // it meets a target between two stairs of λ₂ by going back and forth between them

	Part string // set by the schema: how a config chooses it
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

var proportionalController = &Controller{
	Declaration: Declaration{
		Name: "proportional", Doc: "The paper's (24).",
		Keys: []*setting.Key{muKey, warmupKey, warmupEpsilonKey, warmupAlphaKey},
		Narrow: func(v setting.Values) []*setting.Key {
			if slices.Contains(estimators.chosen(v).Keys, epsilon0Key) && v.Int(warmupKey) > 0 {
				return []*setting.Key{muKey, warmupKey, warmupEpsilonKey, warmupAlphaKey}
			}
			return []*setting.Key{muKey, warmupKey}
		},
		Advise: func(s Settings, _ Trouble) Advice {
			return advice("(24) acts on every estimate, and keeps lowering the power while that is late or too high", s.steerSafely())
		},
	},
	Resolve: resolveProportional,
}

func resolveProportional(s Settings, limits power.Limits, target float64) Steering {
	v, estimator := s.Values, s.method()
	method := power.Proportional{Limits: limits, Target: target, Mu: v.Float(muKey), Warmup: v.Int(warmupKey)}
	plan := Steering{Start: method.Start, Window: 1, Warmup: method.Warmup, Hops: true}
	if method.Warmup > 0 && estimator.Steps != nil {
		s.Values = maps.Clone(v)
		s.Values[epsilon0Key.Name], s.Values[gammaKey.Name] = v.Get(warmupEpsilonKey), setting.Number(0)
		s.Values[alpha0Key.Name], s.Values[betaKey.Name] = v.Get(warmupAlphaKey), setting.Number(0)
		plan.Warming = new(s.method())
	}
	if method.Warmup >= s.iterations() {
		plan.Warnings = append(plan.Warnings, "the run ends within control.warmup, so the power never changes; raise iterations")
	}
	if !estimator.Forgets {
		plan.Warnings = append(plan.Warnings, `this estimator averages over the whole run, so (24) overshoots; `+s.steerSafely())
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
		Doc: "The steps behind each estimate. A search takes up to about 50 windows, or 5 with counted.",
	}
)

const settled = "settled"

var settledController = &Controller{
	Declaration: Declaration{
		Name: settled, Doc: "Acts only on a settled estimate, and tries a lower power before it commits to it.",
		Keys: []*setting.Key{toleranceKey, windowKey}, Advise: adviseSettled,
		Validate: func(s Settings) []setting.Problem {
			if !linksOf(s.Values).Uniform {
				return problem(controllers.key, "packets that a receiver ignores still collide, so a lower power cannot be tried "+
					`under this link model; use "proportional", or links.model = "collision"`)
			}
			return nil
		},
	},
	Resolve: func(s Settings, limits power.Limits, target float64) Steering {
		method := power.Settled{Limits: limits, Target: target, Tolerance: s.Values.Float(toleranceKey)}
		return Steering{Start: method.Start, Window: s.Values.Int(windowKey)}
	},
}

// searchWindows returns about how many windows settled needs, with an estimator that surveys or not.
func (s Settings) searchWindows(surveys bool) int {
	if surveys && !fades(s.Values) {
		return 5
	}
	return 50
}

// steerSafely returns the remedy for a controller that is misled.
func (s Settings) steerSafely() string {
	if !linksOf(s.Values).Uniform { // settled cannot run, and this μ leaves (24) stable under the lag of the memory
		return set(append(s.counting(), assign(memoryKey, 200), assign(muKey, powerOf(s.Values)/(500*s.Values.Float(targetKey))))...)
	}
	assignments := append(s.counting(), choose(controllers.key, settled))
	if needed := s.searchWindows(true) * s.Values.Int(windowKey); s.iterations() < needed {
		assignments = append(assignments, assign(iterationsKey, float64(needed)))
	}
	return set(assignments...)
}

func adviseSettled(s Settings, t Trouble) Advice {
	surveys := s.method().Surveys
	switch needed := s.searchWindows(surveys) * s.Values.Int(windowKey); {
	case !surveys && t.Symptom == Misses && s.iterations() < needed:
		return advice("its search has not ended", s.steerSafely(), set(assign(iterationsKey, float64(needed))))
	case !surveys:
		return advice("the estimator does not converge within a window, or cannot see a split", s.steerSafely())
	case t.Symptom == Splits:
		return advice("it keeps no margin, and the network changes before it can act",
			set(s.scale(targetKey, 3))+" for a margin", set(s.scale(windowKey, 0.2))+" to act sooner")
	case t.Symptom == Misses && s.iterations() < needed:
		return advice("its search has not ended", set(assign(iterationsKey, float64(needed))))
	case s.drifts():
		return advice("the network changes within a window", set(s.scale(windowKey, 0.25)))
	}
	return advice("its search has not ended, or a window holds too few draws", set(s.scale(windowKey, 4), s.scale(iterationsKey, 8)))
}

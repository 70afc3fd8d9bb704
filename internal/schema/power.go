package schema

import (
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/power"
)

// The keys of the kinds in which the runs set the power.
var (
	minPowerKey = &setting.Key{
		Name: "radio.min_power", Type: setting.Float, Symbol: `$P_{\mathrm{min}}$`, Unit: "mW", Range: powerRange, Unset: "a hundredth of the start",
		Doc: "The least power that control and maximize may set.",
	}
	maxPowerKey = &setting.Key{
		Name: "radio.max_power", Type: setting.Float, Symbol: `$P_{\mathrm{max}}$`, Unit: "mW", Range: powerRange, Unset: "a hundred times the start",
		Doc: "The most power that control and maximize may set.",
	}
	targetKey = &setting.Key{
		Name: "control.target", Type: setting.Float, Symbol: `$\lambda^*$`, Range: positive(1e6), Default: setting.Number(0.15),
		Doc: "The connectivity to steer to.",
	}

	spreadKey = &setting.Key{
		Name: "maximize.spread", Type: setting.Float, Range: between(1, 1e6), Default: setting.Number(1),
		Doc: "Each run starts at radio.power times a random factor between 1/spread and spread, uniform in its logarithm.",
	}

	probeIterationsKey = &setting.Key{
		Name: "maximize.probe_iterations", Type: setting.Int, Symbol: "Iterations per probe", Range: between(1, 1e9), Default: setting.Number(1000),
		Doc: "The estimator's steps in each probe.",
	}
	warmStartKey = &setting.Key{
		Name: "maximize.warm_start", Type: setting.Bool, Symbol: "Warm start", Default: setting.Flag(true),
		Doc: "A probe starts from the vector that the last one on its side ended with. The paper starts at random.",
	}
	sharedDrawsKey = &setting.Key{
		Name: "maximize.shared_draws", Type: setting.Bool, Symbol: "Shared draws", Default: setting.Flag(true),
		Doc: "Both probes use the same random numbers, which only a simulation can. The paper's are independent.",
	}

	probeKeys = []*setting.Key{probeIterationsKey, warmStartKey, sharedDrawsKey}
)

func powerLimits(v setting.Values) power.Limits {
	limits := power.Limits{Min: powerOf(v) / 100, Max: powerOf(v) * 100}
	if v.Has(minPowerKey) {
		limits.Min = v.Float(minPowerKey)
	}
	if v.Has(maxPowerKey) {
		limits.Max = v.Float(maxPowerKey)
	}
	return limits
}

// validateRadios checks an experiment in which the runs set the power.
func validateRadios(s Settings) []setting.Problem {
	v := s.Values
	switch {
	case v.Has(FileKey):
		return problem(FileKey, "a file of links does not say what another power would do; give network.positions or network.nodes")
	case v.Has(TraceKey):
		return problem(TraceKey, "a recording of links does not say what another power would do; give positions, as in mobility.file")
	case !hasGeometry(v):
		return problem(familyKey, `this family has no positions, so a power means nothing; use "geometric"`)
	}
	switch limits := powerLimits(v); {
	case limits.Min > powerOf(v):
		return problem(minPowerKey, "it is above the start of %g mW; lower it, or raise radio.power", powerOf(v))
	case limits.Max < powerOf(v) || limits.Max == limits.Min:
		return problem(maxPowerKey, "it must be above radio.min_power, and at least the start of %g mW; raise it", powerOf(v))
	}
	for _, phase := range s.Phases {
		for _, k := range []*setting.Key{powerKey, radiusKey} {
			if phase.Values.Get(k) != v.Get(k) {
				return problem(k, "in this kind the runs set the power, so a phase cannot; change links.p, the positions or radio.threshold instead")
			}
		}
	}
	return nil
}

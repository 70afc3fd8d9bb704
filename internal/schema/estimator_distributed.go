package schema

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/schema/metric"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/spi"
)

var (
	delta1Key = &setting.Key{
		Name: "estimator.delta1", Type: setting.Float, Symbol: `$\delta_1$`, Range: between(1e-14, 10), Default: setting.Number(0.1),
		Doc: "The relative change at which the consensus on the mean ends.",
	}
	delta2Key = &setting.Key{
		Name: "estimator.delta2", Type: setting.Float, Symbol: `$\delta_2$`, Range: between(1e-14, 10), Default: setting.Number(0.01),
		Doc: "The relative change at which the consensus on the quotient and the norm ends.",
	}
	delta3Key = &setting.Key{
		Name: "estimator.delta3", Type: setting.Float, Symbol: `$\delta_3$`, Range: between(0, 10),
		Doc: "The relative change of the estimate at which a run stops; 0 never stops (estimate only).",
	}
	plateauGuardKey = &setting.Key{
		Name: "estimator.plateau_guard", Type: setting.Bool, Symbol: "Guard",
		Doc: "With estimator.delta3, stop only once the nodes' mean degrees allow z to be λ₂, so never on the early plateau at λ_N. " +
			"The paper has no guard. A complete graph never passes it (estimate only).",
	}
	consensusStepKey = &setting.Key{
		Name: "estimator.consensus_step", Type: setting.Float, Symbol: `$\varepsilon_c$`, Range: positive(1e6),
		Unset: "1/(largest degree + 1) at the start, or half that if the power changes",
		Doc:   "The step of a consensus round, which the paper does not give.",
	}
	maxRoundsKey = &setting.Key{
		Name: "estimator.max_rounds", Type: setting.Int, Range: between(1, 1e6), Default: setting.Number(1000),
		Doc: "The cap on the rounds of one consensus run.",
	}

	distributedKeys = slices.Concat(stepKeys, []*setting.Key{delta1Key, delta2Key, consensusStepKey, maxRoundsKey})
)

var distributedEstimator = &Estimator{
	Declaration: Declaration{
		Name: "distributed", Doc: "The paper's Table 2: two consensus runs in every step.", Keys: distributedKeys, Validate: NeedTwoWay,
		Advise: adviseDistributed,
	},
	EstimateKeys: []*setting.Key{delta3Key, plateauGuardKey},
	Resolve:      resolveDistributed, Cost: 80,
}

func resolveDistributed(s Settings) Method {
	v := s.Values
	given := spi.Distributed{
		Centralized: centralized(v), Delta1: v.Float(delta1Key), Delta2: v.Float(delta2Key), Delta3: v.Float(delta3Key),
		ConsensusStep: v.Float(consensusStepKey), MaxRounds: v.Int(maxRoundsKey), PlateauGuard: v.Bool(plateauGuardKey),
	}
	share := 1.0
	if !estimating(v) { // more power brings more neighbours
		share = 0.5
	}
	on := func(network scenario.Outline) spi.Distributed {
		m := given
		m.ConsensusStep = cmp.Or(m.ConsensusStep, share/(network.MaxDegree+1))
		return m
	}
	return Method{
		Build:   func(network scenario.Outline) (spi.Method, error) { return on(network), nil },
		Metrics: slices.Concat(TrafficMetrics, []*metric.Metric{metric.Capped}, stopMetrics(given.Delta3)),
		Warn:    func(t Theory) []string { return warnConsensus(on(t.Outline), t) },
		Steps:   &given.Centralized, Forgets: true,
	}
}

func warnConsensus(m spi.Distributed, t Theory) []string {
	warnings, step := append(warnSteps(m.Centralized, t), warnBlindToSplits(t)...), m.ConsensusStep
	if m.PlateauGuard && m.Delta3 == 0 {
		warnings = append(warnings, "estimator.plateau_guard has no stop rule to guard; set estimator.delta3, or remove it")
	}
	if m.Delta3 > 0 && !m.PlateauGuard && m.Epsilon.Initial >= t.StepLimit() {
		warnings = append(warnings, "the first steps drive z to λ_N, where estimator.delta3 can stop a run; set estimator.plateau_guard = true")
	}
	if limit := 2 / t.LambdaN; step >= limit {
		return append(warnings, fmt.Sprintf("consensus diverges with the step %.3g; set estimator.consensus_step below 2/λ_N = %.3g", step, limit))
	}
	if rate := step * t.Lambda2; rate > 0 && rate <= m.Delta1 {
		return append(warnings, fmt.Sprintf("the consensus step %.3g is too small for estimator.delta1 = %g, so the estimate can settle on a wrong value; "+
			`set delta1 below consensus_step·λ₂ = %.3g, raise estimator.consensus_step, or use method = "epochs"`, step, m.Delta1, rate))
	}
	return warnings
}

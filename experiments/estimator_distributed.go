package experiments

import (
	"fmt"
	"slices"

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

var distributedEstimator = &estimator{
	part: part{
		name: "distributed", doc: "The paper's Table 2: two consensus runs in every step.",
		keys: append(slices.Clone(distributedKeys), delta3Key), narrow: whenEstimating(distributedKeys, delta3Key), validate: needTwoWay,
	},
	build: func(v setting.Values, n *network) spi.Method {
		return spi.Distributed{
			Centralized: centralized(v),
			Delta1:      v.Float(delta1Key), Delta2: v.Float(delta2Key), Delta3: whileEstimating(v, delta3Key),
			ConsensusStep: consensusStep(v, n), MaxRounds: v.Int(maxRoundsKey),
		}
	},
	metrics: func(v setting.Values) []*Metric {
		return append([]*Metric{roundsMetric, scalarsMetric, cappedMetric}, stopMetrics(v.Float(delta3Key))...)
	},
	warn: warnConsensus, stepped: true, cost: 80,
}

func consensusStep(v setting.Values, n *network) float64 {
	if v.Has(consensusStepKey) {
		return v.Float(consensusStepKey)
	}
	degrees := make([]float64, n.graph.Nodes()) // with all links on
	for _, link := range n.graph.Links() {
		degrees[link.I] += max(link.Weight, 1)
		degrees[link.J] += max(link.Weight, 1)
	}
	if !estimating(v) {
		return 0.5 / (slices.Max(degrees) + 1)
	}
	return 1 / (slices.Max(degrees) + 1)
}

func warnConsensus(v setting.Values, t theory) []string {
	warnings, step := append(warnSteps(v, t), warnBlindToSplits(v)...), consensusStep(v, t.first)
	if limit := 2 / t.lambdaN; step >= limit {
		return append(warnings, fmt.Sprintf("consensus diverges with the step %.3g; set estimator.consensus_step below 2/λ_N = %.3g", step, limit))
	}
	if rate := step * t.lambda2; rate > 0 && rate <= v.Float(delta1Key) {
		return append(warnings, fmt.Sprintf("the consensus step %.3g is too small for estimator.delta1 = %g, so the estimate can settle on a wrong value; "+
			`set delta1 below consensus_step·λ₂ = %.3g, raise estimator.consensus_step, or use method = "epochs"`, step, v.Float(delta1Key), rate))
	}
	return warnings
}

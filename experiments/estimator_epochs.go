package experiments

import (
	"fmt"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/spi"
)

var epochsEstimator = &estimator{
	part: part{
		name: "epochs", doc: "Distributed, with one consensus per epoch and no settings.",
		validate: needTwoWay,
	},
	build:   func(setting.Values, *network) spi.Method { return spi.Epochs{} },
	metrics: func(setting.Values) []*Metric { return []*Metric{roundsMetric, scalarsMetric} },
	warn:    warnEpochs, cost: 6,
}

// epochsToSettle, in units of λ_N/λ₂ steps, is about when the estimate has come
// down to a quarter above λ₂, on paths and on random deployments alike.
const epochsToSettle = 8

func warnEpochs(v setting.Values, t theory) []string {
	warnings := append(warnNoTracking(v, t), warnBlindToSplits(v)...)
	if needed := epochsToSettle * t.lambdaN / t.lambda2; estimating(v) && t.lambda2 > 0 && float64(t.steps) < needed {
		warnings = append(warnings, fmt.Sprintf("the epochs stay too short for their consensus to cross this network, so the estimate will be too high; "+
			"take well over %.2g iterations", needed))
	}
	return warnings
}

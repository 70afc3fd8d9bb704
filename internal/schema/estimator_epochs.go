package schema

import (
	"fmt"

	"github.com/fiedler/fiedler/pkg/spi"
)

var epochsEstimator = &Estimator{
	Declaration: Declaration{
		Name: "epochs", Doc: "Distributed, with one consensus per epoch and no settings.",
		Validate: NeedTwoWay, Advise: adviseEpochs,
	},
	Resolve: func(Settings) Method {
		return Method{Build: Always(spi.Epochs{}), Metrics: TrafficMetrics, Warn: warnEpochs}
	},
	Cost: 6,
}

// epochsToSettle, in units of λ_N/λ₂ steps, is about when the estimate has come
// down to a quarter above λ₂, on paths and on random deployments alike.
const epochsToSettle = 8

func warnEpochs(t Theory) []string {
	warnings := append(warnNoTracking(t), warnBlindToSplits(t)...)
	if needed := epochsToSettle * t.LambdaN / t.Lambda2; t.Estimating && t.Lambda2 > 0 && float64(t.Steps) < needed {
		warnings = append(warnings, fmt.Sprintf("the epochs stay too short for their consensus to cross this network, so the estimate will be too high; "+
			"take well over %.2g iterations", needed))
	}
	return warnings
}

func adviseEpochs(s Settings, _ Trouble) Advice {
	if s.Changes() {
		return Advice{}
	}
	return advice("its epochs are still too short for this network", set(s.scale(iterationsKey, 10)), s.useCounted())
}

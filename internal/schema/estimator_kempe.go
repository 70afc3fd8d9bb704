package schema

import (
	"fmt"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/baseline"
)

var (
	productStepKey = &setting.Key{
		Name: "estimator.product_step", Type: setting.Float, Symbol: `$\varepsilon$`, Range: positive(1e6),
		Unset: "about 1/λ_N of the possible links", Doc: "The ε of the matrix I − ε·L[k] that is iterated.",
	}
	productsKey = &setting.Key{
		Name: "estimator.products", Type: setting.Int, Symbol: "Products", Range: between(1, 1e9),
		Unset: "about two time constants of the possible links",
		Doc:   "The products between two orthonormalizations. Kempe and McSherry have 1, which costs far more.",
	}
	pushSumKey = &setting.Key{
		Name: "estimator.push_sum_rounds", Type: setting.Int, Symbol: "Push-sum rounds", Range: between(1, 1e9),
		Unset: "about twelve time constants of the possible links", Doc: "The rounds in which the nodes get the Gram matrix.",
	}
)

var kempeEstimator = &Estimator{
	Declaration: Declaration{
		Name: "kempe", Doc: "Distributed: the orthogonal iteration of Kempe and McSherry (2004). An iteration is one round.",
		Keys: []*setting.Key{productStepKey, productsKey, pushSumKey}, Validate: NeedTwoWay, Advise: adviseFixedLinks,
	},
	Resolve: func(s Settings) Method {
		v := s.Values
		m := baseline.Kempe{Epsilon: v.Float(productStepKey), Products: v.Int(productsKey), Rounds: v.Int(pushSumKey)}
		return Method{Build: Always(m), Metrics: TrafficMetrics, Forgets: true, Warn: func(t Theory) []string { return warnKempe(m, t) }}
	},
	Cost: nodeCost,
}

func warnKempe(m baseline.Kempe, t Theory) []string {
	warnings := warnBlindToSplits(t)
	if m.Epsilon >= t.StepLimit() {
		warnings = append(warnings, fmt.Sprintf("the iteration finds λ_N, not λ₂; set estimator.product_step below 2/(λ₂ + λ_N) = %.3g", t.StepLimit()))
	}
	if m.Products+m.Rounds > t.Steps {
		warnings = append(warnings, "the estimator's steps end before its first cycle does, so it has no estimate; "+
			"take more steps, or lower estimator.products and estimator.push_sum_rounds")
	}
	return warnings
}

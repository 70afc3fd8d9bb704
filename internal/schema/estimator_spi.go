package schema

import (
	"fmt"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/spi"
)

var (
	epsilon0Key = &setting.Key{
		Name: "estimator.epsilon0", Type: setting.Float, Symbol: `$\varepsilon_0$`, Range: positive(1e6), Default: setting.Number(0.4),
		Doc: "The vector's first step: ε[k] = ε₀/(k+1)^γ.",
	}
	gammaKey = &setting.Key{
		Name: "estimator.gamma", Type: setting.Float, Symbol: `$\gamma$`, Range: between(0, 2), Default: setting.Number(0.51),
		Doc: "How fast the vector's step falls. Above 0.5 and up to 1 converges; 0 keeps it constant, for tracking.",
	}
	alpha0Key = &setting.Key{
		Name: "estimator.alpha0", Type: setting.Float, Symbol: `$\alpha_0$`, Range: positive(1e6), Default: setting.Number(1.5),
		Doc: "The estimate's first step: α[k] = α₀/(k+1)^β.",
	}
	betaKey = &setting.Key{
		Name: "estimator.beta", Type: setting.Float, Symbol: `$\beta$`, Range: between(0, 2), Default: setting.Number(0.51),
		Doc: "How fast the estimate's step falls; as for gamma.",
	}
	epsilonBarKey = &setting.Key{
		Name: "estimator.epsilon_bar", Type: setting.Float, Symbol: `$\bar{\varepsilon}$`, Range: between(1e-12, 1e6), Default: setting.Number(0.1),
		Doc: "The ε̄ of the matrix in the Rayleigh quotient; condition (5) asks for less than 2/λ_N(L̄).",
	}
	orderKey = &setting.Key{
		Name: "estimator.order", Type: setting.Int, Symbol: "Order", Range: between(2, 50), Default: setting.Number(2),
		Doc: "Go on to this eigenvalue by deflation (estimate only). λ₂, λ₃, … share the iterations equally.",
	}

	stepKeys = []*setting.Key{epsilon0Key, gammaKey, alpha0Key, betaKey, epsilonBarKey}
)

var centralizedEstimator = &Estimator{
	Declaration:  Declaration{Name: "spi", Doc: "The paper's Table 1.", Keys: stepKeys, Validate: validateOrder, Advise: adviseSteps},
	EstimateKeys: []*setting.Key{orderKey},
	Resolve: func(s Settings) Method {
		steps, order := centralized(s.Values), s.Values.Int(orderKey)
		m := Method{Build: Always(steps), Steps: &steps, Order: order, Forgets: true}
		m.Warn = func(t Theory) []string { return warnSteps(steps, t) }
		if order > 2 {
			m.Build = Always(spi.Deflated{Centralized: steps, Order: order, StageIterations: s.iterations() / (order - 1)})
		}
		return m
	},
	Cost: 1,
}

func centralized(v setting.Values) spi.Centralized {
	return spi.Centralized{
		Epsilon:    spi.Schedule{Initial: v.Float(epsilon0Key), Exponent: v.Float(gammaKey)},
		Alpha:      spi.Schedule{Initial: v.Float(alpha0Key), Exponent: v.Float(betaKey)},
		EpsilonBar: v.Float(epsilonBarKey),
	}
}

func validateOrder(s Settings) []setting.Problem {
	order, nodes := s.method().Order, s.timeline()[0].nodes()
	switch {
	case order == 2:
	case nodes > 0 && order > nodes:
		return problem(orderKey, "the network has only %d eigenvalues; lower it", nodes)
	case s.iterations() < order-1:
		return problem(orderKey, "there are fewer iterations than eigenvalues to estimate; raise iterations")
	case s.Changes():
		return problem(orderKey, "deflation needs a network that stays the same; remove it, or the phases")
	}
	return nil
}

func warnSteps(m spi.Centralized, t Theory) (warnings []string) {
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	if limit := 2 / t.LambdaN; m.EpsilonBar >= limit {
		warn("estimator.epsilon_bar = %g breaks condition (5); set it below 2/λ_N = %.3g", m.EpsilonBar, limit)
	}
	limit := t.StepLimit()
	switch last := m.Epsilon.At(t.Steps - 1); {
	case last < limit:
	case m.Epsilon.Exponent == 0:
		warn("the constant step %g makes the iteration find λ_N, not λ₂; set estimator.epsilon0 below 2/(λ₂ + λ_N) = %.3g", last, limit)
	default:
		warn("the step is still %.3g at the end, above 2/(λ₂ + λ_N) = %.3g, so the iteration finds λ_N; lower estimator.epsilon0", last, limit)
	}
	if last := m.Alpha.At(t.Steps - 1); last >= 2 {
		warn("the estimate's step is %.3g at the end, and from 2 on (11) is unstable; lower estimator.alpha0", last)
	}
	for i, k := range []*setting.Key{gammaKey, betaKey} {
		if exponent := [...]float64{m.Epsilon.Exponent, m.Alpha.Exponent}[i]; (exponent <= 0.5 || exponent > 1) && exponent != 0 { // 0 is a tracking step
			warn("%s = %g breaks condition (%d), so the estimate need not converge; choose it above 0.5 and at most 1", k.Name, exponent, 14+i)
		}
	}
	// The mode of λ₃ adds about gap·bound² to the quotient. Beyond a million steps
	// the sum would take longer than the warning is worth.
	if gap := t.Lambda3 - t.Lambda2; t.Lambda2 > 0 && !t.Warm && t.Steps <= 1e6 {
		if bound := spi.RateBound(gap, m.Epsilon, []int{t.Steps})[0]; gap*bound*bound > t.Lambda2/4 {
			warn("the steps add up to too little for the gap λ₃ − λ₂ = %.3g: the bound (18) ends at %.2g, so the estimate will be too high; "+
				"take more iterations, or lower estimator.gamma", gap, bound)
		}
	}
	return warnings
}

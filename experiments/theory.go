package experiments

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/internal/setting"
)

// theory is what the warnings know. No estimator sees it.
type theory struct {
	network, first            *network // in hand, and at the start, for which the estimator is built
	lambda2, lambda3, lambdaN float64  // of L̄; lambdaN is an upper bound where L̄ is not symmetric
	steps                     int      // that the estimator takes
	warm                      bool     // its vector has converged before those steps
	tracking                  bool     // the network has phases
}

// checkTheory warns about an estimator that takes that many steps on n.
func (e *Experiment) checkTheory(ctx context.Context, n *network, steps int, warm bool) (theory, error) {
	pairs, err := n.eigenpairs(ctx, 2)
	if err != nil {
		return theory{}, err
	}
	t := theory{
		network: n, first: e.networks[0], lambda2: pairs[0].Value, lambda3: pairs[len(pairs)-1].Value,
		lambdaN: slices.Max(n.mac().Reception(n.graph)) * n.graph.LambdaMax(),
		steps:   steps, warm: warm, tracking: len(e.networks) > 1,
	}
	e.warn(estimators.chosen(n.values).warn(n.values, t)...)
	return t, nil
}

// stepLimit returns the ε above which the iteration finds λ_N in place of λ₂.
func (t theory) stepLimit() float64 { return 2 / (t.lambda2 + t.lambdaN) }

// disconnection returns a warning if L̄ is disconnected.
func (n *network) disconnection() []string {
	const cause = "the expected graph is disconnected, so λ₂(L̄) = 0 and Theorem 1 does not apply; "
	switch {
	case n.p(n.power) == 0:
		return []string{cause + "raise links.p"}
	case len(n.graph.Components()) == 1:
		return nil
	case n.deployment == nil:
		return []string{cause + "see its components with `runexp analyze`, and keep one"}
	}
	power, err := n.deployment.ConnectingPower()
	if err != nil {
		return []string{cause + "raise radio.power"}
	}
	return []string{fmt.Sprintf(cause+"raise radio.power above %.4g mW (network.radius above %.4g m)", power, n.radio.Radius(power))}
}

// warnNoTracking is for the estimators without step sizes.
func warnNoTracking(v setting.Values, t theory) []string {
	if estimating(v) && t.tracking {
		return []string{`this estimator averages over the whole run, so it lags behind the phases; to track them, use method = "spi" with gamma = 0 and beta = 0`}
	}
	return nil
}

// warnBlindToSplits is for the estimators that run consensus.
func warnBlindToSplits(v setting.Values) []string {
	if estimating(v) {
		return nil
	}
	return []string{`on a split network a distributed estimator reads the λ₂ of the parts and not 0, so the power can stay too low; ` +
		`watch the metric exact, or use estimator.method = "averaged"`}
}

package experiments

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/spi"
)

var estimators = choice[*estimator]{key: &setting.Key{
	Name: "estimator.method", Type: setting.Choice, Symbol: "Method", Doc: "The estimator.",
}}

// estimator is a method of package spi.
type estimator struct {
	part
	// build may look at the network's possible links, but not at L̄.
	build func(v setting.Values, n *network) spi.Method
	// metrics returns what the method adds to the kind estimate. It may be nil.
	metrics func(v setting.Values) []*Metric
	// warn says how the settings break the theory. It may be nil.
	warn    func(v setting.Values, t theory) []string
	stepped bool    // it has the step sizes ε[k] and α[k]
	cost    float64 // of a step, where Table 1 is 1
}

// theory is what the warnings know. No estimator sees it.
type theory struct {
	network                   *network
	lambda2, lambda3, lambdaN float64 // of L̄; lambdaN is an upper bound where L̄ is not symmetric
	steps                     int     // that the estimator takes
	warm                      bool    // its vector has converged before those steps
	tracking                  bool    // the network has phases
}

// checkTheory warns about an estimator that takes that many steps on n.
func (e *Experiment) checkTheory(ctx context.Context, n *network, steps int, warm bool) error {
	pairs, err := n.eigenpairs(ctx, 2)
	if err != nil {
		return err
	}
	t := theory{
		network: n, lambda2: pairs[0].Value, lambda3: pairs[len(pairs)-1].Value,
		lambdaN: slices.Max(n.mac().Reception(n.graph)) * n.graph.LambdaMax(),
		steps:   steps, warm: warm, tracking: len(e.networks) > 1,
	}
	if warn := estimators.chosen(n.values).warn; warn != nil {
		e.warn(warn(n.values, t)...)
	}
	return nil
}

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

// needTwoWay is the validation of the methods that run consensus.
func needTwoWay(s Settings) []setting.Problem {
	if !linkModels.chosen(s.Values).oneWay(s.Values) {
		return nil
	}
	return problem(estimators.key, "consensus finds the average only if every link fails in both directions at once, "+
		`and these links fail one way; use "spi" or "averaged", or two-way failures`)
}

func stopMetrics(rule float64) []*Metric {
	if rule == 0 {
		return nil
	}
	return []*Metric{stopMetric, unfinishedMetric}
}

// whenEstimating adds keys that make sense only in the kind estimate, such as a
// stop rule.
func whenEstimating(always []*setting.Key, extra ...*setting.Key) func(setting.Values) []*setting.Key {
	return func(v setting.Values) []*setting.Key {
		if !estimating(v) {
			return always
		}
		return slices.Concat(always, extra)
	}
}

func estimating(v setting.Values) bool { return kinds.chosen(v).name == "estimate" }

// whileEstimating returns the value of such a key, or its default in other kinds.
func whileEstimating(v setting.Values, k *setting.Key) float64 {
	if !estimating(v) {
		return k.Default.Number
	}
	return v.Float(k)
}

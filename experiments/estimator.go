package experiments

import (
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
	// warn says how the settings break the theory.
	warn    func(v setting.Values, t theory) []string
	stepped bool    // it has the step sizes ε[k] and α[k]
	cost    float64 // of a step, where Table 1 is 1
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

package schema

import (
	"maps"
	"slices"

	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/schema/metric"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/spi"
)

var estimators = choice[*Estimator]{key: &setting.Key{
	Name: "estimator.method", Type: setting.Choice, Symbol: "Method", Doc: "The estimator.",
}}

// Estimator is a part that estimates λ₂.
type Estimator struct {
	Declaration
	// EstimateKeys apply only in the kind estimate, as a stop rule does. In other
	// kinds Resolve finds them at their defaults.
	EstimateKeys []*setting.Key
	// Resolve must be cheap, and must bear settings that are not valid.
	Resolve func(s Settings) Method
	Cost    float64 // of a step, where Table 1 is 1
	// ResultCost is the nanoseconds for each node and link that reading a run's result takes.
	ResultCost float64
	LinkBytes  float64 // that a batch needs for each link, beyond those of Table 1
	// Foreign marks a user's code. It may hold what no checkpoint can see, such as a
	// program or a global variable.
	Foreign bool
}

// Method is an estimator with its settings.
type Method struct {
	Build   func(network scenario.Outline) (spi.Method, error)
	Metrics []*metric.Metric        // what it adds to the kind estimate
	Warn    func(t Theory) []string // how the settings break the theory; may be nil

	Steps      *spi.Centralized // its step sizes, if it has the paper's
	Order      int              // the last eigenvalue that it estimates; 0 stands for 2
	SlowResult bool             // reading a result costs many steps
	Surveys    bool             // it estimates λ₂ for every lower power too
	Forgets    bool             // it can follow a change without a restart
	Tracks     bool             // it is set to follow a change, at a price in accuracy
	Silent     bool             // it passes no number over the links, so noise cannot reach it
	Memoryless bool             // its interval takes the steps to be independent

	Part string // set by the schema: how a config chooses it
}

// Theory is what the warnings know of a network. No estimator sees it.
type Theory struct {
	Lambda2, Lambda3, LambdaN float64          // of L̄; LambdaN is an upper bound where L̄ is not symmetric
	Outline                   scenario.Outline // of the network at the start, for which the estimator is built
	Steps                     int              // that the estimator takes
	Warm                      bool             // its vector has converged before those steps
	Tracking                  bool             // the network changes under the estimator
	Estimating                bool             // the kind is estimate
	Symmetric                 bool             // L̄ is
}

// StepLimit returns the ε above which the iteration finds λ_N in place of λ₂.
func (t Theory) StepLimit() float64 { return 2 / (t.Lambda2 + t.LambdaN) }

func (e *Estimator) allKeys() []*setting.Key { return slices.Concat(e.Keys, e.EstimateKeys) }

func (e *Estimator) applicable(v setting.Values) []*setting.Key {
	if estimating(v) {
		return slices.Concat(e.Declaration.applicable(v), e.EstimateKeys)
	}
	return e.Declaration.applicable(v)
}

func estimating(v setting.Values) bool { return kinds.chosen(v).id == Estimate }

// method resolves the estimator that s chooses.
func (s Settings) method() Method {
	e := estimators.chosen(s.Values)
	if !estimating(s.Values) && slices.ContainsFunc(e.EstimateKeys, s.Values.Has) {
		s.Values = maps.Clone(s.Values)
		for _, k := range e.EstimateKeys {
			delete(s.Values, k.Name)
		}
	}
	m := e.Resolve(s)
	m.Tracks = m.Tracks || m.Steps != nil && m.Steps.Epsilon.Exponent == 0
	m.Order, m.Part = max(m.Order, 2), estimators.label(s.Values)
	return m
}

// Always is the Build of a method that is the same on every network.
func Always(m spi.Method) func(scenario.Outline) (spi.Method, error) {
	return func(scenario.Outline) (spi.Method, error) { return m, nil }
}

// NeedTwoWay is the validation of the methods that run consensus.
func NeedTwoWay(s Settings) []setting.Problem {
	if !linksOf(s.Values).OneWay {
		return nil
	}
	return problem(estimators.key, "consensus finds the average only if every link fails in both directions at once, "+
		`and these links fail one way; use "counted" or "spi", or two-way failures`)
}

// intervalMetrics are those of a method that states its own error.
var intervalMetrics = []*metric.Metric{metric.Coverage, metric.Stated, metric.StandardError}

// TrafficMetrics are those of a distributed method.
var TrafficMetrics = []*metric.Metric{metric.Rounds, metric.Scalars}

func stopMetrics(rule float64) []*metric.Metric {
	if rule == 0 {
		return nil
	}
	return []*metric.Metric{metric.Stop, metric.Unfinished}
}

// warnNoTracking is for the estimators without step sizes.
func warnNoTracking(t Theory) []string {
	if t.Estimating && t.Tracking {
		return []string{`this estimator averages over the whole run, so it lags behind a network that changes; to follow it, use estimator.method = "counted" with estimator.memory`}
	}
	return nil
}

// warnBlindToSplits is for the estimators that run consensus.
func warnBlindToSplits(t Theory) []string {
	if t.Estimating {
		return nil
	}
	return []string{`on a split network a distributed estimator reads the λ₂ of the parts and not 0, so the power can stay too low; ` +
		`use estimator.method = "counted"`}
}

package experiments

import (
	"context"

	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/schema"
)

// checkTheory warns about an estimator that takes that many steps on n.
func (e *Experiment) checkTheory(ctx context.Context, n *scenario.Network, steps int, warm bool) (schema.Theory, error) {
	pairs, err := n.Eigenpairs(ctx, 2)
	if err != nil {
		return schema.Theory{}, err
	}
	t := schema.Theory{
		Lambda2: pairs[0].Value, Lambda3: pairs[len(pairs)-1].Value, LambdaN: n.LambdaMax(), Outline: e.first().Outline(),
		Steps: steps, Warm: warm, Tracking: e.point.Outdates, Estimating: e.point.Kind == schema.Estimate, Symmetric: n.Links.Uniform,
	}
	if warn := e.point.Method.Warn; warn != nil {
		e.warn(warn(t)...)
	}
	return t, nil
}

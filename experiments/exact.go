package experiments

import (
	"context"

	"github.com/fiedler/fiedler/internal/schema/metric"
)

// prepareExact gives no warning for a disconnected network: here that is an answer.
func prepareExact(ctx context.Context, e *Experiment) (runner, error) {
	n := e.first()
	pairs, err := n.Eigenpairs(ctx, 2)
	if err != nil {
		return nil, err
	}
	components, success := len(n.Graph.Components()), n.Success()
	return func(_ context.Context, _ uint64, out *sheet) error {
		out.putAll(metric.ExactOnce, pairs[0].Value)
		out.putAll(metric.Lambda3, pairs[len(pairs)-1].Value)
		out.putAll(metric.Links, float64(len(n.Graph.Links())))
		out.putAll(metric.Components, float64(components))
		out.putAll(metric.Connected, indicator(components == 1))
		out.putAll(metric.Success, success)
		return nil
	}, nil
}

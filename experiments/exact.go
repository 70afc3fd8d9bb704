package experiments

import "context"

var exactKind = &kind{
	part: part{name: "exact", doc: "Solves for λ₂(L̄); nothing is drawn at random but the positions."},
	metrics: func(s Settings) []*Metric {
		metrics := []*Metric{exactOnceMetric, linksMetric, componentsMetric, connectedMetric, successMetric}
		if s.timeline()[0].nodes() > 2 {
			metrics = append(metrics, lambda3Metric)
		}
		return metrics
	},
	prepare: prepareExact,
}

// prepareExact gives no warning for a disconnected network: here that is an answer.
func prepareExact(ctx context.Context, e *Experiment) (runner, error) {
	n := e.networks[0]
	pairs, err := n.eigenpairs(ctx, 2)
	if err != nil {
		return nil, err
	}
	components, success := len(n.graph.Components()), n.p(n.power)
	if !n.model.uniform {
		success = mean(n.mac().Reception(n.graph))
	}
	return func(_ context.Context, _ uint64, out *sheet) error {
		out.putAll(exactOnceMetric, pairs[0].Value)
		out.putAll(lambda3Metric, pairs[len(pairs)-1].Value)
		out.putAll(linksMetric, float64(len(n.graph.Links())))
		out.putAll(componentsMetric, float64(components))
		out.putAll(connectedMetric, indicator(components == 1))
		out.putAll(successMetric, success)
		return nil
	}, nil
}

func mean(values []float64) float64 {
	var sum float64
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

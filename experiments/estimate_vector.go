package experiments

import (
	"context"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/schema/metric"
	"github.com/fiedler/fiedler/pkg/spi"
)

// vectorRecord records the metrics of the estimated vector. Each batch has a copy.
type vectorRecord struct {
	node       int // -1 for none
	decay      bool
	rateBounds []float64 // by sample; nil without step sizes
	fiedler    []float64 // at the start
	tangents   vec       // at the start
	x          []float64
}

func prepareVectorRecord(ctx context.Context, e *Experiment) (vectorRecord, error) {
	r := vectorRecord{node: e.point.Node, decay: e.point.Decay}
	pairs, err := e.first().Eigenpairs(ctx, 2)
	if err != nil || r.node < 0 && !r.decay {
		return r, err
	}
	r.fiedler = pairs[0].Vector
	gap := pairs[len(pairs)-1].Value - pairs[0].Value
	if len(pairs) > 1 && gap <= 1e-6*pairs[0].Value {
		e.warn("λ₂ is repeated, so the Fiedler vector is not unique and the runs need not tend to the exact one; compare the estimate of λ₂ instead")
	}
	if slices.Contains(e.point.Layout.Metrics, metric.RateBound) {
		r.rateBounds = spi.RateBound(gap, e.point.Method.Steps.Epsilon, e.point.Layout.Iterations)
	}
	return r, nil
}

func (r vectorRecord) begin(sim *simulation) *vectorRecord {
	if r.decay {
		_, r.tangents = r.measure(sim, r.fiedler)
	}
	return &r
}

// rightAngle stands for its infinite tangent, which would read as a diverged run.
const rightAngle = 1e16

// measure returns each lane's component at the node, and the tangent of its angle to u.
func (r *vectorRecord) measure(sim *simulation, u []float64) (components, tangents vec) {
	for lane := range Lanes {
		r.x = sim.AppendVector(r.x[:0], lane)
		var along, across float64
		for i, x := range r.x {
			along += float64(x * u[i])
		}
		for i, x := range r.x { // 1 − along² would lose small angles
			rest := x - float64(along*u[i])
			across += float64(rest * rest)
		}
		tangents[lane] = math.Sqrt(across) / math.Abs(along)
		if along == 0 {
			tangents[lane] = rightAngle
		}
		if r.node >= 0 {
			components[lane] = r.x[r.node] * math.Copysign(1, along)
		}
	}
	return components, tangents
}

func (r *vectorRecord) record(out *sheet, sim *simulation, u []float64) {
	if r.node < 0 && !r.decay {
		return
	}
	components, decay := r.measure(sim, u)
	for lane := range decay {
		decay[lane] /= r.tangents[lane]
	}
	out.put(metric.Decay, &decay)
	if r.node >= 0 {
		out.put(metric.Component, &components)
		out.putAll(metric.ExactComponent, u[r.node])
	}
	if r.rateBounds != nil {
		out.putAll(metric.RateBound, r.rateBounds[out.sample])
	}
}

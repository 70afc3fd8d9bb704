package experiments

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/spi"
)

var (
	nodeKey = &setting.Key{
		Name: "record.node", Type: setting.Text, Symbol: "Node", Unset: "none",
		Doc: "Record the Fiedler vector at the node of this name. Sweep it for several nodes of the same runs.",
	}
	decayKey = &setting.Key{
		Name: "record.decay", Type: setting.Bool,
		Doc: "Record how fast the vector turns to the Fiedler vector, and the bound (18).",
	}
)

func vectorMetrics(v setting.Values) (metrics []*Metric) {
	if v.Has(nodeKey) {
		metrics = append(metrics, componentMetric, exactComponentMetric)
	}
	if v.Bool(decayKey) {
		metrics = append(metrics, decayMetric)
		if estimators.chosen(v).stepped {
			metrics = append(metrics, rateBoundMetric)
		}
	}
	return metrics
}

// nodeIndex returns the index of record.node, or -1.
func (s Settings) nodeIndex() int {
	name := s.Values.Text(nodeKey)
	if s.Data != nil {
		return slices.Index(s.Data.Names, name)
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= s.Values.Int(nodesKey) {
		return number - 1
	}
	return -1
}

func validateVector(s Settings) []setting.Problem {
	v := s.Values
	switch {
	case v.Has(nodeKey) && s.timeline()[0].nodes() > 0 && s.nodeIndex() < 0:
		example := "1"
		if s.Data != nil {
			example = s.Data.Names[0]
		}
		return problem(nodeKey, "the network has no node %q; give a node's name, such as %q", v.Text(nodeKey), example)
	case v.Bool(decayKey) && (len(s.Phases) > 0 || order(v) > 2):
		return problem(decayKey, "the decay is towards one fixed vector; remove it, or the phases and estimator.order")
	case v.Bool(decayKey) && s.timeline()[0].nodes() == 2:
		return problem(decayKey, "two nodes have no λ₃, and so no mode that decays; remove it")
	}
	return nil
}

// vectorRecord records the metrics of the estimated vector. Each batch has a copy.
type vectorRecord struct {
	node       int // -1 for none
	decay      bool
	rateBounds []float64 // by sample; nil without step sizes
	tangents   vec       // at the start
	x          []float64
}

func prepareVectorRecord(ctx context.Context, e *Experiment) (vectorRecord, error) {
	v := e.settings.Values
	r := vectorRecord{node: -1, decay: v.Bool(decayKey)}
	if v.Has(nodeKey) {
		r.node = e.settings.nodeIndex()
	}
	pairs, err := e.networks[0].eigenpairs(ctx, 2)
	if err != nil || r.node < 0 && !r.decay {
		return r, err
	}
	gap := pairs[len(pairs)-1].Value - pairs[0].Value
	if len(pairs) > 1 && gap <= 1e-6*pairs[0].Value {
		e.warn("λ₂ is repeated, so the Fiedler vector is not unique and the runs need not tend to the exact one; compare the estimate of λ₂ instead")
	}
	if slices.Contains(e.layout.Metrics, rateBoundMetric) {
		r.rateBounds = spi.RateBound(gap, centralized(v).Epsilon, e.layout.Iterations)
	}
	return r, nil
}

func (r vectorRecord) begin(batch *spi.Batch, u []float64) *vectorRecord {
	if r.decay {
		_, r.tangents = r.measure(batch, u)
	}
	return &r
}

// rightAngle stands for its infinite tangent, which would read as a diverged run.
const rightAngle = 1e16

// measure returns each lane's component at the node, and the tangent of its angle to u.
func (r *vectorRecord) measure(batch *spi.Batch, u []float64) (components, tangents vec) {
	for lane := range Lanes {
		r.x = batch.AppendVector(r.x[:0], lane)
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

func (r *vectorRecord) record(out *sheet, batch *spi.Batch, u []float64) {
	if r.node < 0 && !r.decay {
		return
	}
	components, decay := r.measure(batch, u)
	for lane := range decay {
		decay[lane] /= r.tangents[lane]
	}
	out.put(decayMetric, &decay)
	if r.node >= 0 {
		out.put(componentMetric, &components)
		out.putAll(exactComponentMetric, u[r.node])
	}
	if r.rateBounds != nil {
		out.putAll(rateBoundMetric, r.rateBounds[out.sample])
	}
}

package experiments

import (
	"context"
	"math"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

var estimateKind = &kind{
	part: part{
		name: "estimate", doc: "Runs an estimator on drawn links, and compares it with the exact value.",
		keys: []*setting.Key{nodeKey, decayKey}, validate: validateVector,
	},
	iterations: iterationsKey,
	cost:       func(setting.Values) float64 { return 1 },
	metrics:    estimateMetrics,
	prepare:    prepareEstimate,
}

func estimateMetrics(s Settings) []*Metric {
	v, model := s.Values, linkModels.chosen(s.Values)
	metrics := []*Metric{estimateMetric, exactMetric, mseMetric}
	if model.uniform && !model.oneWay(v) && order(v) == 2 {
		metrics = append(metrics, cramerRaoMetric)
	}
	if own := estimators.chosen(v).metrics; own != nil {
		metrics = append(metrics, own(v)...)
	}
	if len(s.Phases) > 0 {
		metrics = append(metrics, settlingMetric, jitterMetric)
	}
	return append(metrics, vectorMetrics(v)...)
}

// estimation is a prepared experiment of the kind estimate.
type estimation struct {
	*Experiment
	method  spi.Method
	answers []answer // for each network
	stage   int      // steps on each eigenvalue
	vectors vectorRecord
}

// answer is what the estimates on one network are compared with.
type answer struct {
	pairs    []graph.Eigenpair // from λ₂ to the last one estimated
	variance float64           // of the Fiedler vector's quotient in one draw
}

func prepareEstimate(ctx context.Context, e *Experiment) (runner, error) {
	v := e.settings.Values
	est := &estimation{Experiment: e, method: estimators.chosen(v).build(v, e.networks[0]), stage: stageIterations(v)}
	for _, n := range e.networks {
		pairs, err := n.eigenpairs(ctx, max(2, order(v)-1))
		if err != nil {
			return nil, err
		}
		est.answers = append(est.answers, answer{pairs: pairs[:order(v)-1], variance: n.quotientVariance(pairs[0].Vector)})
		e.warn(n.disconnection()...)
		if _, err := e.checkTheory(ctx, n, est.stage, false); err != nil {
			return nil, err
		}
	}
	var err error
	est.vectors, err = prepareVectorRecord(ctx, e)
	return est.run, err
}

// quotientVariance returns Σ w²·p(1 − p)·(uᵢ − uⱼ)⁴ over the links. Divided by the
// number of draws, it is the Cramér–Rao bound for λ₂.
func (n *network) quotientVariance(u []float64) (sum float64) {
	scale := n.p(n.power)
	for _, link := range n.graph.Links() {
		p, difference := float64(scale*min(link.Weight, 1)), u[link.I]-u[link.J]
		term := max(link.Weight, 1) * difference * difference
		sum += float64(p * (1 - p) * term * term)
	}
	return sum
}

func (e *estimation) run(ctx context.Context, seed uint64, out *sheet) error {
	links, err := mac.NewStream(e.networks[0].graph, e.networks[0].mac(), seed)
	if err != nil {
		return err
	}
	batch, err := spi.NewBatch(e.method, links, seed)
	if err != nil {
		return err
	}
	vectors := e.vectors.begin(batch, e.answers[0].pairs[0].Vector)
	tracker, pace, phase := e.newTracker(), e.pacer(ctx), 0
	for k, last := 1, e.settings.iterations(); k <= last; k++ {
		if err := pace.err(); err != nil {
			return err
		}
		if next := e.phaseAt(k-1, phase); next != phase {
			phase = next
			if err := links.Switch(e.networks[phase].graph, e.networks[phase].mac()); err != nil {
				return err
			}
		}
		batch.Step()
		if tracker != nil {
			tracker.observe(k, phase, batch)
		}
		if out.due(k) {
			pairs := e.answers[phase].pairs
			pair := pairs[min((k-1)/e.stage, len(pairs)-1)]
			e.record(out, batch, pair.Value, phase)
			vectors.record(out, batch, pair.Vector)
			out.advance()
		}
	}
	recordEnd(out, batch)
	if tracker != nil {
		tracker.record(out)
	}
	return nil
}

func (e *estimation) record(out *sheet, batch *spi.Batch, exact float64, phase int) {
	var z, squaredError, bound, covered, stdErr, rounds, scalars vec
	intervals := out.wants(coverageMetric)
	for lane := range Lanes {
		r := batch.Result(lane)
		miss := r.Estimate - exact
		z[lane], squaredError[lane] = r.Estimate, float64(miss*miss)+float64(r.Spread*r.Spread)
		bound[lane] = e.answers[phase].variance / float64(max(1, r.Iterations-e.networks[phase].start))
		rounds[lane], scalars[lane] = float64(r.Rounds), float64(r.Scalars)
		if intervals {
			low, high := r.Interval()
			slack := float64(solverAccuracy * math.Abs(exact))
			covered[lane], stdErr[lane] = indicator(low-slack <= exact && exact <= high+slack), r.StdErr
		}
	}
	out.put(estimateMetric, &z)
	out.putAll(exactMetric, exact)
	out.put(mseMetric, &squaredError)
	out.put(cramerRaoMetric, &bound)
	out.put(coverageMetric, &covered)
	out.put(standardErrorMetric, &stdErr)
	out.put(roundsMetric, &rounds)
	out.put(scalarsMetric, &scalars)
}

// solverAccuracy is the relative error of an exact value.
const solverAccuracy = 1e-9

func recordEnd(out *sheet, batch *spi.Batch) {
	var capped, steps, unfinished vec
	for lane := range Lanes {
		r := batch.Result(lane)
		capped[lane], steps[lane], unfinished[lane] = float64(r.Capped), float64(r.Iterations), indicator(!r.Stopped)
	}
	out.put(cappedMetric, &capped)
	out.put(stopMetric, &steps)
	out.put(unfinishedMetric, &unfinished)
}

package experiments

import (
	"context"
	"math"

	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/schema/metric"
	"github.com/fiedler/fiedler/pkg/spi"
)

// estimation is a prepared experiment of the kind estimate.
type estimation struct {
	*Experiment
	method  spi.Method
	stage   int // steps on each eigenvalue
	vectors vectorRecord
}

func prepareEstimate(ctx context.Context, e *Experiment) (runner, error) {
	method, err := e.point.Method.Build(e.first().Outline())
	if err != nil {
		return nil, err
	}
	est := &estimation{Experiment: e, method: method, stage: e.point.Iterations / (e.point.Method.Order - 1)}
	for _, n := range e.scenario.Phases {
		for _, warning := range n.Disconnection() {
			if e.point.Drifts && n.Positions != nil {
				warning = "where the nodes start, " + warning
			}
			e.warn(warning)
		}
		if _, err := e.checkTheory(ctx, n, est.stage, false); err != nil {
			return nil, err
		}
	}
	e.warn(e.point.Warnings...)
	est.vectors, err = prepareVectorRecord(ctx, e)
	return est.run, err
}

// begin returns a batch at its checkpoint if it has one that serves, and else at the start.
func (e *estimation) begin(ctx context.Context, seed uint64, out *sheet) (p *progress, err error) {
	if keeper := out.keeper; keeper != nil && keeper.Last != nil {
		p, keeper.Refusal = e.resume(ctx, seed, out, keeper.Last)
		if keeper.Last = nil; keeper.Refusal == nil {
			return p, nil
		}
	}
	p = &progress{clock: e.scenario.Clock(), out: *out}
	if p.tracker, err = e.newTracker(ctx); err != nil {
		return nil, err
	}
	if p.sim, err = e.simulate(ctx, e.first(), e.method, seed, 1); err != nil {
		return nil, err
	}
	return p, nil
}

func (e *estimation) run(ctx context.Context, seed uint64, out *sheet) (err error) {
	p, err := e.begin(ctx, seed, out)
	if err != nil {
		return err
	}
	defer p.sim.close(&err)
	if p.steps == 0 {
		p.vectors = e.vectors.begin(p.sim)
	}
	clock, sim, vectors, tracker, out := p.clock, p.sim, p.vectors, p.tracker, &p.out
	for k := p.steps + 1; k <= e.point.Iterations; k++ {
		err := clock.Tick()
		if err == nil && !clock.Still() {
			err = sim.follow(clock)
		}
		if err == nil {
			err = sim.step()
		}
		if err != nil {
			return err
		}
		if tracker != nil && (!e.point.Method.SlowResult || out.due(k)) {
			tracker.observe(k, clock.Network().Phase, sim.estimates())
		}
		if out.due(k) {
			if err := e.record(ctx, out, k, clock, sim, vectors); err != nil {
				return err
			}
		}
		if p.steps = k; out.keeper != nil && out.keeper.Due.Load() && sim.Err() == nil {
			out.keeper.Keep(p.save)
		}
	}
	recordEnd(out, sim)
	if tracker != nil {
		tracker.record(out)
	}
	return nil
}

func (e *estimation) record(ctx context.Context, out *sheet, k int, clock *scenario.Clock, sim *simulation, vectors *vectorRecord) error {
	n, err := clock.Reference()
	if err != nil {
		return err
	}
	sought := e.point.Method.Order - 1
	truth, err := n.Truth(ctx, sought)
	if err != nil {
		return err
	}
	pair := truth.Pairs[min((k-1)/e.stage, sought-1)]
	var z, squaredError, relativeError, bound, covered, stated, stdErr, rounds, scalars vec
	for lane := range Lanes {
		r := sim.result(lane)
		miss := r.Estimate - pair.Value
		z[lane], squaredError[lane] = r.Estimate, float64(miss*miss)+float64(r.Spread*r.Spread)
		relativeError[lane] = relative(r.Estimate, pair.Value)
		bound[lane] = truth.CramerRao(r.Iterations - n.Start)
		rounds[lane], scalars[lane] = float64(r.Rounds), float64(r.Scalars)

		low, high := r.Interval()
		slack := float64(scenario.Accuracy * math.Abs(pair.Value))
		covered[lane] = indicator(low-slack <= pair.Value && pair.Value <= high+slack)
		if !math.IsInf(r.StdErr, 1) {
			stated[lane], stdErr[lane] = 1, r.StdErr
		}
	}
	out.put(metric.Estimate, &z)
	out.putAll(metric.Exact, pair.Value)
	out.put(metric.MSE, &squaredError)
	out.put(metric.RelativeError, &relativeError)
	out.put(metric.CramerRao, &bound)
	out.put(metric.Coverage, &covered)
	out.put(metric.Stated, &stated)
	out.put(metric.StandardError, &stdErr)
	out.put(metric.Rounds, &rounds)
	out.put(metric.Scalars, &scalars)
	vectors.record(out, sim, pair.Vector)
	out.advance()
	return sim.Err()
}

// relative returns |z − exact|/exact. Only 0 is right for a split network.
func relative(z, exact float64) float64 {
	if exact == 0 {
		return indicator(z != 0)
	}
	return min(math.Abs(z-exact)/exact, divergence)
}

func recordEnd(out *sheet, sim *simulation) {
	var capped, steps, unfinished vec
	for lane := range Lanes {
		r := sim.result(lane)
		capped[lane], steps[lane], unfinished[lane] = float64(r.Capped), float64(r.Iterations), indicator(!r.Stopped)
	}
	out.put(metric.Capped, &capped)
	out.put(metric.Stop, &steps)
	out.put(metric.Unfinished, &unfinished)
}

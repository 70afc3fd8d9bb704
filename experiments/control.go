package experiments

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/power"
	"github.com/fiedler/fiedler/pkg/spi"
)

var targetKey = &setting.Key{
	Name: "control.target", Type: setting.Float, Symbol: `$\lambda^*$`, Range: positive(1e6), Default: setting.Number(0.15),
	Doc: "The connectivity to steer to.",
}

var controlKeys = []*setting.Key{minPowerKey, maxPowerKey, targetKey}

var controlKind = &kind{
	part: part{
		name: "control", doc: "Steers the power until the estimate meets a target.",
		keys:   append(slices.Clone(controlKeys), controllers.key),
		narrow: func(v setting.Values) []*setting.Key { return slices.Concat(controlKeys, controllers.keys(v)) },
		validate: func(s Settings) []setting.Problem {
			return append(validateRadios(s), controllers.chosen(s.Values).problems(s)...)
		},
	},
	iterations: withDefault(iterationsKey, 5000),
	cost:       func(setting.Values) float64 { return 3 },
	metrics: func(Settings) []*Metric {
		return []*Metric{estimateMetric, exactMetric, targetMetric, powerMetric, disconnectedMetric, onTargetMetric}
	},
	prepare: prepareControl,
}

// control is a prepared experiment of the kind control.
type control struct {
	*Experiment
	plan          controlPlan
	first, method spi.Method // in the warm-up, and after it
	target        float64
	connecting    []float64 // the least power that connects each network
}

func prepareControl(ctx context.Context, e *Experiment) (runner, error) {
	v, start := e.settings.Values, e.networks[0]
	c := &control{Experiment: e, plan: controllers.chosen(v).plan(v), target: v.Float(targetKey)}
	build := estimators.chosen(v).build
	c.first, c.method = build(c.plan.firstValues, start), build(v, start)
	for _, n := range e.networks {
		connecting, err := n.deployment.ConnectingPower()
		if err != nil {
			return nil, err
		}
		if err := c.checkTarget(ctx, n, connecting); err != nil {
			return nil, err
		}
		c.connecting = append(c.connecting, connecting)
	}
	e.warn(start.disconnection()...)
	e.warn(c.plan.warnings...)
	steps := e.settings.iterations()
	if c.plan.window > 1 {
		steps = c.plan.window
	}
	t, err := e.checkTheory(ctx, start, steps, c.plan.warmup > 0)
	if step := v.Float(warmupEpsilonKey); err == nil && hasWarmupSteps(v) && step >= t.stepLimit() {
		e.warn(fmt.Sprintf("the warm-up's constant step %g makes it find λ_N, not λ₂, and the power then drops; "+
			"set control.warmup_epsilon below 2/(λ₂ + λ_N) = %.3g", step, t.stepLimit()))
	}
	return c.run, err
}

// checkTarget warns if no power within the limits brings λ₂(L̄) near the target.
func (c *control) checkTarget(ctx context.Context, n *network, connecting float64) error {
	low, high := powerLimits(c.settings.Values)
	if connecting > high {
		c.warn(fmt.Sprintf("no power within the limits connects the network; raise radio.max_power above %.4g mW", connecting))
		return nil
	}
	enough := (1 - nearTarget) * c.target
	most, err := n.reach(ctx, enough, low, high)
	if err == nil && most < enough {
		c.warn(fmt.Sprintf("λ₂(L̄) is at most %.4g within the limits, so the power will run to radio.max_power; lower control.target", most))
	}
	return err
}

// loop is the controllers of one batch, and the powers that they have set.
type loop struct {
	controllers     [Lanes]power.Controller
	trial, transmit vec
	disconnected    vec // steps
}

func (l *loop) update(z vec) {
	for lane, c := range l.controllers {
		c.Update(z[lane])
		l.trial[lane], l.transmit[lane] = c.Trial(), c.Power()
	}
}

func (l *loop) countDisconnected(connecting float64) {
	for lane, power := range &l.transmit {
		l.disconnected[lane] += indicator(power < connecting)
	}
}

func (c *control) newLoop() (*loop, error) {
	start := c.networks[0].power
	l := &loop{trial: kernel.Splat(start), transmit: kernel.Splat(start)}
	for lane := range Lanes {
		var err error
		if l.controllers[lane], err = c.plan.start(start); err != nil {
			return nil, err
		}
	}
	return l, nil
}

func (c *control) run(ctx context.Context, seed uint64, out *sheet) error {
	l, err := c.newLoop()
	if err != nil {
		return err
	}
	r, err := newRadios(c.networks[0], c.first, seed, 1.3)
	if err != nil {
		return err
	}
	pace, phase, window := c.pacer(ctx), 0, c.plan.window
	for k, last := 1, c.settings.iterations(); k <= last; k++ {
		phase = c.phaseAt(k-1, phase)
		n := c.networks[phase]
		if (k-1)%window == 0 || n != r.network {
			if err := r.tune(n, &l.trial, &l.transmit); err != nil {
				return err
			}
		}
		r.Step()
		if k%window == 0 {
			l.update(r.estimates())
		}
		l.countDisconnected(c.connecting[phase])
		if out.due(k) {
			err = c.record(ctx, out, k, n, l, r.estimates())
		}
		if err == nil && c.plan.restartsAfter(k) {
			err = r.Restart(c.method)
		}
		if err = cmp.Or(err, pace.err()); err != nil {
			return err
		}
	}
	return c.recordEnd(ctx, out, c.networks[phase], l)
}

func (c *control) record(ctx context.Context, out *sheet, k int, n *network, l *loop, z vec) error {
	exact, err := n.lambda2s(ctx, &l.transmit)
	share := l.disconnected
	for lane := range share {
		share[lane] /= float64(k)
	}
	out.put(estimateMetric, &z)
	out.put(exactMetric, &exact)
	out.putAll(targetMetric, c.target)
	out.put(powerMetric, &l.transmit)
	out.put(disconnectedMetric, &share)
	out.advance()
	return err
}

func (c *control) recordEnd(ctx context.Context, out *sheet, n *network, l *loop) error {
	var hits vec
	for lane, power := range &l.transmit {
		hit, err := n.onTarget(ctx, power, c.target)
		if err != nil {
			return err
		}
		hits[lane] = indicator(hit)
	}
	out.put(onTargetMetric, &hits)
	return nil
}

package experiments

import (
	"context"
	"fmt"

	"github.com/fiedler/fiedler/internal/fault"
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/schema/metric"
	"github.com/fiedler/fiedler/pkg/power"
	"github.com/fiedler/fiedler/pkg/spi"
)

// control is a prepared experiment of the kind control.
type control struct {
	*Experiment
	warming, method spi.Method // in the warm-up, and after it
}

func prepareControl(ctx context.Context, e *Experiment) (_ runner, err error) {
	c, plan, start := &control{Experiment: e}, e.point.Steering, e.first()
	if c.method, err = e.point.Method.Build(start.Outline()); err != nil {
		return nil, err
	}
	if c.warming = c.method; plan.Warming != nil {
		if c.warming, err = plan.Warming.Build(start.Outline()); err != nil {
			return nil, err
		}
	}
	for _, n := range e.scenario.Phases {
		if err := c.checkTarget(ctx, n); err != nil {
			return nil, err
		}
	}
	e.warn(plan.Warnings...)
	steps := e.point.Iterations
	if plan.Window > 1 {
		steps = plan.Window
	}
	t, err := e.checkTheory(ctx, start, steps, plan.Warmup > 0)
	if err == nil && plan.Warming != nil && plan.Warming.Steps.Epsilon.Initial >= t.StepLimit() {
		e.warn(fmt.Sprintf("the warm-up's constant step %g makes it find λ_N, not λ₂, and the power then drops; "+
			"set control.warmup_epsilon below 2/(λ₂ + λ_N) = %.3g", plan.Warming.Steps.Epsilon.Initial, t.StepLimit()))
	}
	return c.run, err
}

// checkTarget warns if no power within the limits brings λ₂(L̄) near the target.
func (c *control) checkTarget(ctx context.Context, n *scenario.Network) error {
	limits := c.point.Limits
	connecting, err := n.ConnectingPower()
	if err != nil {
		return err
	}
	if connecting > limits.Max {
		c.warn(fmt.Sprintf("no power within the limits connects the network; raise radio.max_power above %.4g mW", connecting))
		return nil
	}
	if c.point.Steering.Hops && connecting > limits.Min {
		if err := c.checkFirstStair(ctx, n, connecting); err != nil {
			return err
		}
	}
	enough := (1 - scenario.NearTarget) * c.point.Target
	most, err := n.Reach(ctx, enough, limits.Min, limits.Max)
	if err == nil && most < enough {
		c.warn(fmt.Sprintf("λ₂(L̄) is at most %.4g within the limits, so the power will run to radio.max_power; lower control.target", most))
	}
	return err
}

// checkFirstStair warns if the target lies between 0 and the least λ₂(L̄) of a connected network.
func (c *control) checkFirstStair(ctx context.Context, n *scenario.Network, connecting float64) error {
	powers := kernel.Splat(connecting)
	least, err := n.Lambda2s(ctx, &powers, &powers)
	if err == nil && least[0] > c.point.Target {
		c.warn(fmt.Sprintf("λ₂(L̄) jumps from 0 to %.3g, which is above the target, so the controller will hop between the two and split the network; "+
			"set radio.min_power = %.6g, or raise control.target", least[0], connecting*(1+1e-5))) // never rounded down
	}
	return err
}

func (c *control) run(ctx context.Context, seed uint64, out *sheet) (err error) {
	l, err := c.newLoop()
	if err != nil {
		return err
	}
	sim, err := c.simulate(ctx, c.first(), c.warming, seed, 1.3)
	if err != nil {
		return err
	}
	defer sim.close(&err)
	clock := c.scenario.Clock()
	for k := 1; k <= c.point.Iterations; k++ {
		err := clock.Tick()
		if err == nil {
			err = c.step(k, clock, sim, l)
		}
		if err == nil && out.due(k) {
			err = c.record(ctx, out, k, clock, sim, l)
		}
		if plan := &c.point.Steering; err == nil && (k == plan.Warmup || plan.Window > 1 && k%plan.Window == 0) {
			err = sim.restart(c.method)
		}
		if err != nil {
			return err
		}
	}
	return c.recordEnd(ctx, out, clock, l)
}

// step takes step k, and lets the controllers act if their window ends with it.
func (c *control) step(k int, clock *scenario.Clock, sim *simulation, l *loop) error {
	window := c.point.Steering.Window
	l.heard, l.sent = l.trial, l.transmit
	err := sim.steer(clock, &l.heard, &l.sent, window > 1 && k%window == 0)
	if err == nil {
		err = sim.step()
	}
	if err != nil {
		return err
	}
	if k%window == 0 {
		l.update(sim)
	}
	connecting, err := sim.links.ConnectingPower(&l.transmit)
	for lane, power := range &l.transmit {
		l.disconnected[lane] += indicator(power < connecting)
	}
	return err
}

// loop is the controllers of one batch, and the powers that they have set.
type loop struct {
	part            string
	controllers     [Lanes]power.Controller
	trial, transmit vec
	heard, sent     vec // those two while the present estimates were made
	disconnected    vec // steps
}

func (c *control) newLoop() (l *loop, err error) {
	plan, start := c.point.Steering, c.first().Power
	defer fault.Blame(plan.Part)
	l = &loop{part: plan.Part, trial: kernel.Splat(start), transmit: kernel.Splat(start)}
	for lane := range Lanes {
		if l.controllers[lane], err = plan.Start(start); err != nil {
			return nil, err
		}
	}
	return l, nil
}

// update gives each controller its estimate, or where it can use them, and the
// estimator has them, the estimates for all lower powers.
func (l *loop) update(sim *simulation) {
	z, linkPowers := sim.estimates(), sim.links.LinkPowers()
	defer fault.Blame(l.part)
	for lane, c := range l.controllers {
		if surveyor, ok := c.(power.Surveyor); ok && linkPowers != nil && sim.Leading(lane) != nil {
			surveyor.Survey(linkPowers, sim.Leading(lane))
		} else {
			c.Update(z[lane])
		}
		l.trial[lane], l.transmit[lane] = c.Trial(), c.Power()
	}
}

func (c *control) record(ctx context.Context, out *sheet, k int, clock *scenario.Clock, sim *simulation, l *loop) error {
	n, err := clock.Reference()
	if err != nil {
		return err
	}
	exact, err := n.Lambda2s(ctx, &l.transmit, &l.transmit)
	measured := exact
	if err == nil && c.point.Steering.Window > 1 {
		measured, err = n.Lambda2s(ctx, &l.heard, &l.sent)
	}
	z := sim.estimates()
	var share, relativeError vec
	for lane := range Lanes {
		share[lane], relativeError[lane] = l.disconnected[lane]/float64(k), relative(z[lane], measured[lane])
	}
	out.put(metric.Estimate, &z)
	out.put(metric.Exact, &exact)
	out.put(metric.RelativeError, &relativeError)
	out.putAll(metric.Target, c.point.Target)
	out.put(metric.Power, &l.transmit)
	out.put(metric.Disconnected, &share)
	out.advance()
	return err
}

func (c *control) recordEnd(ctx context.Context, out *sheet, clock *scenario.Clock, l *loop) error {
	n, err := clock.Reference()
	if err != nil {
		return err
	}
	var hits vec
	for lane, power := range &l.transmit {
		hit, err := n.OnTarget(ctx, power, c.point.Target)
		if err != nil {
			return err
		}
		hits[lane] = indicator(hit)
	}
	out.put(metric.OnTarget, &hits)
	return nil
}

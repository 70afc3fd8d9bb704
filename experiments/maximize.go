package experiments

import (
	"context"
	"errors"
	"math"

	"github.com/fiedler/fiedler/internal/fault"
	"github.com/fiedler/fiedler/internal/fmath"
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/schema/metric"
	"github.com/fiedler/fiedler/pkg/kw"
	"github.com/fiedler/fiedler/pkg/spi"
)

// maximization is a prepared experiment of the kind maximize.
type maximization struct {
	*Experiment
	method spi.Method
}

func prepareMaximize(ctx context.Context, e *Experiment) (_ runner, err error) {
	m, start, probes := &maximization{Experiment: e}, e.first(), e.point.Probes
	if m.method, err = e.point.Method.Build(start.Outline()); err != nil {
		return nil, err
	}
	for _, n := range e.scenario.Phases {
		if _, err := m.peak(ctx, n); err != nil {
			return nil, err
		}
	}
	if !e.point.Search.LeavesSplits && start.Disconnection() != nil {
		e.warn(`the expected graph starts disconnected, where both probes read about 0; raise radio.power, or use maximize.method = "log"`)
	}
	if start.Success()*float64(probes.Iterations) < 1 {
		e.warn("at the start a link is on less than once in a probe, so both probes can read 0 and the search go astray; " +
			"lower radio.power, or raise maximize.probe_iterations")
	}
	_, err = e.checkTheory(ctx, start, probes.Iterations, probes.WarmStart)
	return m.run, err
}

func (m *maximization) peak(ctx context.Context, n *scenario.Network) (scenario.Peak, error) {
	best, err := n.Peak(ctx, m.point.Limits.Min, m.point.Limits.Max)
	if err == nil && best.Lambda2 == 0 {
		err = errors.New("λ₂(L̄) is 0 at every power within the limits, so there is no peak; raise radio.max_power or links.p")
	}
	return best, err
}

func (m *maximization) run(ctx context.Context, seed uint64, out *sheet) (err error) {
	s, err := m.startSearches(kernel.Derive(seed, 0))
	if err != nil {
		return err
	}
	p := &prober{maximization: m, seed: kernel.Derive(seed, 1)}
	defer p.close(&err)
	clock, n := m.scenario.Clock(), m.first()
	for t := 0; ; t++ {
		if out.due(t) {
			if err := m.record(ctx, out, n, s); err != nil {
				return err
			}
		}
		if t == m.point.Iterations {
			return nil
		}
		if err := clock.Tick(); err != nil {
			return err
		}
		if n, err = clock.Reference(); err != nil {
			return err
		}
		z, err := p.measure(ctx, t, n, &s.probes)
		if err != nil {
			return err
		}
		s.update(&z)
	}
}

// searches is the optimizers of one batch, and the powers that they have set.
type searches struct {
	part     string
	each     [Lanes]kw.Search
	power    vec
	probes   [2]vec
	diverged [Lanes]bool
}

func (m *maximization) startSearches(seed uint64) (s *searches, err error) {
	s = &searches{part: m.point.Search.Part}
	defer fault.Blame(s.part)
	for lane := range Lanes {
		exponent := float64(2*kernel.Uniform(kernel.Derive(seed, uint64(lane)))) - 1
		power := m.first().Power * fmath.Pow(m.point.Probes.Spread, exponent)
		if s.each[lane], err = m.point.Search.Start(min(max(power, m.point.Limits.Min), m.point.Limits.Max)); err != nil {
			return nil, err
		}
		s.read(lane)
	}
	return s, nil
}

func (s *searches) update(z *[2]vec) {
	defer fault.Blame(s.part)
	for lane, search := range s.each {
		search.Update(z[0][lane], z[1][lane])
		s.diverged[lane] = s.diverged[lane] || !(math.Abs(z[0][lane])+math.Abs(z[1][lane]) <= divergence)
		s.read(lane)
	}
}

func (s *searches) read(lane int) {
	s.power[lane] = s.each[lane].X()
	s.probes[0][lane], s.probes[1][lane] = s.each[lane].Probes()
}

func (m *maximization) record(ctx context.Context, out *sheet, n *scenario.Network, s *searches) error {
	best, err := m.peak(ctx, n)
	if err != nil {
		return err
	}
	exact, err := n.Lambda2s(ctx, &s.power, &s.power)
	share, powers := exact, s.power
	for lane := range share {
		share[lane] /= best.Lambda2
		if s.diverged[lane] {
			powers[lane] = math.NaN() // the search ignored the probe, but the run must be reported
		}
	}
	out.put(metric.Exact, &exact)
	out.putAll(metric.Maximum, best.Lambda2)
	out.put(metric.Share, &share)
	out.put(metric.Power, &powers)
	out.putAll(metric.BestPower, best.Power)
	out.advance()
	return err
}

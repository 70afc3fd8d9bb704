package experiments

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/fmath"
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/kw"
	"github.com/fiedler/fiedler/pkg/spi"
)

var spreadKey = &setting.Key{
	Name: "maximize.spread", Type: setting.Float, Range: between(1, 1e6), Default: setting.Number(1),
	Doc: "Each run starts at radio.power times a random factor between 1/spread and spread, uniform in its logarithm.",
}

var maximizeKeys = slices.Concat([]*setting.Key{minPowerKey, maxPowerKey}, probeKeys, []*setting.Key{spreadKey})

var maximizeKind = &kind{
	part: part{
		name: "maximize", doc: "Searches for the power that gives most connectivity under collisions. An iteration is one pair of probes.",
		keys:     append(slices.Clone(maximizeKeys), climbers.key),
		narrow:   func(v setting.Values) []*setting.Key { return slices.Concat(climbers.keys(v), maximizeKeys) },
		validate: validateMaximize,
	},
	iterations: withDefault(iterationsKey, 30),
	cost:       func(v setting.Values) float64 { return 4 * v.Float(probeIterationsKey) },
	fromZero:   true,
	metrics: func(Settings) []*Metric {
		return []*Metric{exactMetric, maximumMetric, shareMetric, powerMetric, bestPowerMetric}
	},
	prepare: prepareMaximize,
}

func validateMaximize(s Settings) []setting.Problem {
	problems := validateRadios(s)
	if !linkModels.chosen(s.Values).peaked {
		problems = append(problems, linkModels.key.Problem(
			`without collisions more power is always better, so there is no peak to find; use "collision" or "packet"`))
	}
	return problems
}

// maximization is a prepared experiment of the kind maximize.
type maximization struct {
	*Experiment
	method spi.Method
	bounds kw.Bounds
	peaks  []peak // for each network
}

func prepareMaximize(ctx context.Context, e *Experiment) (runner, error) {
	v, start := e.settings.Values, e.networks[0]
	m := &maximization{Experiment: e, method: estimators.chosen(v).build(v, start)}
	m.bounds.Min, m.bounds.Max = powerLimits(v)
	for _, n := range e.networks {
		best, err := n.peak(ctx, m.bounds.Min, m.bounds.Max)
		if err != nil {
			return nil, err
		}
		if best.lambda2 == 0 {
			return nil, errors.New("λ₂(L̄) is 0 at every power within the limits, so there is no peak; raise radio.max_power or links.p")
		}
		m.peaks = append(m.peaks, best)
	}
	if climbers.chosen(v).floor == nil && start.disconnection() != nil {
		e.warn(`the expected graph starts disconnected, where both probes read about 0; raise radio.power, or use maximize.method = "log"`)
	}
	if mean(start.mac().Reception(start.graph))*v.Float(probeIterationsKey) < 1 {
		e.warn("at the start a link is on less than once in a probe, so both probes can read 0 and the search go astray; " +
			"lower radio.power, or raise maximize.probe_iterations")
	}
	_, err := e.checkTheory(ctx, start, v.Int(probeIterationsKey), v.Bool(warmStartKey))
	return m.run, err
}

func (m *maximization) start(seed uint64) (searches [Lanes]kw.Search, err error) {
	v := m.settings.Values
	for lane := range searches {
		exponent := float64(2*kernel.Uniform(kernel.Derive(seed, uint64(lane)))) - 1
		power := m.networks[0].power * fmath.Pow(v.Float(spreadKey), exponent)
		if searches[lane], err = climbers.chosen(v).start(v, m.bounds, min(max(power, m.bounds.Min), m.bounds.Max)); err != nil {
			break
		}
	}
	return searches, err
}

func (m *maximization) run(ctx context.Context, seed uint64, out *sheet) error {
	searches, err := m.start(kernel.Derive(seed, 0))
	if err != nil {
		return err
	}
	p := m.newProber(ctx, kernel.Derive(seed, 1))
	var diverged [Lanes]bool
	for t, phase, last := 0, 0, m.settings.iterations(); ; t++ {
		if out.due(t) {
			if err := m.record(ctx, out, phase, &searches, &diverged); err != nil {
				return err
			}
		}
		if t == last {
			return nil
		}
		phase = m.phaseAt(t, phase)
		var powers [2]vec
		for lane, s := range searches {
			powers[0][lane], powers[1][lane] = s.Probes()
		}
		z, err := p.measure(t, m.networks[phase], &powers)
		if err != nil {
			return err
		}
		for lane, s := range searches {
			s.Update(z[0][lane], z[1][lane])
			diverged[lane] = diverged[lane] || !(math.Abs(z[0][lane])+math.Abs(z[1][lane]) <= divergence)
		}
	}
}

func (m *maximization) record(ctx context.Context, out *sheet, phase int, searches *[Lanes]kw.Search, diverged *[Lanes]bool) error {
	var powers vec
	for lane, s := range searches {
		powers[lane] = s.X()
	}
	exact, err := m.networks[phase].lambda2s(ctx, &powers)
	share := exact
	for lane := range share {
		share[lane] /= m.peaks[phase].lambda2
		if diverged[lane] {
			powers[lane] = math.NaN() // the search ignored the probe, but the run must be reported
		}
	}
	out.put(exactMetric, &exact)
	out.putAll(maximumMetric, m.peaks[phase].lambda2)
	out.put(shareMetric, &share)
	out.put(powerMetric, &powers)
	out.putAll(bestPowerMetric, m.peaks[phase].power)
	out.advance()
	return err
}

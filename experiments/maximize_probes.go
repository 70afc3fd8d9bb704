package experiments

import (
	"context"

	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/setting"
)

var (
	probeIterationsKey = &setting.Key{
		Name: "maximize.probe_iterations", Type: setting.Int, Symbol: "Iterations per probe", Range: between(1, 1e9), Default: setting.Number(1000),
		Doc: "The estimator's steps in each probe.",
	}
	warmStartKey = &setting.Key{
		Name: "maximize.warm_start", Type: setting.Bool, Symbol: "Warm start", Default: setting.Flag(true),
		Doc: "A probe starts from the vector that the last one on its side ended with. The paper starts at random.",
	}
	sharedDrawsKey = &setting.Key{
		Name: "maximize.shared_draws", Type: setting.Bool, Symbol: "Shared draws", Default: setting.Flag(true),
		Doc: "Both probes use the same random numbers, which only a simulation can. The paper's are independent.",
	}

	probeKeys = []*setting.Key{probeIterationsKey, warmStartKey, sharedDrawsKey}
)

// prober makes the measurements (27): estimator runs on drawn links, one at each
// of two powers.
type prober struct {
	*maximization
	seed    uint64
	pace    pacer
	sides   [2]*radios
	degrees []vec
}

func (m *maximization) newProber(ctx context.Context, seed uint64) *prober {
	return &prober{maximization: m, seed: seed, pace: m.pacer(ctx), degrees: make([]vec, m.networks[0].graph.Nodes())}
}

// measure returns the estimates for iteration t.
func (p *prober) measure(t int, n *network, powers *[2]vec) (z [2]vec, err error) {
	v := p.settings.Values
	for side := range p.sides {
		index := 2 * t
		if !v.Bool(sharedDrawsKey) {
			index += side
		}
		r, err := p.ready(side, n, kernel.Derive(p.seed, uint64(index)))
		if err != nil {
			return z, err
		}
		if err := r.tune(n, &powers[side], &powers[side]); err != nil {
			return z, err
		}
		for range v.Int(probeIterationsKey) {
			if err := p.pace.err(); err != nil {
				return z, err
			}
			r.Step()
		}
		z[side] = r.estimates()
		if floor := climbers.chosen(v).floor; floor != nil {
			p.applyFloor(&z[side], r, v.Float(floor))
		}
	}
	return z, nil
}

// ready returns a side's estimator at k = 0.
func (p *prober) ready(side int, n *network, seed uint64) (r *radios, err error) {
	if r = p.sides[side]; r != nil && p.settings.Values.Bool(warmStartKey) {
		r.stream.Reseed(seed)
		return r, r.Restart(p.method)
	}
	p.sides[side], err = newRadios(n, p.method, seed, 1)
	return p.sides[side], err
}

// applyFloor judges an estimate by the drawn degrees, since heavy collisions make
// λ₂ as small as a split does, but make the degrees small with it.
func (p *prober) applyFloor(z *vec, r *radios, floor float64) {
	(*drawn.Links)(r.stream.Next()).Degrees(p.degrees)
	for lane := range z {
		var sum float64
		for i := range p.degrees {
			sum += p.degrees[i][lane]
		}
		if z[lane] < floor*sum/float64(len(p.degrees)) {
			z[lane] = 0
		}
	}
}

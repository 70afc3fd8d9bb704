package experiments

import (
	"context"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/scenario"
)

// prober makes the measurements (27): estimator runs on drawn links, one at each
// of two powers.
type prober struct {
	*maximization
	seed    uint64
	sides   [2]*simulation
	degrees []vec
}

// measure returns the estimates for iteration t.
func (p *prober) measure(ctx context.Context, t int, n *scenario.Network, powers *[2]vec) (z [2]vec, err error) {
	for side := range p.sides {
		index := 2 * t
		if !p.point.Probes.SharedDraws {
			index += side
		}
		sim, err := p.ready(ctx, side, n, kernel.Derive(p.seed, uint64(index)))
		if err == nil {
			err = sim.tune(n, &powers[side], &powers[side])
		}
		for k := 0; k < p.point.Probes.Iterations && err == nil; k++ {
			err = sim.step()
		}
		if err != nil {
			return z, err
		}
		if z[side] = sim.estimates(); p.point.Search.LeavesSplits {
			p.applyFloor(&z[side], sim)
		}
	}
	return z, nil
}

// ready returns a side's estimator at k = 0.
func (p *prober) ready(ctx context.Context, side int, n *scenario.Network, seed uint64) (sim *simulation, err error) {
	if sim = p.sides[side]; sim != nil {
		if p.point.Probes.WarmStart {
			sim.links.Reseed(seed)
			sim.seed = seed
			return sim, sim.Restart(p.method)
		}
		p.sides[side] = nil
		if sim.close(&err); err != nil {
			return nil, err
		}
	}
	p.sides[side], err = p.simulate(ctx, n, p.method, seed, 1)
	return p.sides[side], err
}

// applyFloor judges an estimate by the drawn degrees, since heavy collisions make
// λ₂ as small as a split does, but make the degrees small with it.
func (p *prober) applyFloor(z *vec, sim *simulation) {
	draw := sim.links.Source().Next()
	if len(p.degrees) != draw.Nodes() {
		p.degrees = make([]vec, draw.Nodes())
	}
	draw.Degrees(p.degrees)
	for lane := range z {
		var sum float64
		for i := range p.degrees {
			sum += p.degrees[i][lane]
		}
		if z[lane] < p.point.Search.Floor*sum/float64(len(p.degrees)) {
			z[lane] = 0
		}
	}
}

func (p *prober) close(err *error) {
	for _, sim := range p.sides {
		if sim != nil {
			sim.close(err)
		}
	}
}

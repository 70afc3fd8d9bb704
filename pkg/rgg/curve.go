package rgg

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	// Within a relative range of powers this narrow, p·λ₂ is taken not to
	// rise and fall again.
	narrowRange = 1e-4
	// PowerFor under Rayleigh fading ends in a range this narrow.
	finalRange = 1e-10
)

// A curve is p·λ₂ under Rayleigh fading, where it has no stairs. Since λ₂ rises
// and p does not, it is at most p(a)·λ₂(b) between the powers a and b. As on a
// staircase, the Fiedler vector of a nearby power bounds λ₂(b) without a solve.
type curve struct {
	gauge
	solved  []solution
	weights []float64 // a buffer
}

type solution struct {
	power, lambda2 float64
	vector         []float64
}

func newCurve(ctx context.Context, g gauge) (*curve, error) {
	c := &curve{gauge: g}
	_, err := c.solve(ctx, g.d.connecting())
	return c, err
}

// solve returns λ₂ at a power.
func (c *curve) solve(ctx context.Context, power float64) (float64, error) {
	fiedler, err := c.d.solve(ctx, power)
	c.solved = append(c.solved, solution{power, fiedler.Value, fiedler.Vector})
	return fiedler.Value, err
}

// degreeBound is Fiedler's bound on λ₂, which needs no list of links.
func (c *curve) degreeBound(power float64) float64 {
	count, _ := slices.BinarySearch(c.remote, math.Nextafter(c.d.reach(power), math.Inf(1)))
	c.weights = slices.Grow(c.weights[:0], count)[:count]
	fillRayleigh(c.weights, c.remote[:count], power)
	degree := 0.0
	for _, w := range c.weights {
		degree += w
	}
	return c.perLink() * degree
}

// bound returns an upper bound on λ₂ at a power. It takes no more trouble than
// is needed to show that p·λ₂ is below level.
func (c *curve) bound(ctx context.Context, power, p, level float64) (float64, error) {
	bound := c.degreeBound(power)
	if err := ctx.Err(); err != nil || p*bound < level {
		return bound, err
	}
	nearest := slices.MinFunc(c.solved, func(a, b solution) int {
		return cmp.Compare(max(a.power/power, power/a.power), max(b.power/power, power/b.power))
	})
	if nearest.power == power {
		return nearest.lambda2, nil
	}
	if power > 2*nearest.power { // these links may never be needed, so they are not listed
		bands := c.d.bands(power, nearest.vector)
		c.weights = slices.Grow(c.weights[:0], bandCount)[:bandCount]
		for k := range c.weights {
			c.weights[k] = bands.power(k)
		}
		fillRayleigh(c.weights, c.weights, power)
		sum := 0.0
		for k, w := range c.weights {
			sum += float64(w * bands.sums[k])
		}
		return min(bound, sum), nil
	}
	list, err := c.d.covering(power)
	if err != nil {
		return 0, err
	}
	c.weights = c.d.weights(c.weights, list, power)
	sum := 0.0
	for k, l := range list.links[:len(c.weights)] {
		across := nearest.vector[l.I] - nearest.vector[l.J]
		sum += float64(c.weights[k] * across * across)
	}
	return min(bound, sum), nil
}

// first returns the least power with p·λ₂ ≥ level, or 0 if there is none.
func (c *curve) first(ctx context.Context, level float64) (float64, error) {
	for from := c.d.connecting() / rayleighCut / 2; from <= math.MaxFloat64; from = c.next(from) {
		p, err := c.probability(from)
		if err != nil || p*c.nodes() < level {
			return 0, err
		}
		if power, err := c.firstIn(ctx, from, c.next(from), level); err != nil || power > 0 {
			return power, err
		}
	}
	return 0, nil
}

func (c *curve) firstIn(ctx context.Context, from, to, level float64) (float64, error) {
	at := from
	if to <= from*(1+narrowRange) {
		at = to
	}
	p, err := c.probability(at)
	if err != nil {
		return 0, err
	}
	bound, err := c.bound(ctx, to, p, level)
	if err != nil || p*bound < level {
		return 0, err
	}
	middle := math.Sqrt(from) * math.Sqrt(to)
	if to <= from*(1+finalRange) || middle <= from || middle >= to {
		lambda2, err := c.solve(ctx, to)
		if err != nil || p*lambda2 < level {
			return 0, err
		}
		return to, nil
	}
	if power, err := c.firstIn(ctx, from, middle, level); err != nil || power > 0 {
		return power, err
	}
	return c.firstIn(ctx, middle, to, level)
}

// A span is a range of powers, without its lower end.
type span struct {
	from, to float64
	p        float64 // at from
	lambda2  float64 // a bound, at to
	solves   int     // that were known when the bound was taken
}

// best refines the span with the highest bound until none can beat the best value.
func (c *curve) best(ctx context.Context) (power, value float64, err error) {
	power = c.solved[0].power
	rest := span{from: power / rayleighCut / 2, to: math.Inf(1), lambda2: c.nodes()}
	if rest.p, err = c.probability(rest.from); err != nil {
		return 0, 0, err
	}
	for spans := []span{rest}; ; {
		s := &spans[0]
		for k, other := range spans {
			if other.p*other.lambda2 > s.p*s.lambda2 {
				s = &spans[k]
			}
		}
		level := value * (1 + bestTolerance)
		if s.p*s.lambda2 <= level {
			return power, value, nil
		}
		at, found, lower, err := c.refine(ctx, s, value)
		if err != nil {
			return 0, 0, err
		}
		if found > value {
			power, value = at, found
		}
		spans = append(spans, lower...)
	}
}

// refine tightens the bound of s, or solves at its upper end and returns that
// power with its value, or splits the lower part off.
func (c *curve) refine(ctx context.Context, s *span, best float64) (power, value float64, lower []span, err error) {
	middle := c.next(s.from)
	if !math.IsInf(s.to, 1) {
		if s.solves < len(c.solved) {
			bound, err := c.bound(ctx, s.to, s.p, best)
			s.lambda2, s.solves = min(s.lambda2, bound), len(c.solved)
			return 0, 0, nil, err
		}
		p, err := c.probability(s.to)
		if err != nil {
			return 0, 0, nil, err
		}
		// A solve waits until the bound owes little to the width of the span.
		if p*s.lambda2 > best*(1+bestTolerance/2) && (s.p <= 1.1*p || s.to <= s.from*(1+narrowRange)) {
			s.lambda2, err = c.solve(ctx, s.to)
			return s.to, p * s.lambda2, nil, err
		}
		middle = math.Sqrt(s.from) * math.Sqrt(s.to)
	}
	if !(s.from < middle && middle < s.to) {
		s.p = 0 // no other power lies in it
		return 0, 0, nil, nil
	}
	lower = []span{{from: s.from, to: middle, p: s.p, lambda2: s.lambda2}}
	s.from = middle
	s.p, err = c.probability(middle)
	return 0, 0, lower, err
}

package rgg

import (
	"context"
	"math"
	"slices"
)

// A stretch is a range of powers past the horizon, without its lower end. Its
// links are not stored: far from the best power they would be most of the memory.
type stretch struct {
	from, to float64
	bound    float64 // on p·λ₂
	solves   int     // that were known when the bound was taken
}

// beyond returns a bound on p·λ₂ past the horizon.
func (s *staircase) beyond() (bound float64) {
	for _, far := range s.far {
		bound = max(bound, far.bound)
	}
	return bound
}

// extend works on the first stretch whose bound reaches level. It lists more
// stairs only once the newest vector has failed to lower that bound.
func (s *staircase) extend(ctx context.Context, level float64) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	k := slices.IndexFunc(s.far, func(far stretch) bool { return far.bound >= level })
	switch far := &s.far[k]; {
	case k == len(s.far)-1:
		far.to = s.next(far.from)
		return s.addRest(far.to)
	case far.solves < len(s.vectors):
		return s.survey(far)
	}
	horizon := s.far[0].to
	s.far = s.far[1:]
	return s.listTo(horizon)
}

// addRest adds the stretch of all higher powers, with Fiedler's bound.
func (s *staircase) addRest(from float64) error {
	rest := stretch{from: from, to: math.Inf(1)}
	first, _ := slices.BinarySearch(s.remote, from)
	for k := max(first-1, 0); k < len(s.remote); k++ {
		p, err := s.probability(max(s.remote[k], from))
		if err != nil {
			return err
		}
		if rest.bound = max(rest.bound, p*s.perLink()*float64(k+1)); p*s.nodes() < rest.bound {
			break
		}
	}
	s.far = append(s.far, rest)
	return nil
}

// survey bounds a stretch by the newest vector.
func (s *staircase) survey(far *stretch) error {
	b := s.d.bands(far.to, s.vectors[len(s.vectors)-1])
	for k := 1; k < len(b.sums); k++ {
		b.sums[k] += b.sums[k-1]
	}
	bound := 0.0
	for k, power := len(b.sums)-1, math.Inf(1); k >= 0 && power > far.from; k-- {
		if k > 0 && b.sums[k] == b.sums[k-1] {
			continue // the band below has the same sum, and no lower p
		}
		power = b.power(k)
		p, err := s.probability(max(power, far.from))
		if err != nil {
			return err
		}
		bound = max(bound, p*b.sums[k]*slack)
	}
	far.bound, far.solves = min(far.bound, bound), len(s.vectors)
	return nil
}

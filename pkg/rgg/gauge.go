package rgg

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// A gauge holds what every search over the power starts from.
type gauge struct {
	d      *Deployment
	p      func(power float64) float64
	remote []float64 // the powers of all links of a node at the rim, ascending
}

func (d *Deployment) newGauge(p func(power float64) float64) (gauge, error) {
	if p == nil {
		p = func(float64) float64 { return 1 }
	}
	if _, err := d.ConnectingPower(); err != nil {
		return gauge{}, err
	}
	sites := d.tree.sites
	remote := slices.MaxFunc(sites, func(a, b site) int {
		return cmp.Compare(squaredDistance(&sites[0].at, &a.at), squaredDistance(&sites[0].at, &b.at))
	})
	linkPowers := make([]float64, len(sites))
	for k := range sites {
		linkPowers[k] = d.radio.powerAt(d.tree.between(&remote, &sites[k]))
	}
	slices.Sort(linkPowers)
	return gauge{d, p, linkPowers[1:]}, nil // without the node itself
}

// nodes returns N. No λ₂ is larger.
func (g gauge) nodes() float64 { return float64(len(g.d.points)) }

// perLink is the factor in Fiedler's bound λ₂ ≤ N/(N−1)·d, for the degree d of any node.
func (g gauge) perLink() float64 { return g.nodes() / (g.nodes() - 1) }

// next returns the power to which a search moves on.
func (g gauge) next(power float64) float64 {
	return max(g.d.widen(power), power*1.01, math.Nextafter(power, math.Inf(1)))
}

func (g gauge) probability(power float64) (float64, error) {
	p := g.p(power)
	if !(p >= 0 && p <= math.MaxFloat64) {
		return 0, fmt.Errorf("rgg: p(%g mW) is %g; it must be finite and 0 or more", power, p)
	}
	return p, nil
}

// bands holds xᵀLx, split by the lengths of the links.
type bands struct {
	powers []float64 // at most that of any link in the band, ascending
	sums   []float64 // of (xᵢ − xⱼ)²
}

// bands goes through the links at a power without storing them. A band spans
// under 1% of squared length, apart from the first.
func (d *Deployment) bands(power float64, x []float64) bands {
	const count, shift = 1024, 52 - 7 // a float's exponent and its first 7 digits name the band
	reach := d.squaredReach(d.reach(power))
	lowest := max(int(math.Float64bits(reach)>>shift)-(count-1), 0)
	b := bands{make([]float64, count), make([]float64, count)}
	for p := range d.tree.pairs(reach) {
		across := x[p.i] - x[p.j]
		b.sums[max(int(math.Float64bits(p.squared)>>shift)-lowest, 0)] += float64(across * across)
	}
	for k := 1; k < count; k++ {
		b.powers[k] = min(d.radio.powerAt(math.Float64frombits(uint64(lowest+k)<<shift)), d.reach(power))
	}
	return b
}

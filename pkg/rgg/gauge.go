package rgg

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/parallel"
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

// A float's exponent and its first 7 digits name the band of a squared length.
// So a band spans under 1%, apart from the first.
const bandCount, bandShift = 1024, 52 - 7

// bands holds xᵀLx, split by the lengths of the links.
type bands struct {
	sums   []float64 // of (xᵢ − xⱼ)², by rising length
	radio  Radio
	lowest int     // the name of the first band
	reach  float64 // the most power that a link needs
}

// bands goes through the links at a power without storing them.
func (d *Deployment) bands(power float64, x []float64) bands {
	reach := d.squaredReach(d.reach(power))
	lowest := max(int(math.Float64bits(reach)>>bandShift)-(bandCount-1), 0)
	parts := make([][bandCount]float64, d.tree.blocks())
	parallel.Run(len(parts), func(block int) {
		sums := &parts[block]
		for p := range d.tree.blockPairs(block, reach) {
			across := x[p.i] - x[p.j]
			sums[max(int(math.Float64bits(p.squared)>>bandShift)-lowest, 0)] += float64(across * across)
		}
	})
	for block := 1; block < len(parts); block++ {
		for k, sum := range &parts[block] {
			parts[0][k] += sum
		}
	}
	return bands{parts[0][:], d.radio, lowest, d.reach(power)}
}

// power returns at most the power that any link of band k needs.
func (b bands) power(k int) float64 {
	if k == 0 {
		return 0
	}
	return min(b.radio.powerAt(math.Float64frombits(uint64(b.lowest+k)<<bandShift)), b.reach)
}

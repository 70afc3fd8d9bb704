package trace

import "math"

// Blocks is the number of blocks of steps behind an interval, if there are as many steps.
const Blocks = 20

// student975 has the 97.5% quantiles of Student's t for 1 to Blocks − 1 degrees of freedom.
var student975 = [Blocks - 1]float64{
	12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646, 2.3060, 2.2622, 2.2281,
	2.2010, 2.1788, 2.1604, 2.1448, 2.1314, 2.1199, 2.1098, 2.1009, 2.0930,
}

// An Uncertainty is how well a recording determines λ₂ of its long-run mean.
type Uncertainty struct {
	HalfWidth float64 // of the 95% interval
	// Correlation is that of one block with the next. The interval holds if it is near 0.
	Correlation float64
}

// Uncertainty applies the method of batch means, given the Fiedler vector u of
// the mean graph. To first order, λ₂ of the mean is the mean of uᵀL(k)u over
// the steps k. Its means over long blocks of steps are nearly independent even
// if the steps are not, so they give a t interval. It needs two steps or more.
func (r *Recording) Uncertainty(u []float64) Uncertainty {
	n := min(Blocks, r.Steps)
	start := func(block int) int32 { return int32((block*r.Steps + n - 1) / n) }
	blocks, links := make([]float64, n), r.Graph.Links()
	for _, s := range r.spans {
		across := u[links[s.link].I] - u[links[s.link].J]
		for b := int(s.first) * n / r.Steps; b < n && start(b) <= s.last; b++ {
			shared := min(s.last+1, start(b+1)) - max(s.first, start(b))
			blocks[b] += float64(s.value * across * across * float64(shared))
		}
	}
	var all mean
	for b := range blocks {
		blocks[b] /= float64(start(b+1) - start(b))
		all.add(blocks[b])
	}
	var squares, products float64
	for b, x := range blocks {
		squares += float64((x - all.value) * (x - all.value))
		if b > 0 {
			products += float64((x - all.value) * (blocks[b-1] - all.value))
		}
	}
	if math.Sqrt(squares) <= 1e-12*all.value { // only rounding sets the blocks apart
		return Uncertainty{}
	}
	return Uncertainty{student975[n-2] * math.Sqrt(squares/float64(n*(n-1))), products / squares}
}

// Burst returns the B for which 1 − 1/B is the correlation of a link's value
// with that in the next step, pooled over the links. It reports false if no
// link ever changes. B is below 1 if links tend to alternate.
//
// A stationary value x has E[(x(k+1) − x(k))²] = 2·(1 − ρ)·Var x, and B = 1/(1 − ρ).
func (r *Recording) Burst() (float64, bool) {
	links := r.Graph.Links()
	before := make([]span, len(links)) // each link's latest span
	off := make([]float64, len(links)) // minus the steps in which it is on
	var deviations, jumps float64
	for _, s := range r.spans {
		last, from := before[s.link], 0.0
		if last.last == s.first-1 {
			from = last.value
		} else {
			jumps += float64(last.value * last.value)
		}
		if s.first > 0 {
			jumps += float64((s.value - from) * (s.value - from))
		}
		deviation := s.value - links[s.link].Weight
		deviations += float64(deviation * deviation * s.length())
		before[s.link] = s
		off[s.link] -= s.length()
	}
	for k, l := range links {
		deviations += float64(l.Weight * l.Weight * (off[k] + float64(r.Steps)))
		if last := before[k]; int(last.last) < r.Steps-1 {
			jumps += float64(last.value * last.value)
		}
	}
	burst := 2 * deviations / jumps
	return burst, burst > 0 && burst <= math.MaxFloat64
}

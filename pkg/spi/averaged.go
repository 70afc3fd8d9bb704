package spi

import (
	"fmt"
	"math"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/mac"
)

// Averaged needs no step sizes, and gives a standard error. It is Oja's rule with
// Polyak–Ruppert averaging: x takes large steps, and its average x̄ is judged on
// a draw that it has not seen.
//
//	ε[k] = (1 + k/5000)^(−½) / (D + z + 1)    D: the largest degree seen in a draw
//	q[k] = x̄ᵀL[k]x̄ / x̄ᵀx̄
//
// That step is below 2/(λ₂ + λ_N), since λ_N ≤ 2D and z tends to λ₂ from above.
// The estimate z is a mean of the q[k] that favours the later ones. Given x̄, each
// is an independent sample, so their spread gives the standard error. While the
// estimate still drifts by more than noise explains, the excess is added to it.
//
// Finding the Fiedler vector takes some multiple of D/(λ₃ − λ₂) steps, which on a
// large network is very many. A second start on the same draws tells how much bias
// is left. While that is large, StdErr is +Inf and the run does not stop; what little
// remains later widens the interval.
//
// The interval is too narrow in three cases, for which there is [Counted]: when the
// links that decide λ₂ have each been on and off only a few times; when they fail in
// bursts; and when L̄ is not symmetric.
// The network must not change; after a change, call
// [Estimator.Restart] or [Batch.Restart].
type Averaged struct {
	// Precision stops a run once the 95% interval lies within this fraction of
	// the estimate, but not before 1,000 steps. With 0 it never stops.
	Precision float64
	// EstimateOnly leaves StdErr at +Inf, and so spares the second start.
	EstimateOnly bool
}

const (
	// The step stays near its limit for long, because a small gap λ₃ − λ₂ costs more
	// than the noise does, which x̄ averages away.
	slowdown = 5000
	// x̄ weighs x[k] about as k⁵, so it soon forgets the start.
	vectorRate = 6

	// A bias of this many standard errors leaves the interval a coverage above 90%.
	harmlessBias = 0.6
	// An interval is widened for more bias, but only up to this fraction of the estimate.
	nearlyConverged = 0.1

	earliestStop = 1000
	stopEvery    = 50

	// Reading the degrees costs several steps, so ε is set in the first steps and then rarely.
	earlySteps   = 8
	refreshEvery = 200
)

// Start implements [Method].
func (m Averaged) Start(links mac.Source, from Origin) (Stepper, error) {
	if !(m.Precision >= 0) {
		return nil, fmt.Errorf("spi: Precision is %v; it must be at least 0", m.Precision)
	}
	n := len(from.X)
	a := &averaged{
		precision: m.Precision, links: links, power: kernel.Power{PerNode: 1 / float64(n)},
		x: from.X, mean: make([]vec, n), lx: make([]vec, n),
	}
	// With ε = 0, a step only centres and scales x.
	a.power.Measure(a.x)
	a.power.Iterate(a.x, a.lx, 0)
	copy(a.mean, a.x)
	if !m.EstimateOnly {
		a.witness = newWitness(a.x, &a.power, *from.Random)
	}
	return a, nil
}

type averaged struct {
	power       kernel.Power
	precision   float64
	links       mac.Source
	x, mean, lx []vec
	degree      vec // D
	quotients   runningMean
	witness     *witness // nil if no error is stated
	stopped     uint8    // the lanes whose stop rule held at the last test
}

func (a *averaged) Step(k int, _ uint8) (stopped uint8) {
	draw := a.links.Next()
	draw.Mul(a.lx, a.mean)
	q, square := kernel.Dot(a.mean, a.lx), kernel.Dot(a.mean, a.mean)
	for lane := range q {
		q[lane] /= square[lane]
	}
	a.quotients.add(k, &q)
	if k < earlySteps || k%refreshEvery == 0 {
		a.setStep(k, draw)
	}

	weight := vectorRate / (float64(k) + vectorRate)
	kept, added := kernel.Splat(1-weight), kernel.Splat(weight)
	draw.Mul(a.lx, a.x)
	if a.witness != nil {
		a.witness.step(k, draw, a.x, a.lx, &a.power)
	}
	a.power.Iterate(a.x, a.lx, 0)
	kernel.Blend(a.mean, a.x, &kept, &added)

	if a.precision == 0 || k+1 < earliestStop || (k+1)%stopEvery != 0 {
		return 0
	}
	for lane := range kernel.Lanes {
		if a.final(lane).within(a.precision) {
			stopped |= 1 << lane
		}
	}
	a.stopped = stopped
	return stopped
}

func (a *averaged) setStep(k int, draw *mac.Draw) {
	draw.Degrees(a.lx)
	for i := range a.lx {
		for lane, degree := range &a.lx[i] {
			a.degree[lane] = max(a.degree[lane], degree)
		}
	}
	decay := math.Sqrt(slowdown / (slowdown + float64(k)))
	for lane, z := range &a.quotients.recent {
		a.power.Epsilon[lane] = decay / (a.degree[lane] + max(z, 0) + 1)
	}
}

func (a *averaged) Result(lane int) Result {
	if a.stopped>>lane&1 != 0 {
		return a.final(lane)
	}
	return a.interim(lane)
}

func (a *averaged) bias(lane int) float64 { return a.quotients.residue(lane) + a.witness.excess(lane) }

// final is the result of a run that stops now. A stop picks a moment at which the bias
// looks small, so no part of it counts as harmless.
func (a *averaged) final(lane int) Result {
	r := a.interim(lane)
	if !math.IsInf(r.StdErr, 1) {
		r.StdErr = max(r.StdErr, a.quotients.stdErr(lane)+float64(1.5*a.bias(lane)))
	}
	return r
}

func (a *averaged) interim(lane int) Result {
	z := a.quotients.mean[lane]
	if a.witness == nil || a.quotients.samples < earlySteps {
		return pointResult(z)
	}
	// The bias is itself an estimate, and a poor one while the noise is a large part of z.
	harmless := harmlessBias + 6*a.quotients.noise(lane)/z
	bias, stdErr := a.bias(lane), a.quotients.stdErr(lane)
	switch widened := bias / harmless; {
	case bias == 0 || widened <= stdErr:
		return Result{Estimate: z, StdErr: stdErr}
	case normal975*widened <= nearlyConverged*z:
		return Result{Estimate: z, StdErr: widened}
	}
	return pointResult(z)
}

func (a *averaged) Vector() []vec { return a.mean }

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
// The interval is too narrow in three cases: before x has found the Fiedler
// vector, which takes longer the smaller (λ₃ − λ₂)/D is; when the links that
// decide λ₂ have each been on and off only a few times; and when L̄ is not
// symmetric. The network must not change; after a change, call
// [Estimator.Restart] or [Batch.Restart].
type Averaged struct {
	// Precision stops a run once the 95% interval lies within this fraction of
	// the estimate, but not before 1,000 steps. With 0 it never stops.
	Precision float64
}

const (
	// The step stays near its limit for long, because a small gap λ₃ − λ₂ costs more
	// than the noise does, which x̄ averages away.
	slowdown = 5000
	// x̄ weighs x[k] about as k⁵, so it soon forgets the start.
	vectorRate = 6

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
	return a, nil
}

type averaged struct {
	power       kernel.Power
	precision   float64
	links       mac.Source
	x, mean, lx []vec
	degree      vec // D
	quotients   runningMean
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
	a.power.Iterate(a.x, a.lx, 0)
	kernel.Blend(a.mean, a.x, &kept, &added)

	if a.precision == 0 || k+1 < earliestStop || (k+1)%stopEvery != 0 {
		return 0
	}
	for lane := range kernel.Lanes {
		if a.Result(lane).within(a.precision) {
			stopped |= 1 << lane
		}
	}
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
	return Result{Estimate: a.quotients.mean[lane], StdErr: a.quotients.stdErr(lane)}
}

func (a *averaged) Vector() []vec { return a.mean }

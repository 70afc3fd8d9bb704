package spi

import "math"

// Result is the state of one run.
type Result struct {
	// Estimate is z, the estimate of λ₂(L̄), or of the eigenvalue that [Deflated]
	// has reached. Where each node has its own, it is their mean. It is not
	// finite if the run diverged, and means nothing before the first step.
	Estimate float64
	// Spread is the standard deviation of the nodes' own estimates, and 0 for a
	// centralized method.
	Spread float64
	// StdErr is the standard error of Estimate. It is +Inf while the method does
	// not know it, and only [Counted] and [Averaged] ever do. They widen it by what
	// they know of their bias.
	StdErr float64

	Iterations int  // steps taken
	Stopped    bool // the method's stop rule held, and the result is final

	// The distributed methods count what they cost.
	Rounds  int // communication rounds
	Scalars int // numbers that each node broadcast
	Capped  int // consensus runs that ended at the cap, not by their stop rule
}

// normal975 is the 97.5% quantile of the normal distribution.
const normal975 = 1.959963984540054

// Interval returns a 95% confidence interval for λ₂(L̄). It is from 0 to +Inf while
// the method does not know its error.
func (r Result) Interval() (low, high float64) {
	half := float64(normal975 * r.StdErr)
	return max(r.Estimate-half, 0), r.Estimate + half
}

// within reports whether the interval lies within a fraction of the estimate.
func (r Result) within(precision float64) bool { return normal975*r.StdErr <= precision*r.Estimate }

func pointResult(z float64) Result { return Result{Estimate: z, StdErr: math.Inf(1)} }

// traffic counts the communication of one run.
type traffic struct{ rounds, scalars, capped int }

func (t *traffic) send(rounds, scalarsEach int) {
	t.rounds += rounds
	t.scalars += rounds * scalarsEach
}

// result summarises the estimates that the nodes hold in one lane.
func (t *traffic) result(z []vec, lane int) Result {
	var sum, squares float64
	for i := range z {
		sum += z[i][lane]
	}
	r := pointResult(sum / float64(len(z)))
	for i := range z {
		deviation := z[i][lane] - r.Estimate
		squares += float64(deviation * deviation)
	}
	r.Spread = math.Sqrt(squares / float64(len(z)))
	r.Rounds, r.Scalars, r.Capped = t.rounds, t.scalars, t.capped
	return r
}

package experiments

import (
	"math"

	"github.com/fiedler/fiedler/pkg/spi"
)

// tracker measures how an estimate follows the phases. It sees every step.
type tracker struct {
	spans    []span
	settling vec // steps, summed over the changes
	squares  vec // of the deviations from each second half's own mean
	samples  int

	// Of the present phase.
	settled [Lanes]bool
	mean    vec
}

// span is a phase: the steps from start+1 to end.
type span struct {
	start, end       int
	exact, tolerance float64
}

// newTracker returns nil if there are no phases.
func (e *estimation) newTracker() *tracker {
	if len(e.networks) == 1 {
		return nil
	}
	t := &tracker{spans: make([]span, len(e.networks))}
	for i, n := range e.networks {
		exact := e.answers[i].pairs[0].Value
		t.spans[i] = span{start: n.start, end: e.settings.iterations(), exact: exact, tolerance: math.Inf(1)}
		if i > 0 {
			t.spans[i-1].end = n.start
			t.spans[i].tolerance = max(math.Abs(exact-t.spans[i-1].exact)/5, exact/20)
		}
	}
	return t
}

func (t *tracker) observe(k, phase int, batch *spi.Batch) {
	s := t.spans[phase]
	if k == s.start+1 {
		t.settled, t.mean = [Lanes]bool{}, vec{}
	}
	count := k - (s.start+s.end)/2 // in the second half
	for lane := range Lanes {
		z := batch.Result(lane).Estimate
		t.settled[lane] = t.settled[lane] || math.Abs(z-s.exact) <= s.tolerance
		t.settling[lane] += indicator(!t.settled[lane])
		if count > 0 {
			deviation := z - t.mean[lane]
			t.mean[lane] += deviation / float64(count)
			t.squares[lane] += float64(deviation * (z - t.mean[lane]))
		}
	}
	if count > 0 {
		t.samples++
	}
}

func (t *tracker) record(out *sheet) {
	var settling, jitter vec
	for lane := range Lanes {
		settling[lane] = t.settling[lane] / float64(len(t.spans)-1)
		jitter[lane] = math.Sqrt(t.squares[lane] / float64(t.samples))
	}
	out.put(settlingMetric, &settling)
	out.put(jitterMetric, &jitter)
}

package experiments

import (
	"context"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/schema/metric"
)

// tracker measures how an estimate follows the phases. It sees every step, or only
// the recorded ones if a result is slow to read.
type tracker struct {
	spans    []span
	settling vec // steps, summed over the changes
	squares  vec // of the deviations from each second half's own mean
	samples  int
	last     int // the step that it saw last

	// Of the present phase.
	settled [Lanes]bool
	mean    vec
	count   int // of its samples in the second half
}

// span is a phase: the steps from start+1 to end.
type span struct {
	start, end       int
	exact, tolerance float64
}

// newTracker returns nil if there are no phases to track.
func (e *estimation) newTracker(ctx context.Context) (*tracker, error) {
	if !slices.Contains(e.point.Layout.Metrics, metric.Settling) {
		return nil, nil
	}
	t := &tracker{spans: make([]span, len(e.scenario.Phases))}
	for i, n := range e.scenario.Phases {
		truth, err := n.Truth(ctx, 1)
		if err != nil {
			return nil, err
		}
		exact := truth.Pairs[0].Value
		t.spans[i] = span{start: n.Start, end: e.point.Iterations, exact: exact, tolerance: math.Inf(1)}
		if i > 0 {
			t.spans[i-1].end = n.Start
			t.spans[i].tolerance = max(math.Abs(exact-t.spans[i-1].exact)/5, exact/20)
		}
	}
	return t, nil
}

func (t *tracker) observe(k, phase int, estimates vec) {
	s := t.spans[phase]
	if k == s.start+1 {
		t.settled, t.mean, t.count = [Lanes]bool{}, vec{}, 0
	}
	if k > (s.start+s.end)/2 {
		t.count++
		t.samples++
	}
	for lane, z := range estimates {
		t.settled[lane] = t.settled[lane] || math.Abs(z-s.exact) <= s.tolerance
		t.settling[lane] += float64(float64(k-t.last) * indicator(!t.settled[lane]))
		if t.count > 0 {
			deviation := z - t.mean[lane]
			t.mean[lane] += deviation / float64(t.count)
			t.squares[lane] += float64(deviation * (z - t.mean[lane]))
		}
	}
	t.last = k
}

func (t *tracker) record(out *sheet) {
	var settling, jitter vec
	for lane := range Lanes {
		settling[lane] = t.settling[lane] / float64(len(t.spans)-1)
		jitter[lane] = math.Sqrt(t.squares[lane] / float64(t.samples))
	}
	out.put(metric.Settling, &settling)
	out.put(metric.Jitter, &jitter)
}

package trace

import (
	"iter"
	"math"

	"github.com/fiedler/fiedler/internal/netfile"
)

// A mean is a running mean, which is exact if all values are the same.
type mean struct {
	value float64
	count int
}

func (m *mean) add(v float64) {
	m.count++
	m.value += (v - m.value) / float64(m.count)
}

// byStep yields the samples of one step at a time.
func byStep(samples []sample) iter.Seq[[]sample] {
	return func(yield func([]sample) bool) {
		for start, end := 0, 0; start < len(samples); start = end {
			for end < len(samples) && samples[end].step == samples[start].step {
				end++
			}
			if !yield(samples[start:end]) {
				return
			}
		}
	}
}

// runs appends the values over time of one link, or of one direction of it.
// Unlike the spans of a recording, they may be 0, and neighbours may be equal.
func (l *log) runs(runs []span, samples []sample, steps int) []span {
	switch l.meaning {
	case contacts:
		return l.contactRuns(runs, samples, int32(steps-1))
	case held:
		return l.heldRuns(runs, samples, int32(steps-1))
	}
	for group := range byStep(samples) {
		var m mean
		for _, s := range group {
			m.add(s.value)
		}
		runs = append(runs, span{first: group[0].step, last: group[0].step, value: m.value})
	}
	return runs
}

// contactRuns counts the contacts that are open, since those of the two
// directions or of two radios overlap. At one time, beginnings come first.
func (l *log) contactRuns(runs []span, samples []sample, end int32) []span {
	open, overlap := 0, false
	for _, s := range samples {
		switch n := len(runs); {
		case s.value > 0:
			if open == 0 && (n == 0 || runs[n-1].last < s.step) {
				runs = append(runs, span{first: s.step, value: 1})
			}
			runs[len(runs)-1].last = end
			overlap = open > 0
			open++
		case open == 0:
			l.unmatched++
		default:
			if open--; open == 0 {
				runs[n-1].last = s.step
			}
		}
	}
	if open > 0 && overlap {
		l.overlapping++
	} else if open > 0 {
		l.unended++
	}
	return runs
}

// heldRuns averages over the channels. In a step with measurements, a channel
// has their mean; afterwards it has the last of them, and before the first 0.
func (l *log) heldRuns(runs []span, samples []sample, end int32) []span {
	latest, inStep := make([]float64, l.channels), make([]mean, l.channels)
	for group := range byStep(samples) {
		clear(inStep)
		for _, s := range group {
			from, to := int(s.channel), int(s.channel)+1
			if s.channel == netfile.AllChannels {
				from, to = 0, l.channels
			}
			for c := from; c < to; c++ {
				latest[c] = s.value
				inStep[c].add(s.value)
			}
		}
		var now, later float64
		for c, m := range inStep {
			if m.count == 0 {
				m.value = latest[c]
			}
			now, later = now+m.value, later+latest[c]
		}
		if now, later = now/float64(l.channels), later/float64(l.channels); l.in.Values == "none" {
			now, later = math.Ceil(min(now, 1)), math.Ceil(min(later, 1))
		}
		step := group[0].step
		if len(runs) > 0 {
			runs[len(runs)-1].last = step - 1 // which may leave it empty
		}
		runs = append(runs, span{first: step, last: step, value: now}, span{first: step + 1, last: end, value: later})
	}
	return runs
}

// join appends the spans of a link, given the runs of its two directions. A
// direction has the value absent outside its runs.
func join(spans []span, link int32, up, down []span, absent float64, combine func(up, down float64) float64) []span {
	for step := int32(0); ; {
		var a, b span
		a, up = runAt(up, step, absent)
		b, down = runAt(down, step, absent)
		if len(up)+len(down) == 0 {
			return spans
		}
		s := span{link, step, min(a.last, b.last), combine(a.value, b.value)}
		if n := len(spans) - 1; n >= 0 && spans[n].link == link && spans[n].last == step-1 && spans[n].value == s.value {
			spans[n].last = s.last
		} else if s.value > 0 {
			spans = append(spans, s)
		}
		step = s.last + 1
	}
}

// runAt returns the run or the gap that a step is in, and the runs that have not ended.
func runAt(runs []span, step int32, absent float64) (span, []span) {
	for len(runs) > 0 && runs[0].last < step {
		runs = runs[1:]
	}
	switch {
	case len(runs) == 0:
		return span{last: maxSteps, value: absent}, nil
	case runs[0].first > step:
		return span{last: runs[0].first - 1, value: absent}, runs
	}
	return runs[0], runs
}

package trace

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/netfile"
)

// A meaning is what the rows of a log say.
type meaning int

const (
	instants meaning = iota // a value in the row's step
	contacts                // a contact begins (+1) or ends (−1)
	held                    // a value on one channel, until the next
)

// shownRows is how many rows are kept to show how a file was read.
const shownRows = 3

// A log collects the rows of a recording of links.
type log struct {
	in      *input
	meaning meaning
	rows    []row
	first   []firstRow
	loops   int

	channelOf []int32 // by row, if the values are held
	channels  int
	// saysDirection is set if the header calls the two nodes sender and receiver, or the like.
	saysDirection bool

	unmatched, unended, overlapping int // contacts
}

type row struct {
	time, value float64
	from, to    int32
}

type firstRow struct {
	line int
	row
}

func (in *input) newLog(m meaning) *log {
	text := in.Text()
	return &log{in: in, meaning: m, rows: make([]row, 0, min(bytes.Count(text, []byte("\n"))+1, len(text)/6, maxRows))}
}

func (l *log) add(line int, r row) error {
	switch {
	case len(l.rows) == maxRows:
		return l.in.tooManyRows(line)
	case r.from == r.to:
		l.loops++
		return nil
	case len(l.first) < shownRows && r.value >= 0:
		l.first = append(l.first, firstRow{line, r})
	}
	l.rows = append(l.rows, r)
	return nil
}

func (in *input) tooManyRows(line int) error {
	return in.Refuse(line, fmt.Sprintf("the recording has more than the limit of %d rows", maxRows), "analyze a part of it")
}

// A sample is a row among those of its pair of nodes.
type sample struct {
	time, value   float64
	step, channel int32
	down          bool // from the higher node to the lower
}

// recording cuts the log into steps. how completes "read as …".
func (l *log) recording(format, how string, names netfile.Names) (*Recording, error) {
	r, err := l.in.newRecording(format, names.Sorted)
	if err != nil {
		return nil, err
	}
	for k := range l.rows {
		w := &l.rows[k]
		w.from, w.to = names.Index[w.from], names.Index[w.to]
	}
	for _, w := range l.first {
		r.First = append(r.First, netfile.FirstLink{Line: w.line, Source: r.Names[names.Index[w.from]], Target: r.Names[names.Index[w.to]], Weight: w.value})
	}
	l.checkStep(r)
	pairs, spans := l.spans(r)
	l.rows = nil // sorting the spans needs the memory more
	if r.setLinks(pairs, spans) != nil {
		return nil, l.in.Refuse(0, "the values at a node are too large to add up", "scale them down")
	}
	l.report(r)
	l.in.describe(r, how)
	return r, nil
}

// pairs returns an iterator over the pairs of nodes in order, each with its
// samples by time. Ties go by value, so the order of the rows reaches no result.
func (l *log) pairs(r *Recording) func(yield func([2]int32, []sample) bool) {
	order := make([]int32, len(l.rows))
	for k := range order {
		order[k] = int32(k)
	}
	pairOf := func(k int32) [2]int32 {
		w := &l.rows[k]
		return [2]int32{min(w.from, w.to), max(w.from, w.to)}
	}
	order = sortBy(order, len(r.Names), func(k *int32) int32 { return pairOf(*k)[1] })
	order = sortBy(order, len(r.Names), func(k *int32) int32 { return pairOf(*k)[0] })
	return func(yield func([2]int32, []sample) bool) {
		var samples []sample
		for rest := order; len(rest) > 0; samples = samples[:0] {
			pair := pairOf(rest[0])
			for ; len(rest) > 0 && pairOf(rest[0]) == pair; rest = rest[1:] {
				w := &l.rows[rest[0]]
				s := sample{time: w.time, value: w.value, step: r.timeline.stepOf(w.time), down: w.from > w.to}
				if l.meaning == held {
					s.channel = l.channelOf[rest[0]]
				}
				samples = append(samples, s)
			}
			slices.SortFunc(samples, func(a, b sample) int {
				if a.time != b.time {
					return cmp.Compare(a.time, b.time)
				}
				return cmp.Or(cmp.Compare(b.value, a.value), int(a.channel-b.channel))
			})
			if !yield(pair, samples) {
				return
			}
		}
	}
}

// spans returns the pairs that are ever linked, and their spans by link.
func (l *log) spans(r *Recording) (linked [][2]int32, spans []span) {
	pairs := l.pairs(r)
	directed := l.isDirected(pairs)
	combine, absent := l.in.Combiner(), 0.0
	if !directed {
		combine, absent = meanOfPresent, math.NaN()
	}
	var up, down []span
	var oneWay []sample
	spans = make([]span, 0, len(l.rows))
	for pair, samples := range pairs {
		if directed || l.meaning == held {
			oneWay = running(oneWay[:0], samples, false)
			up = l.runs(up[:0], oneWay, r.Steps)
			oneWay = running(oneWay[:0], samples, true)
			down = l.runs(down[:0], oneWay, r.Steps)
		} else {
			up = l.runs(up[:0], samples, r.Steps)
		}
		before := len(spans)
		if spans = join(spans, int32(len(linked)), up, down, absent, combine); len(spans) > before {
			linked = append(linked, pair)
		}
	}
	return linked, spans
}

// running appends the samples that run one way.
func running(to, samples []sample, down bool) []sample {
	for _, s := range samples {
		if s.down == down {
			to = append(to, s)
		}
	}
	return to
}

// meanOfPresent lets one direction stand for both if the other is NaN.
func meanOfPresent(up, down float64) float64 {
	switch {
	case math.IsNaN(up):
		return down
	case math.IsNaN(down):
		return up
	}
	return float64(up/2) + float64(down/2)
}

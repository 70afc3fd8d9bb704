package scenario

// replay plays a recording of links, and keeps their mean over the last steps.
type replay struct {
	cursor  Replay
	weights []float64 // by link, in the present step
	changed bool      // they differ from those of the step before

	window, held int    // steps; held grows to window
	behind       Replay // at the step that leaves the window next
	sums         []float64
	counts       []int32 // of the terms of each sum, so that an empty one is exactly 0
}

func newReplay(d *Dataset, window int) *replay {
	links := len(d.Graph.Links())
	r := &replay{cursor: d.Replay(), weights: make([]float64, links), window: window}
	if window > 0 {
		r.behind, r.sums, r.counts = d.Replay(), make([]float64, links), make([]int32, links)
	}
	return r
}

// loop goes to the next step. A recording that has ended starts again.
func loop(c Cursor) {
	if !c.Next() {
		c.Rewind()
		c.Next()
	}
}

func (r *replay) advance() {
	loop(r.cursor)
	if r.changed = r.cursor.Changed(); r.changed {
		clear(r.weights)
		index, value := r.cursor.Links()
		for i, link := range index {
			r.weights[link] = value[i]
		}
	}
	if r.window == 0 {
		return
	}
	r.add(r.cursor, 1)
	if r.held++; r.held > r.window {
		loop(r.behind)
		r.add(r.behind, -1)
		r.held--
	}
}

func (r *replay) add(step Replay, sign int32) {
	index, value := step.Links()
	for i, link := range index {
		r.sums[link] += float64(float64(sign) * value[i])
		if r.counts[link] += sign; r.counts[link] == 0 {
			r.sums[link] = 0
		}
	}
}

func (r *replay) mean(link int) float64 { return r.sums[link] / float64(r.held) }

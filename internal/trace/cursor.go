package trace

import "slices"

// A span is a run of steps in which a link keeps one value above 0. A long
// contact or a held measurement is one span, however many steps it covers.
type span struct {
	link        int32 // index into the links of the mean graph
	first, last int32
	value       float64
}

func (s span) length() float64 { return float64(s.last - s.first + 1) }

// A Cursor goes through the steps of a recording of links. It starts before
// the first step. Each goroutine needs its own.
type Cursor struct {
	recording *Recording
	step      int32
	next      int // the first span that has not begun
	changed   bool
	expiry    int32 // the least last step of the present spans

	now, spare frame
}

// A frame holds the spans of one step by rising link.
type frame struct {
	links, lasts []int32
	values       []float64
}

func (f *frame) clear() { f.links, f.lasts, f.values = f.links[:0], f.lasts[:0], f.values[:0] }

func (f *frame) add(link, last int32, value float64) {
	f.links, f.lasts, f.values = append(f.links, link), append(f.lasts, last), append(f.values, value)
}

// Cursor returns a new cursor. The recording must have a Graph.
func (r *Recording) Cursor() *Cursor { return &Cursor{recording: r, step: -1} }

// Rewind returns to before the first step.
func (c *Cursor) Rewind() {
	c.step, c.next = -1, 0
	c.now.clear()
}

// Next moves to the next step and reports whether there is one. It takes time
// in proportion to the links that are on, and none if nothing changes.
func (c *Cursor) Next() bool {
	if int(c.step)+1 >= c.recording.Steps {
		return false
	}
	c.step++
	spans, from := c.recording.spans, c.next
	for c.next < len(spans) && spans[c.next].first == c.step {
		c.next++
	}
	if c.changed = c.step == 0 || c.next > from || c.expiry < c.step; c.changed {
		c.merge(spans[from:c.next])
	}
	return true
}

// merge drops the spans that have ended, and takes in those that begin.
func (c *Cursor) merge(begun []span) {
	c.now, c.spare = c.spare, c.now
	c.now.clear()
	for k, link := range c.spare.links {
		for ; len(begun) > 0 && begun[0].link < link; begun = begun[1:] {
			c.now.add(begun[0].link, begun[0].last, begun[0].value)
		}
		if c.spare.lasts[k] >= c.step {
			c.now.add(link, c.spare.lasts[k], c.spare.values[k])
		}
	}
	for _, s := range begun {
		c.now.add(s.link, s.last, s.value)
	}
	if c.expiry = maxSteps; len(c.now.lasts) > 0 {
		c.expiry = slices.Min(c.now.lasts)
	}
}

// Links returns the links above 0 in this step, as rising indices into the
// links of the mean graph, and their values. Both are valid until Next.
func (c *Cursor) Links() (index []int32, value []float64) { return c.now.links, c.now.values }

// Changed reports whether this step is the first, or differs from the one before.
func (c *Cursor) Changed() bool { return c.changed }

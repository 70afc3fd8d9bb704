package netfile

import (
	"cmp"
	"runtime"

	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/pkg/graph"
)

// A census counts the pairs of a file by kind.
type census struct {
	pairs, differing, repeated int
	onlyUp, onlyDown           int
	largest                    float64
}

func (c census) oneWay() int { return c.onlyUp + c.onlyDown }

// graph merges the rows of each pair into one link.
func (l *links) graph(nodes int) (*graph.Graph, error) {
	l.summed = l.in.Repeats == "sum" || l.summed && l.in.Repeats == "" && l.in.Values != "none"
	collectIfLarge(len(l.ends))
	pairs := l.pairs(nodes)
	var c census
	for p := range pairs {
		c.pairs++
		switch {
		case p.down.count == 0:
			c.onlyUp++
		case p.up.count == 0:
			c.onlyDown++
		case l.isMatrix && Differ(l.value(p.up), l.value(p.down)), !l.isMatrix && Differ(p.up.value, p.down.value):
			c.differing++
		}
		if p.up.count > 1 || p.down.count > 1 {
			c.repeated++
		}
	}
	join := l.rule(c)
	merged := make([]graph.Link, 0, c.pairs)
	for p := range pairs {
		if w := join(p); w > 0 {
			merged = append(merged, graph.Link{I: p.i, J: p.j, Weight: w})
			c.largest = max(c.largest, w)
		}
	}
	l.report(c, len(merged))
	l.weights, l.both = nil, nil
	collectIfLarge(len(merged))
	g, err := graph.New(nodes, merged)
	if err != nil { // Only sums of weights have not been checked.
		return nil, refuse(0, "the values at a node are too large to add up", "scale them down")
	}
	return g, nil
}

// collectIfLarge frees the large buffers of one stage for the next to use. Left
// to itself the collector would first let the heap double.
func collectIfLarge(rows int) {
	if rows > 100_000 {
		runtime.GC()
	}
}

var combiners = map[string]func(up, down float64) float64{
	"mean":    func(up, down float64) float64 { return float64(up/2) + float64(down/2) },
	"min":     func(up, down float64) float64 { return min(up, down) },
	"max":     func(up, down float64) float64 { return max(up, down) },
	"product": func(up, down float64) float64 { return up * down },
}

func (l *links) value(d mean) float64 {
	if l.summed {
		return d.sum
	}
	return d.value
}

// undirected merges the rows of a pair, whichever way they run. The two
// triangles of a matrix say the same link twice, so they never add up.
func (l *links) undirected(p *pair) float64 {
	switch {
	case p.up.count == 0:
		return l.value(p.down)
	case l.summed && l.isMatrix && p.down.count > 0:
		return p.up.sum + float64((p.down.sum-p.up.sum)/2)
	case l.summed:
		return p.sum
	}
	share := float64(p.down.count) / float64(p.up.count+p.down.count)
	return p.up.value + float64((p.down.value-p.up.value)*share)
}

// whyDirected returns "" for an undirected file.
func (l *links) whyDirected(c census) string {
	switch {
	case l.in.Directed == "no":
		return ""
	case l.in.Directed == "yes":
		return "of " + l.in.spell("directed", "yes")
	case l.directedBy != "":
		return l.directedBy
	case l.isMatrix && c.differing+c.oneWay() > 0:
		return "the matrix is not symmetric"
	case c.differing > 0:
		return "the two directions differ for " + phrase.Count(c.differing, "pair")
	}
	return ""
}

// rule returns how a pair's weight follows from its rows.
func (l *links) rule(c census) func(*pair) float64 {
	in, why := l.in, l.whyDirected(c)
	guessed, onceIsBoth := in.Directed == "" && l.directedBy == "", l.onceIsBoth && in.Directed == ""
	if onceIsBoth && c.oneWay() > 0 && c.oneWay() < c.pairs {
		in.warnf("the file lists only one direction for %d of %s, which was taken for both; give %s if that is so, or %s to count a missing direction as 0",
			c.oneWay(), phrase.Count(c.pairs, "pair"), in.spell("directed", "no"), in.spell("directed", "yes"))
	}
	if why == "" {
		l.reportUndirected(c)
		return l.undirected
	}
	name := cmp.Or(in.Combine, "mean")
	in.notef("the file is directed, because %s; a link is the %s of its two directions (%s)", why, name, in.spell("combine", name))
	const missing = "a missing direction counts as 0, which affects %d of %s; with %s one direction stands for both"
	// A matrix states its zeros, unless they fill a triangle that was not written.
	isTriangle := c.oneWay() == c.pairs && min(c.onlyUp, c.onlyDown) == 0
	switch {
	case c.oneWay() == 0 || onceIsBoth:
	case guessed && (!l.isMatrix || isTriangle):
		in.warnf("the file seems to be directed, so "+missing+", and %s keeps this answer",
			c.oneWay(), phrase.Count(c.pairs, "pair"), in.spell("directed", "no"), in.spell("directed", "yes"))
	default:
		in.notef(missing, c.oneWay(), phrase.Count(c.pairs, "pair"), in.spell("directed", "no"))
	}
	combine := in.Combiner()
	return func(p *pair) float64 {
		up, down := l.value(p.up), l.value(p.down)
		if onceIsBoth && min(p.up.count, p.down.count) == 0 {
			up, down = up+down, up+down
		}
		return combine(up, down)
	}
}

func (l *links) reportUndirected(c census) {
	in := l.in
	if in.Combine != "" {
		in.notef("%s has no effect, because the file is undirected; %s changes that", in.spell("combine", in.Combine), in.spell("directed", "yes"))
	}
	if l.calledDirected && c.oneWay() > 0 && in.Directed == "" {
		in.warnf("a comment calls the graph directed, but each row was read as a link both ways; give %s to keep that, or %s to count a missing direction as 0",
			in.spell("directed", "no"), in.spell("directed", "yes"))
	}
	switch {
	case l.summed && !l.isMatrix && l.both == nil && c.oneWay() < c.pairs && in.Directed == "":
		in.warnf("added up the two directions of %s; give %s to keep that, or %s if the file lists each link both ways",
			phrase.Count(c.pairs-c.oneWay(), "pair"), in.spell("directed", "no"), in.spell("directed", "yes"))
	case c.differing > 0 && (!l.summed || l.isMatrix):
		in.notef("averaged the two directions of %s", phrase.Count(c.differing, "pair"))
	}
}

func (l *links) report(c census, kept int) {
	in, repeated := l.in, phrase.Count(c.repeated, "pair")
	if l.loops.count > 0 {
		in.notef("dropped %s", l.loops.of("self-loop"))
	}
	switch {
	case c.repeated == 0:
	case l.times != "" && in.Repeats == "" && !l.summed:
		in.warnf("the links of %s repeat at different times in %s, and merging them hides when each was there; %s", repeated, l.times, in.overTimeOrMean())
	case l.summed:
		in.notef("added up the repeated rows of %s", repeated)
	case in.Repeats == "":
		in.warnf("averaged the repeated rows of %s; give %s to keep that, or %s for parallel links", repeated, in.spell("repeats", "mean"), in.spell("repeats", "sum"))
	default:
		in.notef("averaged the repeated rows of %s", repeated)
	}
	if kept < c.pairs {
		in.notef("a value of 0 is no link, which leaves %s unlinked", phrase.Count(c.pairs-kept, "pair"))
	}
	if c.largest > 1 && in.Values == "" && !l.summed {
		in.notef("values reach %.6g, so they are weights (larger is stronger), not probabilities; if they are not, give %s",
			c.largest, in.either("values", "percent", "cost", "none"))
	}
}

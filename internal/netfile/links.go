package netfile

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"

	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/pkg/graph"
)

// A sense is what a row says about the two directions of its link.
type sense uint8

const (
	unstated sense = iota // one way if the values of the file show that, else both
	oneWay
	bothWays
)

// links collects the rows of a file and merges them into a graph.
type links struct {
	in      *input
	ends    [][2]int32
	weights []float64 // nil while every weight is 1
	both    []bool    // which rows are bothWays; nil while none is

	// directedBy says why the file is directed, if its format tells.
	directedBy string
	// calledDirected is set if only a comment says so.
	calledDirected bool
	// isMatrix makes a missing direction count as a difference between the two.
	isMatrix bool
	loops    tally
	lines    []int // of the first rows
}

// add records a row. The weight has been checked by a scale.
func (l *links) add(line int, from, to int32, weight float64, s sense) error {
	switch {
	case int(max(from, to)) >= l.in.limits.nodes:
		return l.in.tooManyNodes(line)
	case len(l.ends) == l.in.limits.rows:
		return l.in.tooManyLinks(line)
	case from == to:
		l.loops.add(line)
		return nil
	}
	if s == oneWay && l.directedBy == "" {
		l.directedBy = fmt.Sprintf("line %d says so", line)
	}
	if len(l.lines) < firstLinks {
		l.lines = append(l.lines, line)
	}
	l.weights = appendUnusual(l.weights, l.ends, weight, 1)
	l.both = appendUnusual(l.both, l.ends, s == bothWays, false)
	l.ends = append(l.ends, [2]int32{from, to})
	return nil
}

// firstLinks is how many links a Network shows as they were read.
const firstLinks = 3

func (l *links) first(names []string) (first []FirstLink) {
	for row, line := range l.lines {
		first = append(first, FirstLink{line, names[l.ends[row][0]], names[l.ends[row][1]], 1})
		if l.weights != nil {
			first[row].Weight = l.weights[row]
		}
	}
	return first
}

// appendUnusual extends a column that runs beside rows, and that is allocated
// only once it has a value other than the usual one.
func appendUnusual[T comparable](column []T, rows [][2]int32, v, usual T) []T {
	if column == nil {
		if v == usual {
			return nil
		}
		column = slices.Repeat([]T{usual}, cap(rows)+1)[:len(rows)]
	}
	return append(column, v)
}

func (l *links) renumber(numbers []int32) {
	for k, e := range l.ends {
		l.ends[k] = [2]int32{numbers[e[0]], numbers[e[1]]}
	}
}

// A mean is a running mean, which is exact if all values are the same.
type mean struct {
	value float64
	count int
}

func (m *mean) add(v float64) {
	if m.count++; m.count == 1 {
		m.value = v
	} else {
		m.value += (v - m.value) / float64(m.count)
	}
}

// A pair is all that the rows say about nodes i < j.
type pair struct {
	i, j     int
	up, down mean // i to j, and j to i
}

// pairs sorts the rows by their nodes and returns an iterator over the pairs.
// It is a counting sort on the lower node, then a short sort for each node.
func (l *links) pairs(nodes int) func(yield func(*pair) bool) {
	end := make([]int32, nodes+1)
	for _, e := range l.ends {
		end[min(e[0], e[1])+1]++
	}
	for i := range nodes {
		end[i+1] += end[i]
	}
	keys := make([]uint64, len(l.ends)) // the higher node, the row, and whether it runs down
	for row, e := range l.ends {
		low, key := min(e[0], e[1]), uint64(max(e[0], e[1]))<<32|uint64(row)<<1
		if e[0] > e[1] {
			key |= 1
		}
		keys[end[low]] = key
		end[low]++
	}
	l.ends = nil
	for i, k := 0, int32(0); i < nodes; i, k = i+1, end[i] {
		slices.Sort(keys[k:end[i]])
	}
	return func(yield func(*pair) bool) {
		var p pair
		for i, k := 0, int32(0); i < nodes; i++ {
			for k < end[i] {
				p = pair{i: i, j: int(keys[k] >> 32)}
				for ; k < end[i] && int(keys[k]>>32) == p.j; k++ {
					l.addRow(&p, uint32(keys[k])>>1, keys[k]&1 == 1)
				}
				if !yield(&p) {
					return
				}
			}
		}
	}
}

func (l *links) addRow(p *pair, row uint32, down bool) {
	weight, both := 1.0, l.both != nil && l.both[row]
	if l.weights != nil {
		weight = l.weights[row]
	}
	if both || !down {
		p.up.add(weight)
	}
	if both || down {
		p.down.add(weight)
	}
}

// A census counts the pairs of a file by kind.
type census struct {
	pairs, oneWay, differing, repeated int
	largest                            float64
}

func (l *links) graph(nodes int) (*graph.Graph, error) {
	collectIfLarge(len(l.ends))
	pairs := l.pairs(nodes)
	var c census
	for p := range pairs {
		c.pairs++
		if p.up.count == 0 || p.down.count == 0 {
			c.oneWay++
		} else if Differ(p.up.value, p.down.value) {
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
	if err != nil { // Only the sum of the weights has not been checked.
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

// undirected averages the rows of a pair, whichever way they run.
func undirected(p *pair) float64 {
	if p.up.count == 0 {
		return p.down.value
	}
	share := float64(p.down.count) / float64(p.up.count+p.down.count)
	return p.up.value + float64((p.down.value-p.up.value)*share)
}

// rule decides whether the file is directed, and returns how a pair's weight
// follows from its rows.
func (l *links) rule(c census) func(*pair) float64 {
	in, why := l.in, l.directedBy
	switch {
	case in.Directed == "no":
		why = ""
	case in.Directed == "yes":
		why = "of " + in.spell("directed", "yes")
	case why != "":
	case l.isMatrix && c.differing+c.oneWay > 0:
		why = "the matrix is not symmetric"
	case c.differing > 0:
		why = "the two directions differ for " + phrase.Count(c.differing, "pair")
	}
	if why == "" {
		if in.Combine != "" {
			in.notef("%s has no effect, because the file is undirected; %s changes that", in.spell("combine", in.Combine), in.spell("directed", "yes"))
		}
		if l.calledDirected && c.oneWay > 0 && in.Directed == "" {
			in.notef("a comment calls the graph directed, but a row was read as a link both ways; with %s a missing direction is 0", in.spell("directed", "yes"))
		}
		if c.differing > 0 {
			in.notef("averaged the two directions of %s", phrase.Count(c.differing, "pair"))
		}
		return undirected
	}
	name := cmp.Or(in.Combine, "mean")
	in.notef("the file is directed, because %s; a link is the %s of its two directions (%s)", why, name, in.spell("combine", name))
	if c.oneWay > 0 {
		in.notef("a missing direction counts as 0, which affects %d of %s; with %s one direction stands for both",
			c.oneWay, phrase.Count(c.pairs, "pair"), in.spell("directed", "no"))
	}
	combine := in.Combiner()
	return func(p *pair) float64 { return combine(p.up.value, p.down.value) }
}

func (l *links) report(c census, kept int) {
	if l.loops.count > 0 {
		l.in.notef("dropped %s", l.loops.of("self-loop"))
	}
	if c.repeated > 0 {
		l.in.notef("averaged the repeated rows of %s", phrase.Count(c.repeated, "pair"))
	}
	if kept < c.pairs {
		l.in.notef("a value of 0 is no link, which leaves %s unlinked", phrase.Count(c.pairs-kept, "pair"))
	}
	if c.largest > 1 && l.in.Values == "" {
		l.in.notef("values reach %.6g, so they are weights (larger is stronger), not probabilities; if they are not, give %s",
			c.largest, l.in.either("values", "percent", "cost", "none"))
	}
}

package netfile

import (
	"fmt"
	"slices"
)

// A sense is what a row says about the two directions of its link.
type sense uint8

const (
	unstated sense = iota // one way if the values of the file show that, else both
	oneWay
	bothWays
)

// links collects the rows of a file.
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
	// onceIsBoth lets a pair that is listed in one direction stand for both,
	// whatever the other pairs do.
	onceIsBoth bool
	// summed is set if the format says that repeated rows add up.
	summed bool
	// times is what messages call the column of a log's times, or "".
	times string

	loops tally
	lines []int // of the first rows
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
		first = append(first, FirstLink{line, names[l.ends[row][0]], names[l.ends[row][1]], l.weight(row)})
	}
	return first
}

func (l *links) weight(row int) float64 {
	if l.weights == nil {
		return 1
	}
	return l.weights[row]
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
	value, sum float64
	count      int
}

func (d *mean) add(v float64) {
	d.count++
	d.value += (v - d.value) / float64(d.count)
	d.sum += v
}

// A pair is all that the rows say about nodes i < j.
type pair struct {
	i, j     int
	up, down mean    // i to j, and j to i
	sum      float64 // of the rows, whichever way they run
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
	weight, both := l.weight(int(row)), l.both != nil && l.both[row]
	p.sum += weight
	if both || !down {
		p.up.add(weight)
	}
	if both || down {
		p.down.add(weight)
	}
}

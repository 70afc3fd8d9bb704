package netfile

import (
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/disjoint"
	"github.com/fiedler/fiedler/internal/netfile/table"
)

// An overlap is what two columns show when they are read as the ends of links.
type overlap struct {
	rows, loops, repeats int
	names                []string
	distinct             [2]int // names in each column
	shared               int    // names in both
	components           int
}

// A test of a table first runs on some rows, so that most tables need no further pass.
const someRows, allRows = 3000, math.MaxInt

func (s *sheet) overlap(a, b, rows int) (o overlap) {
	n, ends := newNodes(s.in), []int64(nil)
	s.scan(func(sc *table.Scanner) bool {
		ends = append(ends, int64(n.number(sc.Field(a)))<<32|int64(n.number(sc.Field(b))))
		return len(ends) < min(rows, s.in.limits.rows) && len(n.names) <= s.in.limits.nodes
	})
	seen, parts := make([][2]bool, len(n.names)), disjoint.New(len(n.names))
	for _, e := range ends {
		i, j := int(e>>32), int(int32(e))
		for k, node := range []int{i, j} {
			if !seen[node][k] {
				seen[node][k], o.distinct[k] = true, o.distinct[k]+1
			}
		}
		if parts.Join(i, j); i == j {
			o.loops++
		}
	}
	slices.Sort(ends)
	o.rows, o.repeats, o.names = len(ends), len(ends)-len(slices.Compact(ends)), n.names
	o.shared, o.components = o.distinct[0]+o.distinct[1]-len(n.names), parts.Count()
	return o
}

// jaccard is the share of all the names that stand in both columns.
func (o overlap) jaccard() float64 { return float64(o.shared) / float64(len(o.names)) }

// isCloser reports whether the ends draw clearly more on one set of names than those of another reading.
func (o overlap) isCloser(other overlap) bool { return o.jaccard() > max(1.5*other.jaccard(), 0.1) }

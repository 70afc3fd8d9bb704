package eigen

import "github.com/fiedler/fiedler/internal/parallel"

const (
	// A larger graph is renumbered for locality and cut into spans, which idle
	// cores share. A smaller one is a single span.
	smallNodes = 4096

	// All panels of this many nodes fit a core's own cache together.
	spanNodes = 1024
)

// A span is a range of nodes. Spans depend on the number of nodes alone, and
// their sums are added up in order, so no bit depends on the number of cores.
type span struct{ from, to int }

// cut returns the entries of x in a span, or nil for a nil x.
func cut[S ~[]E, E any](x S, v span) S {
	if x == nil {
		return nil
	}
	return x[v.from:v.to]
}

// eachSpan calls do for all spans of n nodes, in no fixed order.
func eachSpan(n int, do func(span)) {
	if n <= smallNodes {
		do(span{0, n})
		return
	}
	parallel.Run(parallel.Blocks(n, spanNodes), func(k int) {
		from, to := parallel.Span(k, n, spanNodes)
		do(span{from, to})
	})
}

// sumSpans is eachSpan that adds up the results.
func sumSpans[T interface{ plus(T) T }](n int, do func(span) T) T {
	if n <= smallNodes {
		return do(span{0, n})
	}
	terms := make([]T, parallel.Blocks(n, spanNodes))
	eachSpan(n, func(v span) { terms[v.from/spanNodes] = do(v) })
	total := terms[0]
	for _, term := range terms[1:] {
		total = total.plus(term)
	}
	return total
}

package rgg

import (
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/fiedler/fiedler/internal/parallel"
	"github.com/fiedler/fiedler/pkg/graph"
)

// maxLinks is the size of the largest graph that this package builds.
const maxLinks = 30_000_000

// margin widens a search enough to catch what rounding may bring within reach.
const margin = 1 + 1e-10

var errTooManyLinks = errors.New("more than 30 million links")

// Within returns the graph that links all points at most radius apart, with
// weight 1. Each link has I < J, and they are ordered by I, then J. More than
// 30 million links are refused before any is stored.
func Within(points []Point, radius float64) (*graph.Graph, error) {
	if !(radius >= 0) {
		return nil, fmt.Errorf("rgg: the radius is %g m; it must be 0 or more", radius)
	}
	if err := checkPoints(points); err != nil {
		return nil, err
	}
	pairs, err := newTree(points, nil, nil).within(round(radius*radius, distanceDigits))
	if err != nil {
		return nil, fmt.Errorf("a radius of %g m gives %w; use a smaller one", radius, err)
	}
	sortByNodes(pairs)
	return graph.New(len(points), unitLinks(pairs))
}

// within returns the pairs whose squared distance rounds to at most reach,
// with that rounded value.
func (t *tree) within(reach float64) ([]pair, error) {
	var total atomic.Int64
	start := make([]int, t.blocks()+1)
	parallel.Run(t.blocks(), func(block int) {
		count, room := 0, maxLinks-int(total.Load())
		for range t.blockPairs(block, reach*margin) {
			if count++; count > room {
				break
			}
		}
		start[block+1] = count
		total.Add(int64(count))
	})
	if total.Load() > maxLinks {
		return nil, errTooManyLinks
	}
	for block := range t.blocks() {
		start[block+1] += start[block]
	}
	pairs := make([]pair, total.Load())
	parallel.Run(t.blocks(), func(block int) {
		next := start[block]
		for p := range t.blockPairs(block, reach*margin) {
			p.squared = round(p.squared, distanceDigits)
			pairs[next] = p
			next++
		}
	})
	return slices.DeleteFunc(pairs, func(p pair) bool { return p.squared > reach }), nil
}

func unitLinks(pairs []pair) []graph.Link {
	links := make([]graph.Link, len(pairs))
	for k, p := range pairs {
		links[k] = graph.Link{I: int(p.i), J: int(p.j), Weight: 1}
	}
	return links
}

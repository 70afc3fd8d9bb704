package rgg

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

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
	slices.SortFunc(pairs, byNodes)
	return graph.New(len(points), unitLinks(pairs))
}

// within returns the pairs whose squared distance rounds to at most reach,
// with that rounded value.
func (t *tree) within(reach float64) ([]pair, error) {
	count := 0
	for range t.pairs(reach * margin) {
		if count++; count > maxLinks {
			return nil, errTooManyLinks
		}
	}
	pairs := make([]pair, 0, count)
	for p := range t.pairs(reach * margin) {
		if p.squared = round(p.squared, distanceDigits); p.squared <= reach {
			pairs = append(pairs, p)
		}
	}
	return pairs, nil
}

func byNodes(a, b pair) int {
	return cmp.Compare(int64(a.i)<<32|int64(a.j), int64(b.i)<<32|int64(b.j))
}

func byLength(a, b pair) int {
	switch {
	case a.squared < b.squared:
		return -1
	case a.squared > b.squared:
		return 1
	}
	return byNodes(a, b)
}

func unitLinks(pairs []pair) []graph.Link {
	links := make([]graph.Link, len(pairs))
	for k, p := range pairs {
		links[k] = graph.Link{I: int(p.i), J: int(p.j), Weight: 1}
	}
	return links
}

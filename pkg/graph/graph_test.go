package graph_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/pkg/graph"
)

func TestNewRefusesBadLinks(t *testing.T) {
	for _, c := range []struct {
		nodes int
		links []graph.Link
		want  string
	}{
		{-1, nil, "-1 nodes"},
		{2, []graph.Link{{0, 2, 1}}, "link 0 joins nodes 0 and 2"},
		{2, []graph.Link{{-1, 1, 1}}, "link 0 joins nodes -1 and 1"},
		{2, []graph.Link{{0, 1, 1}, {1, 1, 1}}, "link 1 is a loop at node 1"},
		{3, []graph.Link{{1, 2, 1}, {0, 2, 1}, {2, 1, 3}}, "nodes 1 and 2 are linked more than once"},
		{2, []graph.Link{{0, 1, 0}}, "weight 0"},
		{2, []graph.Link{{0, 1, -1}}, "weight -1"},
		{2, []graph.Link{{0, 1, math.NaN()}}, "weight NaN"},
		{2, []graph.Link{{0, 1, math.Inf(1)}}, "weight +Inf"},
		{3, []graph.Link{{0, 1, 6e307}, {1, 2, 6e307}}, "node 1 are too large"},
	} {
		if _, err := graph.New(c.nodes, c.links); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("New(%d, %v): got %v, want %q", c.nodes, c.links, err, c.want)
		}
	}
}

func TestGraphKeepsItsOwnLinksInOrder(t *testing.T) {
	want := []graph.Link{{2, 1, 0.5}, {0, 1, 2}}
	given := slices.Clone(want)
	g := shape{nodes: 4, links: given}.build(t)
	given[0].Weight, g.Degrees()[0] = 9, 9
	if g.Nodes() != 4 || !slices.Equal(g.Links(), want) || !slices.Equal(g.Degrees(), []float64{2, 2.5, 0.5, 0}) {
		t.Errorf("got %d nodes, links %v and degrees %v", g.Nodes(), g.Links(), g.Degrees())
	}
}

func TestComponentsAndSubgraph(t *testing.T) {
	g := shape{nodes: 9, links: []graph.Link{{8, 2, 1}, {7, 5, 2}, {6, 1, 3}, {3, 7, 4}}}.build(t)
	if got, want := g.Components(), [][]int{{3, 5, 7}, {1, 6}, {2, 8}, {0}, {4}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got the components %v, want %v", got, want)
	}
	part := g.Subgraph([]int{7, 3, 8, 5})
	if want := []graph.Link{{0, 3, 2}, {1, 0, 4}}; part.Nodes() != 4 || !slices.Equal(part.Links(), want) {
		t.Errorf("got %d nodes and the links %v, want 4 and %v", part.Nodes(), part.Links(), want)
	}
}

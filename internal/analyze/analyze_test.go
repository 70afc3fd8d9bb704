package analyze

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/pkg/graph"
)

func numbered(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = strconv.Itoa(i)
	}
	return names
}

func answer(t rapid.TB, nodes int, links []graph.Link) *result {
	t.Helper()
	g, err := graph.New(nodes, links)
	if err != nil {
		t.Fatal(err)
	}
	return answerFile(t, &netfile.Network{Names: numbered(nodes), Graph: g}, Radio{})
}

func answerFile(t rapid.TB, file *netfile.Network, radio Radio) *result {
	t.Helper()
	r, err := analyze(context.Background(), file, radio)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func near(t rapid.TB, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-8*math.Abs(want)) {
		t.Errorf("%s = %.12g, want %.12g", what, got, want)
	}
}

func path(first, nodes int, weight float64) (links []graph.Link) {
	for i := first; i < first+nodes-1; i++ {
		links = append(links, graph.Link{I: i, J: i + 1, Weight: weight})
	}
	return links
}

func clique(first, nodes int, weight float64) (links []graph.Link) {
	for i := range nodes {
		for j := range i {
			links = append(links, graph.Link{I: first + j, J: first + i, Weight: weight})
		}
	}
	return links
}

// connectedLinks draws a random tree with some more links.
func connectedLinks(t *rapid.T, maxWeight float64) (nodes int, links []graph.Link) {
	nodes = rapid.IntRange(2, 9).Draw(t, "nodes")
	for j := 1; j < nodes; j++ {
		parent := rapid.IntRange(0, j-1).Draw(t, "parent")
		for i := range j {
			if i == parent || rapid.Bool().Draw(t, "linked") {
				links = append(links, graph.Link{I: i, J: j, Weight: rapid.Float64Range(0.01, maxWeight).Draw(t, "weight")})
			}
		}
	}
	return nodes, links
}

func TestSpectrumOfTheWholeNetwork(t *testing.T) {
	const none = -1
	for _, c := range []struct {
		name                      string
		nodes                     int
		links                     []graph.Link
		components                int
		lambda2, lambda3, largest float64
	}{
		{"one node", 1, nil, 1, 0, none, 0},
		{"two nodes apart", 2, nil, 2, 0, none, 0},
		{"two nodes linked", 2, path(0, 2, 0.25), 1, 0.5, none, 0.5},
		{"no links", 5, nil, 5, 0, 0, 0},
		{"path", 3, path(0, 3, 1), 1, 1, 3, 1},
		{"a lone node and a path", 4, path(1, 3, 1), 2, 0, 1, 1},
		{"the smaller component is the weaker", 5, append(path(0, 2, 0.1), path(2, 3, 1)...), 2, 0, 0.2, 1},
		{"thousands of components", 5000, path(100, 3, 1), 4998, 0, 0, 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := answer(t, c.nodes, c.links)
			d := r.document()
			near(t, "λ2", d.Lambda2, c.lambda2)
			near(t, "λ3", *cmp.Or(d.Lambda3, new(float64(none))), c.lambda3)
			near(t, "λ2 of the largest component", d.LargestComponent.Lambda2, c.largest)
			if d.Components != c.components || len(d.SmallerComponents) != c.components-1 {
				t.Errorf("%d components, %d of them smaller; want %d", d.Components, len(d.SmallerComponents), c.components)
			}
			if lines := strings.Count(text(t, r), "\n"); lines > 50 {
				t.Errorf("the summary has %d lines", lines)
			}
			checkLists(t, r)
		})
	}
}

func checkLists(t *testing.T, r *result) {
	t.Helper()
	var out strings.Builder
	var fields map[string]json.RawMessage
	if err := errors.Join(r.writeJSON(&out), json.Unmarshal([]byte(out.String()), &fields)); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"notes", "fiedler", "improvements", "smaller_components"} {
		if !strings.HasPrefix(string(fields[name]), "[") {
			t.Errorf("%s is %s, not a list", name, fields[name])
		}
	}
}

func TestAnswersNameNodesOfTheWholeNetwork(t *testing.T) {
	r := answer(t, 9, slices.Concat(path(0, 2, 1), clique(2, 4, 1), clique(6, 3, 1), path(5, 2, 0.2)))
	d := r.document()
	want := &jsonCut{0.2, d.Cut.Ratio, []string{"6", "7", "8"}, []jsonLink{{"6", "5", 0.2}}}
	if !reflect.DeepEqual(d.Cut, want) {
		t.Errorf("cut = %+v, want %+v", d.Cut, want)
	}
	near(t, "ratio", d.Cut.Ratio, 0.2*(1.0/3+1.0/4))
	if len(d.Improvements) != 1 || d.Improvements[0].jsonLink != (jsonLink{"5", "6", 0.2}) || d.Improvements[0].NewWeight != 1 {
		t.Errorf("improvements = %+v, want only the bridge, raised to 1", d.Improvements)
	}
	if len(d.Fiedler) != 7 || d.Fiedler[0].Node != "2" {
		t.Errorf("fiedler = %v, want the nodes 2 to 8", d.Fiedler)
	}
	p := r.picture("net.csv")
	marked := slices.DeleteFunc(p.Links, func(l chart.Link) bool { return !l.Cut })
	if len(marked) != 1 || marked[0].From != 5 || !math.IsNaN(p.Values[1]) || p.Values[2] != d.Fiedler[0].Value {
		t.Errorf("the picture marks %v and has the colours %v", marked, p.Values)
	}
}

func TestCutIsTheBestOfTheSweep(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, links := connectedLinks(t, 5)
		c := answer(t, n, links).largest
		best := math.Inf(1)
		for size := 1; size < n; size++ {
			var weight float64
			for _, l := range links {
				if slices.Contains(c.order[:size], l.I) != slices.Contains(c.order[:size], l.J) {
					weight += l.Weight
				}
			}
			best = min(best, weight*float64(n)/float64(size*(n-size)))
		}
		near(t, "ratio", c.cut.ratio, best)
		var crossing float64
		for _, l := range c.cut.crossing {
			crossing += l.Weight
		}
		near(t, "weight of the crossing links", crossing, c.cut.weight)
		if c.cut.ratio < c.lambda2*(1-1e-8) || 2*len(c.cut.side) > n {
			t.Errorf("ratio %g with λ2 %g, and %d of %d nodes on the smaller side", c.cut.ratio, c.lambda2, len(c.cut.side), n)
		}
	})
}

func TestCutKeepsAFaintBridgeAmongHeavyLinks(t *testing.T) {
	g, err := graph.New(12, slices.Concat(clique(0, 7, 0.1), clique(7, 5, 0.7), path(6, 2, 1e-30)))
	if err != nil {
		t.Fatal(err)
	}
	if c := sweepCut(g, ascending(make([]float64, 12))); c.weight != 1e-30 || len(c.side) != 5 {
		t.Errorf("weight %g and side %v, want 1e-30 and the nodes 7 to 11", c.weight, c.side)
	}
}

func TestImprovementsMatchTryingEveryLink(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, links := connectedLinks(t, rapid.SampledFrom([]float64{1, 5}).Draw(t, "heaviest"))
		c := answer(t, n, links).largest
		after := make([]float64, len(links))
		for k, l := range links {
			change := improvement{link: k, weight: 1}
			if c.doubled {
				change.weight = 2 * l.Weight
			}
			var err error
			if after[k], err = lambda2With(t.Context(), c.graph, change); err != nil {
				t.Fatal(err)
			}
		}
		ranked := slices.Sorted(slices.Values(after))
		slices.Reverse(ranked)
		for k, m := range c.improvements {
			near(t, "promised λ2", *m.lambda2, after[m.link])
			near(t, "λ2 at this rank", *m.lambda2, ranked[k])
		}
		if k := len(c.improvements); k < min(maxImprovements, len(links)) && ranked[k] > c.lambda2*(1+2*repeatedGap) {
			t.Errorf("only %d improvements, but another raises λ2 from %g to %g", k, c.lambda2, ranked[k])
		}
	})
}

func TestBoundStopsAtLambda3(t *testing.T) {
	// To first order, repairing the middle link would give about 4/40.
	links := path(0, 40, 1)
	links[19].Weight = 1e-4
	c := answer(t, 40, links).largest
	if m := c.improvements[0]; m.link != 19 || m.bound != *c.lambda3 || m.gain < 2*m.bound {
		t.Fatalf("improvement %+v with λ3 = %g", m, *c.lambda3)
	}
	near(t, "λ2 afterwards", *c.improvements[0].lambda2, 2-2*math.Cos(math.Pi/40))
}

func TestLinkThatGainsNothingIsLeftOut(t *testing.T) {
	// The second link promises a gain to first order, but the first holds λ₂ down.
	c := answer(t, 4, slices.Concat(path(0, 2, 1e-30), path(1, 2, 1e-15), path(2, 2, 1))).largest
	if len(c.improvements) != 1 || c.improvements[0].link != 0 {
		t.Errorf("improvements %+v, want only the first link", c.improvements)
	}
}

func TestLargeNetworkGetsBoundsOnly(t *testing.T) {
	const n = 30_000
	r := answer(t, n, path(0, n, 1))
	m := r.largest.improvements[0]
	if m.lambda2 != nil || m.weight != 2 || math.Abs(float64(m.link-n/2)) > n/100 {
		t.Errorf("improvement %+v, want a bound for doubling a link in the middle", m)
	}
	contains(t, text(t, r), "Doubling", "new λ2 at most", "splits off 15000 of the 30000 nodes")
}

func TestRepeatedLambda2PromisesNothing(t *testing.T) {
	r := answer(t, 8, append(path(0, 8, 0.5), graph.Link{I: 7, J: 0, Weight: 0.5}))
	d := r.document()
	if !d.LargestComponent.Repeated || len(d.Improvements) > 0 {
		t.Errorf("a ring has repeated = %t and the improvements %v", d.LargestComponent.Repeated, d.Improvements)
	}
	contains(t, strings.Join(d.Notes, "\n"), "λ2 is repeated")
	contains(t, text(t, r), "one choice of many", "No single link can raise λ2")
}

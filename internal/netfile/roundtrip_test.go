package netfile

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var sampleSeeds = flag.Int("samples", 60, "how many random graphs TestRoundTrip writes")

// randomSample returns the graph of a seed. Most are small, where tables are hardest to tell apart.
func randomSample(seed int) (g sample, description string) {
	r := rand.New(rand.NewPCG(uint64(seed), 15))
	n, shape := 2+r.IntN(9), []string{"full", "sparse", "sparse", "tree", "path", "ring", "star"}[r.IntN(7)]
	switch {
	case seed == 0:
		n, shape = 400, "sparse"
	case seed == 1:
		n, shape = 60, "full"
	case seed%500 == 499:
		n = 100 + r.IntN(301)
	case seed%10 == 0:
		n = 11 + r.IntN(30)
	}
	kind := r.IntN(5)
	weight := []func() float64{
		func() float64 { return 1 },
		func() float64 { return float64(1+r.IntN(100)) / 100 },
		func() float64 { return float64(1 + r.IntN(9)) },
		func() float64 { return float64(1 + r.IntN(200)) },
		func() float64 { return 0.001 + 5*r.Float64() },
	}[kind]
	pattern, first := []string{"%d", "%d", "%d", "n%d"}[r.IntN(4)], []int{0, 1, 100}[r.IntN(3)]
	g = sample{weighted: kind > 0}
	for i := range n {
		g.names, g.weights = append(g.names, fmt.Sprintf(pattern, first+i)), append(g.weights, make([]float64, n))
		parent := map[string]int{"path": i - 1, "ring": i - 1, "tree": r.IntN(max(i, 1)), "sparse": r.IntN(max(i, 1))}[shape]
		for j := range i {
			if j == parent || shape == "full" || shape == "sparse" && r.IntN(n) < 2 || shape == "ring" && i == n-1 && j == 0 {
				g.weights[i][j] = weight()
				g.weights[j][i] = g.weights[i][j]
			}
		}
	}
	return g, fmt.Sprintf("seed %d: %s, %d nodes", seed, shape, n)
}

// isRead reports whether n is the sample, with or without its weights.
func (g sample) isRead(n *Network, numbered, plain bool) bool {
	if n.Graph == nil || len(n.Names) != len(g.names) || !numbered && !slices.Equal(n.Names, g.names) || len(n.Graph.Links()) != g.count() {
		return false
	}
	for _, l := range n.Graph.Links() {
		want := g.weights[l.I][l.J]
		if plain {
			want = math.Ceil(min(want, 1))
		}
		if math.Abs(l.Weight-want) > 1e-14*want {
			return false
		}
	}
	return true
}

// TestRoundTrip writes random graphs as other programs do. Each comes back the
// same, or is refused. Every remedy of a refusal reads the file, and one gives
// the graph. The others are what else the same text can mean, so they have to be
// among several.
func TestRoundTrip(t *testing.T) {
	files, refused := 0, 0
	for seed := range *sampleSeeds {
		g, description := randomSample(seed)
		for _, w := range writers {
			if size := len(g.names); size < w.small || w.large > 0 && size > w.large || testing.Short() && size > 10 {
				continue
			}
			text := w.write(g)
			files++
			problem, asked := w.check(g, text)
			if asked {
				refused++
			}
			if problem != "" {
				t.Errorf("%s, %s: %s\n%.150q", w.name, description, problem, text)
			}
		}
	}
	t.Logf("%d files, of which %d were refused", files, refused)
}

func (w writer) check(g sample, text string) (problem string, refused bool) {
	n, err := Read(strings.NewReader(text), "f", Options{})
	e, refused := errors.AsType[*Error](err)
	if !refused {
		// An indexed path, 0,1,2 and 1,2,3 and so on, is a weighted path too.
		excused := w.asks && strings.HasPrefix(text, "0,1,2\n1,2,3\n") && len(n.Warnings) > 0
		if !g.isRead(n, w.numbered, w.plain) && !excused {
			return fmt.Sprintf("misread as %.100s: %q %q", render(n), n.Notes[0], n.Warnings), false
		}
		return "", false
	}
	found := false
	for _, o := range e.offers {
		var settings Options
		for _, c := range o.choices {
			*settings.field(c.setting) = c.value
		}
		n, err := Read(strings.NewReader(text), "f", settings)
		if err != nil {
			return fmt.Sprintf("%v; but then: %v", e, err), true
		}
		found = found || g.isRead(n, w.numbered, w.plain)
	}
	switch {
	case !found:
		return fmt.Sprintf("no remedy gives the graph: %v", e), true
	case len(g.names) > 10 && !w.asks && !strings.Contains(e.Cause, "could be"):
		return fmt.Sprintf("refused without need: %v", e), true
	}
	return "", true
}

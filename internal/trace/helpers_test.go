package trace

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/pkg/graph"
)

func read(t testing.TB, text string, o Options) *Recording {
	t.Helper()
	r, err := Read(strings.NewReader(text), "log", o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func with(step float64, o netfile.Options) Options { return Options{Options: o, Step: step} }

func lambda2Of(t *testing.T, g *graph.Graph) float64 {
	t.Helper()
	lambda2, err := g.Lambda2(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return lambda2
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance }

// show writes the steps between bars: links as "ab" or "ab=0.5", and positions as "a(1 2)".
func show(r *Recording) string {
	var steps []string
	if r.Graph == nil {
		for m := r.Mover(); m.Next(); {
			var places []string
			for i, p := range m.Positions() {
				places = append(places, fmt.Sprintf("%s(%.6g %.6g)", r.Names[i], p.X, p.Y))
			}
			steps = append(steps, strings.Join(places, " "))
		}
		return strings.Join(steps, "|")
	}
	for c := r.Cursor(); c.Next(); {
		var links []string
		index, value := c.Links()
		for k, link := range index {
			l := r.Graph.Links()[link]
			links = append(links, strings.TrimSuffix(fmt.Sprintf("%s%s=%.6g", r.Names[l.I], r.Names[l.J], value[k]), "=1"))
		}
		steps = append(steps, strings.Join(links, " "))
	}
	return strings.Join(steps, "|")
}

package netfile

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/rgg"
)

func realFile(t *testing.T, name string) string {
	t.Helper()
	dir := os.Getenv("FIEDLER_NETWORKS")
	if dir == "" {
		t.Skip("FIEDLER_NETWORKS does not name the folder of real networks")
	}
	return filepath.Join(dir, name)
}

// expected.tsv has answers from NumPy and SciPy.
func TestRealNetworks(t *testing.T) {
	data, err := os.ReadFile(realFile(t, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	rows := strings.Split(strings.TrimSpace(string(data)), "\n")[1:]
	if len(rows) == 0 {
		t.Fatal("expected.tsv has no rows")
	}
	for _, row := range rows {
		f := strings.Split(row, "\t")
		t.Run(f[0]+" "+f[1], func(t *testing.T) {
			g := realGraph(t, f[0], f[1])
			components := g.Components()
			largest := slices.MaxFunc(components, func(a, b []int) int { return len(a) - len(b) })
			if got, want := fmt.Sprint(g.Nodes(), len(g.Links()), len(components), len(largest)), strings.Join(f[2:6], " "); got != want {
				t.Errorf("nodes, links, components and largest are %s, want %s", got, want)
			}
			got, err := g.Subgraph(largest).Lambda2(t.Context())
			if want := parseFloat(t, f[6]); err != nil || !(math.Abs(got-want) <= 1e-7*want) {
				t.Errorf("lambda2 = %.12g, %v; want %.12g", got, err, want)
			}
		})
	}
}

func realGraph(t *testing.T, name, flags string) *graph.Graph {
	radius, placed := strings.CutPrefix(flags, "--radius ")
	if placed {
		flags = "positions"
	}
	n, err := ReadFile(realFile(t, name), options(t, flags))
	if err != nil {
		t.Fatal(err)
	}
	if !placed {
		return n.Graph
	}
	g, err := rgg.Within(n.Positions, parseFloat(t, radius))
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func parseFloat(t *testing.T, text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestRealPositionsNeedNoHint(t *testing.T) {
	for _, name := range []string{"intel-mote_locs.txt", "iotlab-grenoble-positions.csv"} {
		if n, err := ReadFile(realFile(t, name), Options{}); err != nil || n.Format != "positions" {
			t.Errorf("%s: got %+v, %v", name, n, err)
		}
	}
}

func TestRealNegativeMatrixIsRefused(t *testing.T) {
	path := realFile(t, "west0067.mtx")
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	want := 1 + slices.IndexFunc(strings.Split(string(data), "\n"), func(line string) bool {
		return !strings.HasPrefix(line, "%") && strings.Contains(line, " -")
	})
	_, err = ReadFile(path, Options{})
	if e, ok := errors.AsType[*Error](err); !ok || e.Line != want || !strings.Contains(e.Cause, "negative") {
		t.Errorf("got %v, want a negative value on line %d", err, want)
	}
}

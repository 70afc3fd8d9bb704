package eigen

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// checkTracked compares the tracker's next answer with a cold solve.
func checkTracked(t *testing.T, tracker *Tracker[Link], nodes int, links []Link, scale []float64) []Pair {
	t.Helper()
	got, err := tracker.Solve(t.Context(), nodes, links, scale)
	if err != nil {
		t.Fatal(err)
	}
	positive := slices.DeleteFunc(slices.Clone(links), func(l Link) bool { return l.Weight == 0 })
	want, err := Smallest(t.Context(), nodes, positive, scale, 2)
	if err != nil {
		t.Fatal(err)
	}
	for k := range tracker.Count {
		if !(math.Abs(got[k].Value/want[k].Value-1) <= 10*tracker.Tolerance) {
			t.Fatalf("%d nodes: λ%d = %.12g, want %.12g", nodes, k+2, got[k].Value, want[k].Value)
		}
	}
	if along := dot(got[0].Vector, want[0].Vector) / norm(want[0].Vector); want[1].Value > 1.1*want[0].Value && math.Abs(along) < 0.9999 {
		t.Fatalf("%d nodes: the vector has the cosine %g with the right one", nodes, along)
	}
	return got
}

func TestTrackerFollowsChangingWeights(t *testing.T) {
	tracker := &Tracker[Link]{Tolerance: 1e-8}
	for _, size := range [][3]int{{3, 2, 1}, {10, 3, 2}, {21, 9, 1}, {60, 8, 1}, {60, 8, 2}, {300, 12, 1}, {300, 300, 2}, {4200, 30, 2}} {
		tracker.Count = size[2]
		nodes, passes := size[0], [2][]Pair{}
		for pass := range passes {
			r := rand.New(rand.NewPCG(5, 6))
			links := randomLinks(nodes, size[1], 0.2, 1, r)
			var scale []float64
			tracker.Reset()
			for step := range 6 {
				for k, l := range links {
					links[k].Weight *= 0.9 + 0.2*r.Float64()
					if step == 3 && l.I > l.J+1 && r.IntN(4) == 0 {
						links[k].Weight = 0
					}
				}
				for step == 4 && len(scale) < nodes {
					scale = append(scale, 0.5+r.Float64())
				}
				passes[pass] = checkTracked(t, tracker, nodes, links, scale)
			}
		}
		if !reflect.DeepEqual(passes[0], passes[1]) {
			t.Errorf("%d nodes: the same calls gave other bits after Reset", nodes)
		}
	}
}

// Two leaves at one node have an eigenvector that is orthogonal to all earlier
// vectors, and to their residuals.
func TestTrackerFindsAnEigenvalueFromOutside(t *testing.T) {
	for _, nodes := range []int{62, 402} {
		links := randomLinks(nodes-2, nodes/15, 0.5, 0, rand.New(rand.NewPCG(7, 8)))
		links = append(links, Link{nodes / 2, nodes - 2, 1}, Link{nodes / 2, nodes - 1, 1})
		tracker := &Tracker[Link]{Count: 1, Tolerance: 1e-6}
		lambda2 := checkTracked(t, tracker, nodes, links, nil)[0].Value
		links[len(links)-1].Weight, links[len(links)-2].Weight = 0.9*lambda2, 0.9*lambda2
		checkTracked(t, tracker, nodes, links, nil)
	}
}

func TestTrackerSeesASplit(t *testing.T) {
	tracker := &Tracker[Link]{Count: 3}
	if pairs, err := tracker.Solve(t.Context(), 3, []Link{{0, 1, 1}, {1, 2, 0}}, nil); pairs != nil || err != nil {
		t.Errorf("got %v, %v", pairs, err)
	}
	if pairs, err := tracker.Solve(t.Context(), 2, []Link{{0, 1, 3}}, nil); len(pairs) != 1 || math.Abs(pairs[0].Value-6) > 1e-14 {
		t.Errorf("got %v, %v", pairs, err)
	}
}

// planarLinks joins random points in a square to about 14 neighbours each.
func planarLinks(nodes int, r *rand.Rand) (links []Link) {
	x, y := make([]float64, nodes), make([]float64, nodes)
	for i := range x {
		x[i], y[i] = r.Float64(), r.Float64()
		for j := range i {
			if math.Hypot(x[i]-x[j], y[i]-y[j]) < math.Sqrt(5/float64(nodes)) {
				links = append(links, Link{i, j, 1})
			}
		}
	}
	return links
}

func BenchmarkTracker(b *testing.B) {
	for _, nodes := range []int{20, 50, 100, 110, 300, 2000} {
		r := rand.New(rand.NewPCG(1, 2))
		links := planarLinks(nodes, r)
		for _, name := range []string{"warm", "cold"} {
			b.Run(fmt.Sprintf("nodes=%d/%s", nodes, name), func(b *testing.B) {
				b.ReportAllocs()
				tracker := &Tracker[Link]{Count: 1, Tolerance: 1e-10}
				for b.Loop() {
					for k := range links {
						links[k].Weight = 0.78 + 0.04*r.Float64()
					}
					var err error
					if name == "warm" {
						_, err = tracker.Solve(b.Context(), nodes, links, nil)
					} else {
						_, err = Smallest(b.Context(), nodes, links, nil, 1)
					}
					if err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

package trace

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/fiedler/fiedler/internal/netfile"
)

// TestStepsMatchADenseTable compares with steps × nodes² cells, and wants the
// same bits from the rows in any order.
func TestStepsMatchADenseTable(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		const nodes, steps = 4, 6
		var sums, counts [steps][nodes][nodes]float64
		rows := []string{"0,0,0,0", "0,1,1,0", "0,2,2,0", fmt.Sprintf("%d,3,3,0", 3*steps-1)}
		for range rapid.IntRange(0, 60).Draw(rt, "rows") {
			time, i := rapid.IntRange(0, 3*steps-1).Draw(rt, "time"), rapid.IntRange(0, nodes-1).Draw(rt, "i")
			j, value := rapid.IntRange(0, nodes-1).Draw(rt, "j"), rapid.SampledFrom([]float64{0, 0.1, 0.7, 1}).Draw(rt, "value")
			sums[time/3][i][j] += value
			counts[time/3][i][j]++
			rows = append(rows, fmt.Sprintf("%d,%d,%d,%g", time, i, j, value))
		}
		options := with(3, netfile.Options{Directed: "yes", Combine: rapid.SampledFrom([]string{"mean", "min", "max", "product"}).Draw(rt, "combine")})
		r := read(t, "time,src,dst,pdr\n"+strings.Join(rows, "\n"), options)
		for step, c := 0, r.Cursor(); c.Next(); step++ {
			var got [nodes][nodes]float64
			index, value := c.Links()
			for k, link := range index {
				got[r.Graph.Links()[link].I][r.Graph.Links()[link].J] = value[k]
			}
			oneWay := func(i, j int) float64 { return sums[step][i][j] / max(counts[step][i][j], 1) }
			for j := range nodes {
				for i := range j {
					if want := options.Combiner()(oneWay(i, j), oneWay(j, i)); !near(got[i][j], want, 1e-12) {
						rt.Fatalf("step %d: link %d–%d is %g, want %g", step, i, j, got[i][j], want)
					}
				}
			}
		}
		checkMean(t, r)
		shuffled := read(t, "time,src,dst,pdr\n"+strings.Join(rapid.Permutation(rows).Draw(rt, "order"), "\n"), options)
		if !slices.Equal(shuffled.spans, r.spans) {
			rt.Fatalf("the order of the rows changes %v to %v", r.spans, shuffled.spans)
		}
	})
}

func TestLongContactsAndHeldPositionsAreStoredOnce(t *testing.T) {
	if r := read(t, "0 CONN 1 2 up\n1000000 CONN 1 2 down\n", unit); r.Steps != 1_000_001 || len(r.spans) != 1 {
		t.Errorf("%d steps in %d spans", r.Steps, len(r.spans))
	}
	tracks := read(t, "time,node,x,y\n0,a,0,0\n0,b,1,0\n1000000,b,2,0\n", unit)
	r, err := tracks.Within(t.Context(), 5)
	if err != nil || len(tracks.tracks.moves) != 3 || len(r.spans) != 1 || r.Graph.Links()[0].Weight != 1 {
		t.Errorf("error %v, moves %v, spans %v", err, tracks.tracks.moves, r.spans)
	}
}

func TestTracksAreLinkedWithinTheRadius(t *testing.T) {
	r, err := read(t, "time,node,x,y\n0,a,0,0\n0,b,9,0\n0,c,12,0\n1,b,3,4\n3,b,7,0\n4,a,2,0\n", unit).Within(t.Context(), 5)
	if want := "bc|ab|ab|bc|ab bc"; err != nil || show(r) != want {
		t.Fatalf("error %v, steps %q, want %q", err, show(r), want)
	}
	checkMean(t, r)
}

func TestRewindRepeatsTheStepsWithoutAllocating(t *testing.T) {
	c := read(t, "start,end,node1,node2\n0,2,a,b\n0,4,b,c\n4,4,a,c\n", unit).Cursor()
	m := read(t, "time,node,x,y\n0,a,0,0\n1,a,0,0\n2,a,1,0\n", unit).Mover()
	changes := make([]bool, 0, 8)
	allocations := testing.AllocsPerRun(3, func() {
		changes = changes[:0]
		for c.Rewind(); c.Next(); {
			changes = append(changes, c.Changed())
		}
		for m.Rewind(); m.Next(); {
			changes = append(changes, m.Changed())
		}
	})
	if want := []bool{true, false, false, true, true, true, false, true}; allocations > 0 || !slices.Equal(changes, want) {
		t.Errorf("%g allocations, changes %v, want %v", allocations, changes, want)
	}
}

func TestConnectivityAndSpectra(t *testing.T) {
	// A path, then two pairs, no link at all, a shorter path and a ring.
	r := read(t, "start,end,node1,node2\n0,2,a,b\n0,1,b,c\n0,2,c,d\n4,5,b,c\n4,5,c,d\n5,5,a,b\n5,5,a,d\n", unit)
	c, err := r.Connectivity(t.Context())
	want := &Connectivity{
		Stretches: []Stretch{{0, 2, 3, 1, 4}, {2, 1, 2, 2, 2}, {3, 1, 0, 4, 1}, {4, 1, 2, 2, 3}, {5, 1, 4, 1, 4}},
		Splits:    []Split{{2, 3}}, Connected: 3, CutOff: []int{2, 1, 2, 2},
	}
	if err != nil || !reflect.DeepEqual(c, want) {
		t.Fatalf("error %v, got %v, want %v", err, c, want)
	}
	values, err := r.Lambda2s(t.Context(), c)
	if err != nil || !slices.EqualFunc(values, []float64{2 - math.Sqrt2, 0, 0, 0, 2}, func(a, b float64) bool { return near(a, b, 1e-9) }) {
		t.Errorf("error %v, λ2 %v", err, values)
	}
}

func TestStudentQuantiles(t *testing.T) {
	for k, q := range student975 {
		if want := (distuv.StudentsT{Sigma: 1, Nu: float64(k + 1)}).Quantile(0.975); !near(q, want, 5e-5) {
			t.Errorf("%d degrees of freedom: %g, want %g", k+1, q, want)
		}
	}
}

// TestIntervalAndBurstOfMarkovLinks records a path of five nodes whose links are
// on with p = 0.6, so that λ₂ = p·(2 − 2 cos(π/5)).
func TestIntervalAndBurstOfMarkovLinks(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 800 recordings")
	}
	const trials, steps, p = 400, 2000, 0.6
	want := p * (2 - 2*math.Cos(math.Pi/5))
	for _, burst := range []float64{1, 20} {
		random, covered := rand.New(rand.NewPCG(1, uint64(burst))), 0
		var fitted mean
		for range trials {
			text := fmt.Appendf(nil, "start,end,src,dst\n0,%d,0,0\n", steps-1)
			for i := range 4 {
				for _, c := range chain(random, steps, burst, func(int) float64 { return p }) {
					text = fmt.Appendf(text, "%d,%d,%d,%d\n", c[0], c[1], i, i+1)
				}
			}
			r := read(t, string(text), unit)
			pairs, err := r.Graph.Eigenpairs(t.Context(), 1)
			if err != nil {
				t.Fatal(err)
			}
			if near(pairs[0].Value, want, r.Uncertainty(pairs[0].Vector).HalfWidth) {
				covered++
			}
			b, _ := r.Burst()
			fitted.add(b)
		}
		// The share has a standard error of 0.011. Blocks of only five bursts narrow the interval a little, and
		// measuring the mean from the same steps shortens the burst by about 2B/steps.
		share := float64(covered) / trials
		t.Logf("B = %g: covered %g, fitted %g", burst, share, fitted.value)
		if share < 0.89 || share > 0.985 || !near(fitted.value, burst, 0.04*burst) {
			t.Errorf("B = %g: the interval covers %g, and the burst fits as %g", burst, share, fitted.value)
		}
	}
}

func TestBurstOfShortSequences(t *testing.T) {
	// 0, 1, 1, 0.5, 0 has the squared deviations 1 and the squared jumps 1.5.
	if burst, ok := read(t, "time,src,dst,pdr\n0,a,b,0\n1,a,b,1\n2,a,b,1\n3,a,b,0.5\n4,a,b,0\n", unit).Burst(); !ok || !near(burst, 2/1.5, 1e-12) {
		t.Errorf("burst %g, %v", burst, ok)
	}
	r := read(t, "time,src,dst,pdr\n0,a,b,0.1\n1,a,b,0.1\n2,a,b,0.1\n", unit)
	if burst, ok := r.Burst(); ok || r.Uncertainty([]float64{-0.7, 0.7}) != (Uncertainty{}) {
		t.Errorf("a link that never changes has the burst %g, or an uncertainty", burst)
	}
}

func BenchmarkRead(b *testing.B) {
	for _, rows := range []int{100_000, 1_000_000, 10_000_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			random, text := rand.New(rand.NewPCG(1, 0)), []byte("time,src,dst\n")
			for k := range rows {
				i := random.IntN(1000)
				text = fmt.Appendf(text, "%d,%d,%d\n", k/5000, i, (i+995+random.IntN(11))%1000)
			}
			log := string(text)
			b.SetBytes(int64(len(log)))
			b.ReportAllocs()
			for b.Loop() {
				read(b, log, directed)
			}
		})
	}
}

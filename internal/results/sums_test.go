package results

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/fiedler/fiedler/experiments"
)

// add adds xs[from:to] as runs of one cell. A NaN is a run that diverged.
func add(s *Sums, xs []float64, from, to int) *Sums {
	const lanes = experiments.Lanes
	for start := from - from%lanes; start < to; start += lanes {
		b := experiments.Batch{Values: make([][lanes]float64, 1)}
		for lane := range min(lanes, len(xs)-start) {
			b.Values[0][lane], b.Diverged[lane] = xs[start+lane], math.IsNaN(xs[start+lane])
		}
		s.Add(&b, max(from-start, 0), min(to-start, lanes))
	}
	return s
}

func sample(m *Moments) Sample {
	return m.Series(experiments.Layout{Metrics: []*experiments.Metric{{PerRun: true}}})[0].Last()
}

// inBlocks returns the statistics of xs, merged from blocks of that size.
func inBlocks(xs []float64, size int) *Moments {
	var m Moments
	for from := 0; from < len(xs); from += size {
		m.Merge(add(NewSums(1), xs, from, min(from+size, len(xs))).Moments())
	}
	return &m
}

func TestStatisticsAgreeWithTwoPasses(t *testing.T) {
	for name, draw := range map[string]func(r *rand.Rand, i int) float64{
		"ordinary":      func(r *rand.Rand, _ int) float64 { return 3 + r.NormFloat64() },
		"tiny spread":   func(r *rand.Rand, _ int) float64 { return 1e6 + 1e-1*r.NormFloat64() },
		"outlier first": func(r *rand.Rand, i int) float64 { return r.Float64() + 1e9*float64(1/(i+1)) },
		"diverging":     func(r *rand.Rand, i int) float64 { return math.Sqrt(r.Float64() - 0.2 - float64(20/(i+1))) },
	} {
		r := rand.New(rand.NewPCG(1, 2))
		var xs, finite []float64
		for i := range 1003 {
			if xs = append(xs, draw(r, i)); !math.IsNaN(xs[i]) {
				finite = append(finite, xs[i])
			}
		}
		mean, deviation := stat.MeanStdDev(finite, nil)
		stderr := deviation / math.Sqrt(float64(len(finite)))
		for _, size := range []int{8, 64, 2048} {
			m := inBlocks(xs, size)
			// A block's mean near 10⁶ is rounded to 10⁻¹⁰, against a spread of 0.1.
			if got := sample(m); !(math.Abs(got.Mean/mean-1) < 1e-12 && math.Abs(got.StdErr/stderr-1) < 1e-9) ||
				got.Runs != len(finite) || m.Diverged != len(xs)-len(finite) {
				t.Errorf("%s in blocks of %d: got %+v, want %v ± %v of %d", name, size, got, mean, stderr, len(finite))
			}
		}
	}
}

func TestAConstantIsExact(t *testing.T) {
	xs := make([]float64, 77)
	for i := range xs {
		xs[i] = 0.1
	}
	if got := sample(inBlocks(xs, 16)); got.Mean != 0.1 || got.StdErr != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestTooFewRunsGiveNaN(t *testing.T) {
	if got := sample(inBlocks([]float64{math.NaN()}, 8)); !math.IsNaN(got.Mean) || got.Runs != 0 {
		t.Errorf("no run gave %+v", got)
	}
	if got := sample(inBlocks([]float64{math.NaN(), 2}, 8)); got.Mean != 2 || !math.IsNaN(got.StdErr) {
		t.Errorf("one run gave %+v", got)
	}
}

func TestStoredSumsContinueBitForBit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		xs := rapid.SliceOfN(rapid.Float64Range(-1e3, 1e3), 17, 70).Draw(t, "runs")
		for _, i := range rapid.SliceOfN(rapid.IntRange(0, len(xs)-1), 0, 3).Draw(t, "diverged") {
			xs[i] = math.NaN()
		}
		cut := rapid.IntRange(0, len(xs)).Draw(t, "cut")
		stored, rest := ParseSums(append(add(NewSums(1), xs, 0, cut).Append(nil), "rest"...), 1)
		if string(rest) != "rest" || !bytes.Equal(add(stored, xs, cut, len(xs)).Append(nil), add(NewSums(1), xs, 0, len(xs)).Append(nil)) {
			t.Fatal("the sums differ")
		}
	})
}

func TestDeploymentsGiveTheErrorOfTheirMeans(t *testing.T) {
	var total Moments
	for _, runs := range [][]float64{{0, 2}, {-7, 13, 3}, {math.NaN()}} {
		m := inBlocks(runs, 8)
		m.Collapse()
		total.Merge(m)
	}
	if got := sample(&total); got.Mean != 2 || got.StdErr != 1 || got.Runs != 5 || total.Diverged != 1 {
		t.Errorf("got %+v, want 2 ± 1 from the means 1 and 3", got)
	}
}

func BenchmarkAdd(b *testing.B) {
	const cells = 1500
	s, batch := NewSums(cells), experiments.Batch{Values: make([][experiments.Lanes]float64, cells)}
	for b.Loop() {
		s.Add(&batch, 0, experiments.Lanes)
	}
}

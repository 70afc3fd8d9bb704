package experiments_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/fiedler/fiedler/experiments"
)

func TestExactClosedForms(t *testing.T) {
	collided := math.Pow(0.9, math.Pi*100*5/1000) // (25) and (26)
	for text, want := range map[string]map[string]float64{
		"file=path p=0.5": {"exact": pathEigenvalue(2) / 2, "lambda3": pathEigenvalue(3) / 2, "links": 4, "success": 0.5, "connected": 1},
		"file=split":      {"exact": 0, "components": 2, "connected": 0},
		"file=path p=0":   {"exact": 0, "success": 0},
		"file=pair":       {"exact": 2},

		"positions=line":            {"exact": pathEigenvalue(2)},
		"positions=line power=0.99": {"exact": 0, "links": 0, "components": 5},
		"positions=line radius=40":  {"exact": 5, "links": 10},
		"positions=heap":            {"exact": 3},

		"positions=line area=1000 model=collision channels=10": {"exact": collided * pathEigenvalue(2), "success": collided},
		"file=path model=collision channels=10":                {"success": math.Pow(0.9, 1.6)},
		"positions=line power=16 model=packet channels=2":      {"exact": 5.0 / 16, "success": 1.0 / 16},
		"positions=three model=packet channels=2 p=0.5":        {"exact": 0.25, "lambda3": 0.5, "success": 5.0 / 24},
	} {
		o := run(t, "experiment=exact "+text)
		for metric, value := range want {
			o.ends(metric, value, 1e-9)
		}
	}
}

func TestEveryEstimatorFindsThePath(t *testing.T) {
	for _, text := range []string{
		"method=spi", "method=spi one_way=true", "method=spi model=packet", "method=averaged", "method=averaged model=packet",
		"method=averaged model=collision", "method=epochs", "method=distributed delta1=1e-3 delta2=1e-4 iterations=1000",
	} {
		o := run(t, "file=path p=0.8 iterations=8000 beta=0.9 "+text)
		o.ends("estimate", o.last("exact")[0], 0.03)
		if o.Diverged != [lanes]bool{} {
			t.Errorf("%s diverged", text)
		}
	}
}

func TestMSEIsTheSquaredErrorOfEachNode(t *testing.T) {
	for method, spread := range map[string]bool{"spi": false, "distributed": true} {
		o := run(t, "file=path p=0.8 iterations=5 method="+method)
		for lane, z := range o.last("estimate") {
			if excess := o.last("mse")[lane] - math.Pow(z-0.8*pathEigenvalue(2), 2); excess < -1e-9 || (excess > 1e-9) != spread {
				t.Errorf("%s: the MSE exceeds that of the nodes' mean by %g", method, excess)
			}
		}
	}
}

func TestVectorMetrics(t *testing.T) {
	o := run(t, "file=path node=a decay=true epsilon0=0.2 gamma=0 iterations=80")
	end := math.Cos(math.Pi/10) * math.Sqrt(0.4)
	o.ends("exact_component", end, 1e-9)
	o.ends("component", end, 1e-6)
	bound := math.Exp(-(pathEigenvalue(3) - pathEigenvalue(2)) * 0.2 * 80)
	o.ends("rate_bound", bound, 1e-9*bound)
	o.ends("decay", bound/2, bound/2)
}

func TestDeflationIsComparedWithEachEigenvalueInTurn(t *testing.T) {
	o := run(t, "file=path order=4 iterations=3000")
	for stage := range 3 {
		near(t, "exact", o.at("exact", 1000*(stage+1)), pathEigenvalue(2+stage), 1e-9)
		near(t, "estimate", o.at("estimate", 1000*(stage+1)), pathEigenvalue(2+stage), 1e-3)
	}
}

// The plug-in estimate, λ₂ of the mean of the draws, attains the bound as they grow.
func TestCramerRaoIsTheErrorOfThePlugInEstimate(t *testing.T) {
	const draws, trials, p = 400, 2000, 0.8
	o := run(t, "file=uneven p=0.8 iterations=400")
	random, mse := rand.New(rand.NewPCG(1, 2)), 0.0
	for range trials {
		l := mat.NewSymDense(5, nil)
		for _, link := range files["uneven"].Graph.Links() {
			var share float64
			for range draws {
				if random.Float64() < p*min(link.Weight, 1) {
					share += max(link.Weight, 1) / draws
				}
			}
			l.SetSym(link.I, link.J, -share)
			l.SetSym(link.I, link.I, l.At(link.I, link.I)+share)
			l.SetSym(link.J, link.J, l.At(link.J, link.J)+share)
		}
		var e mat.EigenSym
		e.Factorize(l, false)
		mse += math.Pow(e.Values(nil)[1]-o.last("exact")[0], 2) / trials
	}
	o.ends("cramer_rao", mse, 4*math.Sqrt(2.0/trials)*mse) // four standard errors

	// One link of weight 3 reads 0 or 6, and only the draws of the phase count.
	run(t, "file=heavy iterations=300 @200 p=0.5").ends("cramer_rao", 36*0.25/100, 1e-9)
}

func TestCoverageAndStopRules(t *testing.T) {
	o := run(t, "file=uneven method=averaged")
	for k, exact := range o.trace("exact") {
		for lane, covered := range o.trace("coverage")[k] {
			within := math.Abs(o.trace("estimate")[k][lane]-exact[lane]) <= 1.959964*o.trace("standard_error")[k][lane]
			if want := within || o.trace("stated")[k][lane] == 0; want != (covered == 1) {
				t.Fatalf("sample %d of run %d has the coverage %v", k, lane, covered)
			}
		}
	}
	o.ends("stated", 1, 0)
	o = run(t, "file=uneven method=averaged precision=0.5")
	o.ends("stop", 1000, 0)
	o.ends("unfinished", 0, 0)
	o = run(t, "file=uneven method=averaged precision=1e-6")
	o.ends("stop", 2000, 0)
	o.ends("unfinished", 1, 0)
}

func TestTrafficIsCounted(t *testing.T) {
	o := run(t, "file=path method=distributed delta1=1e-14 delta2=1e-14 max_rounds=2 iterations=10")
	o.ends("rounds", 10*(2+1+2), 0)
	o.ends("scalars", 10*(2+1+3*2), 0)
	o.ends("capped", 2*10, 0)
}

func TestPhases(t *testing.T) {
	const tracking = "gamma=0 beta=0 epsilon0=0.1 alpha0=0.1 iterations=1500 "
	o := run(t, tracking+"positions=line @501 power=16 @1001 positions=wide power=4")
	for k, want := range map[int]float64{501: pathEigenvalue(2), 502: 5, 1001: 5, 1002: pathEigenvalue(2)} {
		near(t, "exact", o.at("exact", k), want, 1e-9)
	}
	near(t, "estimate", o.at("estimate", 1001), 5, 1e-9)
	o.ends("estimate", pathEigenvalue(2), 1e-6)

	// On a complete graph the error is the jump times 0.9ᵏ, which is above a fifth until k = 15.
	o = run(t, tracking+"positions=line @750 power=16")
	o.ends("settling", 15, 0)
	o.ends("jitter", 0, 1e-6)
	run(t, tracking+"file=pair alpha0=1 iterations=8000 p=0.5 @4000 p=0.5").ends("jitter", 1, 0.01) // z is 0 or 2
}

func TestAPhaseMatchesNodesByName(t *testing.T) {
	run(t, "file=uneven node=a iterations=10 @5 file=reversed").ends("exact_component", run(t, "file=uneven node=a").last("exact_component")[0], 1e-9)
}

func TestThinning(t *testing.T) {
	for text, want := range map[string][]int{
		"iterations=1":                                  {1},
		"iterations=5":                                  {1, 2, 3, 4, 5},
		"iterations=37 samples=4":                       {1, 2, 3, 4, 6, 8, 10, 13, 17, 20, 26, 30, 37},
		"iterations=9 samples=1 @6 p=0.5":               {1, 2, 3, 4, 6, 7, 8, 9},
		"iterations=2 experiment=maximize model=packet": {0, 1, 2},
	} {
		if got := point("positions=line " + text).Layout().Iterations; !slices.Equal(got, want) {
			t.Errorf("%s records %v, want %v", text, got, want)
		}
	}
	if got := point("nodes=5 iterations=1e9").Layout().Iterations; len(got) > 300 || got[len(got)-1] != 1e9 {
		t.Errorf("a long run records %v", got)
	}
	for _, text := range []string{"file=uneven", "positions=line experiment=control warmup=50"} {
		dense, sparse := run(t, text+" iterations=200"), run(t, text+" iterations=200 samples=2")
		for _, k := range sparse.layout.Iterations {
			if dense.at("estimate", k) != sparse.at("estimate", k) {
				t.Fatalf("%s: thinning changes the estimate at %d", text, k)
			}
		}
	}
}

func TestPicture(t *testing.T) {
	for text, connected := range map[string]bool{"nodes=3 radius=100": true, "nodes=3 radius=1e-6": false} {
		p := must(prepare(t, point(text), experiments.NewMemo()).Picture(t.Context()))
		if !slices.Equal(p.Names, []string{"1", "2", "3"}) || len(p.Positions) != 3 || (p.Fiedler != nil) != connected {
			t.Errorf("%s: %+v", text, p)
		}
	}
}

package spi_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

// keptSteps returns how many of k steps a memory holds: it forgets a whole block when it is full.
func keptSteps(k, memory int) int {
	kept, block := 0, 1
	for range k {
		if kept == memory && memory > 0 {
			kept -= block
		}
		if kept++; kept == 20*block {
			block *= 2
		}
	}
	return kept
}

// The list of links, their order, orientation and weights all change between steps.
func TestCountedIsLambda2OfTheMeanOfTheDraws(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, steps := rapid.IntRange(2, 12).Draw(t, "nodes"), rapid.IntRange(1, 700).Draw(t, "steps")
		memory, hold := rapid.SampledFrom([]int{0, 0, 1, 7, 20, 45, 300}).Draw(t, "memory"), rapid.IntRange(1, 400).Draw(t, "hold")
		oneWay, r := rapid.Bool().Draw(t, "slots for both directions"), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		const lane = 6
		var draw *drawn.Links
		var seen [][]graph.Link
		b := must(spi.Simulate(spi.Counted{Memory: memory}, scripted{n, oneWay, func() *drawn.Links {
			if len(seen)%hold == 0 {
				draw = must(drawn.New(shuffled(n, r), oneWay))
			}
			var on []graph.Link
			for link := range draw.Count() {
				lanes := uint8(r.Uint32())
				draw.Masks()[link*draw.SlotsPerLink()], draw.Masks()[(link+1)*draw.SlotsPerLink()-1] = lanes, lanes
				if i, j, weight := draw.Link(link); lanes>>lane&1 != 0 {
					on = append(on, graph.Link{I: min(i, j), J: max(i, j), Weight: weight})
				}
			}
			seen = append(seen, on)
			return draw
		}}, 1))
		for range steps {
			if b.Step(); r.IntN(100) == 0 {
				b.Result(lane)
			}
		}
		kept, sums := keptSteps(steps, memory), map[[2]int]float64{}
		if memory > 0 && (kept > memory || 10*kept < 9*min(memory, steps)) {
			t.Fatalf("%d steps are kept", kept)
		}
		for _, l := range slices.Concat(seen[steps-kept:]...) {
			sums[[2]int{l.I, l.J}] += l.Weight / float64(kept)
		}
		want := must(graphWhere(n, func(i, j int) float64 { return sums[[2]int{i, j}] }).Lambda2(t.Context()))
		// A weight that has changed is counted in 32 bits.
		if got := b.Result(lane).Estimate; !(math.Abs(got-want) <= 1e-6*want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func shuffled(n int, r *rand.Rand) *graph.Graph {
	density := r.Float64()
	links := slices.Clone(graphWhere(n, func(int, int) float64 { return oneIf(r.Float64() < density) * float64(1+r.IntN(3)) }).Links())
	r.Shuffle(len(links), func(a, b int) { links[a], links[b] = links[b], links[a] })
	for l := range links[:len(links)/2] {
		links[l].I, links[l].J = links[l].J, links[l].I
	}
	return must(graph.New(n, links))
}

func TestCountedCountsPastAByte(t *testing.T) {
	near(t, "z", run(spi.Counted{}, path(5), mac.Independent{P: 1}, 1, 30001).Result(7).Estimate, pathEigenvalue(5, 2), 1e-9)
}

func TestCountedIntervalHoldsOrIsNotStated(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	independent, oneWay := mac.Independent{P: 0.7}, mac.Independent{P: 0.7, OneWay: true}
	for name, c := range map[string]struct {
		trial
		steps  int
		stated float64
	}{
		"ring":              {drawnTrial(t, ringOf(20), independent), 500, 1},
		"square grid":       {drawnTrial(t, squareGrid(5), independent), 500, 1},
		"star":              {drawnTrial(t, starOf(20), independent), 500, 1},
		"one-way":           {drawnTrial(t, geometric(20, 1), oneWay), 500, 1},
		"packets":           {drawnTrial(t, geometric(20, 1), mac.Packet{Channels: 8, P: 1}), 500, 1},
		"rarely on, early":  {drawnTrial(t, twoCliques(0.01), mac.Independent{P: 1}), 300, 0},
		"rarely on, later":  {drawnTrial(t, twoCliques(0.01), mac.Independent{P: 1}), 5000, 1},
		"rarely off":        {drawnTrial(t, twoCliques(0.998), mac.Independent{P: 1}), 500, 1},
		"bursts on a cut":   {burstyTrial(t, twoCliques(1), 0.7, 20), 1000, 1},
		"bursts too long":   {burstyTrial(t, geometric(20, 1), 0.7, 200), 200, 0},
		"too few for burst": {drawnTrial(t, path(3), independent), 39, 0},
	} {
		t.Run(name, func(t *testing.T) {
			if o := c.measure(spi.Counted{}, c.steps, 40); o.covered < 0.9 || math.Abs(o.stated-c.stated) > 0.03 {
				t.Errorf("got %+v", o)
			}
		})
	}
}

func TestCountedIntervalAllowsForCirculation(t *testing.T) {
	// Links of their own probability in each direction make an L̄ that no scaling turns symmetric.
	g, r := twoCliques(1), rand.New(rand.NewPCG(1, 2))
	g = must(graph.New(10, append(slices.Clone(g.Links()), graph.Link{I: 0, J: 9, Weight: 1})))
	odds, mean := make([][2]float64, len(g.Links())), mat.NewDense(10, 10, nil)
	for link, l := range g.Links() {
		odds[link] = [2]float64{0.1 + 0.8*r.Float64(), 0.1 + 0.8*r.Float64()}
		for side, ends := range [][2]int{{l.J, l.I}, {l.I, l.J}} {
			mean.Set(ends[0], ends[1], -odds[link][side])
			mean.Set(ends[0], ends[0], mean.At(ends[0], ends[0])+odds[link][side])
		}
	}
	var spectrum mat.Eigen
	spectrum.Factorize(mean, mat.EigenNone)
	values := spectrum.Values(nil)
	slices.SortFunc(values, func(a, b complex128) int { return int(math.Copysign(1, cmplx.Abs(a)-cmplx.Abs(b))) })

	e := must(spi.New(spi.Counted{}, g, 1))
	forward, backward := make([]bool, len(odds)), make([]bool, len(odds))
	for range 200000 {
		for link, p := range odds {
			forward[link], backward[link] = r.Float64() < p[0], r.Float64() < p[1]
		}
		if err := e.ObserveOneWay(forward, backward); err != nil {
			t.Fatal(err)
		}
	}
	if low, high := e.Result().Interval(); !(low <= real(values[1]) && real(values[1]) <= high && high < 1.5*low) {
		t.Errorf("the interval is from %v to %v, and λ₂ is %v", low, high, values[1])
	}
}

func TestCountedSeesASplitExactly(t *testing.T) {
	if r := run(spi.Counted{}, twoCliques(0), mac.Independent{P: 0.5}, 1, 100).Result(0); r.Estimate != 0 || r.StdErr != 0 {
		t.Errorf("without a possible link between the parts, got %+v", r)
	}
	e := must(spi.New(spi.Counted{Memory: 50}, path(3), 1))
	for _, c := range []struct {
		forward, backward []bool
		want              float64
	}{
		{[]bool{true, true}, []bool{true, true}, 1},
		{[]bool{true, false}, []bool{true, false}, 0},
		{[]bool{true, true}, []bool{true, false}, 0},
		{[]bool{true, true}, []bool{true, true}, 1},
	} {
		for range 50 {
			if err := e.ObserveOneWay(c.forward, c.backward); err != nil {
				t.Fatal(err)
			}
		}
		near(t, "z", e.Result().Estimate, c.want, 1e-9*c.want)
		if x := e.Vector(); math.IsInf(e.Result().StdErr, 1) != (c.want == 0) || x[0]*x[2] >= 0 {
			t.Errorf("got %+v with the vector %v", e.Result(), x)
		}
	}
}

func TestCountedObservesWhatItDraws(t *testing.T) {
	g, model := chorded(9, 5, 0.3, 1, 2), mac.Independent{P: 0.9}
	e, twin, on := must(spi.New(spi.Counted{}, g, 4)), must(mac.NewStream(g, model, 4)), make([]bool, len(g.Links()))
	for range 500 {
		d := twin.Next()
		for link := range on {
			on[link], _ = d.On(0, link)
		}
		if err := e.Observe(on); err != nil {
			t.Fatal(err)
		}
	}
	want := run(spi.Counted{}, g, model, 4, 500).Result(0)
	near(t, "z", e.Result().Estimate, want.Estimate, 1e-9)
	near(t, "its standard error", e.Result().StdErr, want.StdErr, 1e-5)
	if n := testing.AllocsPerRun(5, func() { e.Result() }); n != 0 {
		t.Errorf("reading a result again took %v allocations, so it solved again", n)
	}
	if err := e.Restart(spi.Counted{}); err != nil || e.Result().Estimate != 0 {
		t.Errorf("after a restart: %v, %+v", err, e.Result())
	}
}

func TestLeadingLinksAnswerAsIfTheOthersWereGone(t *testing.T) {
	g, model := geometric(20, 3), mac.Independent{P: 0.6}
	whole := run(spi.Counted{}, g, model, 1, 300)
	for links := 1; links <= len(g.Links()); links += 4 {
		part := run(spi.Counted{}, must(graph.New(20, g.Links()[:links])), model, 1, 300)
		near(t, fmt.Sprint("z on ", links, " links"), whole.Leading(2)(links), part.Result(2).Estimate, 1e-9)
	}
	if run(spi.Averaged{}, g, model, 1, 1).Leading(2) != nil {
		t.Error("a method without counts claims to leave out links")
	}
}

// BenchmarkCountedRead times one result, read after each step or after 100.
func BenchmarkCountedRead(b *testing.B) {
	for _, c := range []struct{ nodes, steps int }{{25, 1}, {1000, 100}} {
		b.Run(fmt.Sprint(c.nodes), func(b *testing.B) {
			batch := run(spi.Counted{}, geometric(c.nodes, 1), mac.Independent{P: 0.7}, 1, 1000)
			for b.Loop() {
				for range c.steps {
					batch.Step()
				}
				batch.Result(0)
			}
		})
	}
}

func TestCountedStatesAnIntervalWithAnyMemory(t *testing.T) {
	for memory := 40; memory <= 90; memory++ {
		b := run(spi.Counted{Memory: memory}, path(3), mac.Independent{P: 0.9}, 1, 100)
		for range 20 {
			if b.Step(); math.IsInf(b.Result(0).StdErr, 1) {
				t.Fatalf("with the memory %d, got %+v", memory, b.Result(0))
			}
		}
	}
}

package spi_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/rgg"
	"github.com/fiedler/fiedler/pkg/spi"
)

// scatteredNodes is a random geometric graph of about 17 neighbours to a node.
func scatteredNodes(nodes int, seed uint64) *graph.Graph {
	return must(rgg.Within(rgg.Uniform(nodes, float64(nodes), rand.NewPCG(seed, 0)), math.Sqrt(18/math.Pi)))
}

// gentleSteps is Table 1 with steps that are stable on such a graph.
var gentleSteps = spi.Centralized{
	Epsilon: spi.Schedule{Initial: 0.04, Exponent: 0.1}, Alpha: spi.Schedule{Initial: 1, Exponent: 0.51}, EpsilonBar: 0.02,
}

// costCase is a method in a scenario. The optional change comes before every step.
type costCase struct {
	name   string
	method spi.Method
	model  mac.Model
	burst  float64
	noise  mac.Noise
	change func(s *mac.Stream, k int) error
}

func costCases(g, moved *graph.Graph) []costCase {
	p := make([]float64, len(g.Links()))
	for l := range p {
		p[l] = float64(l+1) / float64(len(p))
	}
	eachLane := func(set func(s *mac.Stream, lane int) error) func(*mac.Stream, int) error {
		return func(s *mac.Stream, _ int) (err error) {
			for lane := 0; lane < mac.Lanes && err == nil; lane++ {
				err = set(s, lane)
			}
			return err
		}
	}
	relink := func(s *mac.Stream, k int) error { return s.Relink([...]*graph.Graph{g, moved}[k%2].Links()) }
	cases := []costCase{
		{name: "packet", model: mac.Packet{Channels: 15, P: 1}},
		{name: "packet on 64 channels", model: mac.Packet{Channels: 64, P: 1}},
		{name: "packet on 65536 channels", model: mac.Packet{Channels: 1 << 16, P: 1}},
		{name: "bursts", burst: 20},
		{name: "noise", noise: mac.Noise{StdDev: 1e-3}},
		{name: "bits", noise: mac.Noise{Bits: 8}},
		{name: "relink", change: relink},
		{name: "relink with bursts", burst: 20, change: relink},
		{name: "weights", change: func(s *mac.Stream, _ int) error { return s.SetWeights(p) }},
		{name: "probabilities", change: eachLane(func(s *mac.Stream, lane int) error { return s.SetProbabilities(lane, p) })},
		{name: "rayleigh", change: eachLane(func(s *mac.Stream, lane int) error { return s.SetRayleigh(lane, p, 1, 1) })},
		{name: "averaged", method: spi.Averaged{}},
		{name: "epochs", method: spi.Epochs{}},
		{name: "table 2", method: spi.Distributed{Centralized: gentleSteps, Delta1: 0.1, Delta2: 0.01, ConsensusStep: 0.04, MaxRounds: 10}},
	}
	for i := range cases {
		c := &cases[i]
		if c.method == nil {
			c.method = plainCase.method
		}
		if c.model == nil {
			c.model = plainCase.model
		}
	}
	return cases
}

// stopwatch keeps the least time of each step over many runs, since other work on
// the machine only adds to it.
type stopwatch struct {
	least  []time.Duration // by step
	rounds int             // of a run, with its steps
}

func newStopwatch(steps int) *stopwatch {
	return &stopwatch{least: slices.Repeat([]time.Duration{time.Hour}, steps)}
}

func (w *stopwatch) run(b *testing.B, c costCase, g *graph.Graph) {
	s := must(mac.NewStream(g, c.model, 1))
	if s.SetBurst(max(c.burst, 1)) != nil || s.SetNoise(c.noise) != nil {
		b.Fatal("the scenario was refused")
	}
	source := &roundCounter{Source: s}
	batch := must(spi.Simulate(c.method, source, 1))
	for k := -2; k < len(w.least); k++ { // the first two steps allocate
		if k == 0 {
			source.rounds = 0
		}
		start := time.Now()
		if c.change != nil {
			if err := c.change(s, k+2); err != nil {
				b.Fatal(err)
			}
		}
		batch.Step()
		if k >= 0 {
			w.least[k] = min(w.least[k], time.Since(start))
		}
	}
	w.rounds = len(w.least) + source.rounds
}

func (w *stopwatch) perRound() (nanoseconds float64) {
	for _, d := range w.least {
		nanoseconds += float64(d) / float64(w.rounds)
	}
	return nanoseconds
}

type roundCounter struct {
	mac.Source
	rounds int
}

func (c *roundCounter) NextRound() *mac.Draw {
	c.rounds++
	return c.Source.NextRound()
}

var plainCase = costCase{method: gentleSteps, model: mac.Independent{P: 0.8}}

// BenchmarkCost reports the time of a round, which is one draw and what is done with
// it, also in steps of Table 1 on independent links.
func BenchmarkCost(b *testing.B) {
	const steps = 74 // to the end of the third epoch
	for _, nodes := range []int{20, 400} {
		g := scatteredNodes(nodes, 1)
		for _, c := range costCases(g, scatteredNodes(nodes, 2)) {
			b.Run(fmt.Sprint(nodes, "/", c.name), func(b *testing.B) {
				own, plain := newStopwatch(steps), newStopwatch(steps)
				for b.Loop() {
					own.run(b, c, g)
					plain.run(b, plainCase, g)
				}
				b.ReportMetric(own.perRound(), "ns/op")
				b.ReportMetric(own.perRound()/plain.perRound(), "steps")
			})
		}
	}
}

// BenchmarkTwoCores reports how much faster one batch on 30,000 nodes is on two cores than on one.
func BenchmarkTwoCores(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	g, one, two := scatteredNodes(30000, 1), newStopwatch(30), newStopwatch(30)
	for b.Loop() {
		for i, w := range []*stopwatch{one, two} {
			runtime.GOMAXPROCS(i + 1)
			w.run(b, plainCase, g)
		}
	}
	b.ReportMetric(two.perRound(), "ns/op")
	b.ReportMetric(one.perRound()/two.perRound(), "speedup")
}

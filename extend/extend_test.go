package extend_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/fiedler/fiedler/extend"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/kw"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/power"
	"github.com/fiedler/fiedler/pkg/spi"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"mine":     func() { extend.Main(parts...) },
		"mistaken": func() { extend.Main(mistakes...) },
	})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Setup: func(env *testscript.Env) error {
		for _, name := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"} {
			env.Setenv(name, env.WorkDir+"/home")
		}
		env.Setenv("GORACE", "atexit_sleep_ms=0")
		return nil
	}})
}

// trip panics where a script wants it to.
func trip(where string) {
	if os.Getenv("TRIP") == where {
		panic("tripped in " + where)
	}
}

var (
	scale  = extend.Float{Name: "estimator.scale", Symbol: "$s$", Default: 1, Min: 0, Max: 10, Doc: "A factor on the estimate."}
	offset = extend.Int{Name: "estimator.offset"}
	negate = extend.Bool{Name: "estimator.negate"}
	inner  = extend.Choice{Name: "estimator.inner", Choices: []string{"counted", "averaged", "nothing"}}
	keep   = extend.Float{Name: "links.keep", Default: 0.5, Min: 0, Max: 1}
	factor = extend.Float{Name: "control.factor", Default: 1.05, Min: 1, Max: 2}
	stride = extend.Float{Name: "maximize.stride", Default: 1.3, Min: 1, Max: 1e6}
)

var parts = []extend.Part{
	extend.Estimator{
		Name: "degree", Doc: "The mean degree.", Keys: []extend.Key{scale, offset, negate}, TwoWay: true,
		Cause: "a degree is no eigenvalue", Remedy: "think again",
		Validate: func(v extend.Values) error {
			if trip("Validate"); v.Bool(negate) && v.Int(offset) != 0 {
				return errors.New("negate takes no offset")
			}
			return nil
		},
		Node: func(v extend.Values, _ spi.NodeStart) spi.Node {
			trip("Node")
			return &degreeNode{report: func(degree float64) float64 { return v.Float(scale)*degree + float64(v.Int(offset)) }}
		},
	},
	extend.Estimator{Name: "constant", Keys: []extend.Key{scale}, Run: func(v extend.Values, _ spi.RunStart) spi.Run { return constant(v.Float(scale)) }},
	extend.Estimator{Name: "nosy", Run: func(v extend.Values, _ spi.RunStart) spi.Run { return constant(v.Float(scale)) }},
	extend.Estimator{Name: "wrapped", Keys: []extend.Key{inner}, Method: func(v extend.Values) spi.Method {
		return map[string]spi.Method{"counted": spi.Counted{}, "averaged": spi.Averaged{}}[v.Choice(inner)]
	}},
	extend.LinkModel{Name: "coin", Keys: []extend.Key{keep}, New: func(v extend.Values) mac.Model {
		trip("the model's New")
		return mac.FromRule(coin{[]float64{v.Float(keep)}})
	}},
	extend.LinkModel{Name: "lossy", Keys: []extend.Key{keep}, New: func(v extend.Values) mac.Model { return mac.Independent{P: v.Float(keep)} }},
	extend.Controller{Name: "nudge", Keys: []extend.Key{factor}, Windowed: true, New: func(v extend.Values, s extend.Start) power.Controller {
		trip("the controller's New")
		return &nudge{s, v.Float(factor)}
	}},
	extend.Optimizer{Name: "compass", Keys: []extend.Key{stride}, New: func(v extend.Values, s extend.Start) kw.Search {
		trip("the optimizer's New")
		return &compass{s.Power, v.Float(stride)}
	}},
}

func newConstant(extend.Values, spi.RunStart) spi.Run { return constant(0) }

var mistakes = []extend.Part{
	nil,
	extend.Estimator{Name: "spi", Run: newConstant},
	extend.Estimator{Name: "My Method", Run: newConstant},
	extend.Estimator{Name: "idle"},
	extend.Estimator{Name: "stray", Run: newConstant, Keys: []extend.Key{keep}},
	extend.Estimator{Name: "thief", Run: newConstant, Keys: []extend.Key{extend.Float{Name: "estimator.gamma"}}},
	extend.Estimator{Name: "twice", Run: newConstant, Keys: []extend.Key{scale, scale}},
	extend.Estimator{Name: "outside", Run: newConstant, Keys: []extend.Key{extend.Int{Name: "estimator.n", Min: 1, Max: 5}}},
	extend.Estimator{Name: "empty", Run: newConstant, Keys: []extend.Key{extend.Choice{Name: "estimator.c"}}},
	extend.Estimator{Name: "vague", Run: newConstant, Cause: "of its step"},
	extend.LinkModel{Name: "a"}, extend.Controller{Name: "b"}, extend.Optimizer{Name: "c"},
}

type degreeNode struct {
	report        func(degree float64) float64
	heard, rounds float64
}

func (n *degreeNode) Send(values []float64) []float64 { return append(values, 0, 0) }

func (n *degreeNode) Receive(inbox []spi.Message) {
	trip("Receive")
	n.heard, n.rounds = n.heard+float64(len(inbox)), n.rounds+1
}

func (n *degreeNode) Estimate() (z, x float64) { return n.report(n.heard / max(n.rounds, 1)), 0 }

type constant float64

func (constant) Step(*spi.Links)                  {}
func (c constant) Estimate() (float64, []float64) { return float64(c), nil }

// coin holds a slice, so it cannot be compared.
type coin struct{ keep []float64 }

func (coin) OneWay() bool { return false }

func (c coin) Mean(g *graph.Graph) (forward, backward []float64) {
	trip("Mean")
	for range g.Links() {
		forward = append(forward, c.keep[0])
	}
	return forward, nil
}

func (c coin) Start(_ int, random *rand.Rand) mac.Run {
	return func(_ []graph.Link, forward, _ []bool) {
		trip("the draw")
		for link := range forward {
			forward[link] = random.Float64() < c.keep[0]
		}
	}
}

type nudge struct {
	extend.Start
	factor float64
}

func (c *nudge) Update(z float64) {
	trip("the controller's Update")
	c.Start.Power *= math.Pow(c.factor, math.Copysign(1, c.Target-z))
}

func (c *nudge) Power() float64 { return c.Start.Power }
func (c *nudge) Trial() float64 { return c.Start.Power }

type compass struct{ x, stride float64 }

func (s *compass) X() float64                  { return s.x }
func (s *compass) Probes() (low, high float64) { return s.x / s.stride, s.x * s.stride }

func (s *compass) Update(atLow, atHigh float64) {
	trip("the optimizer's Update")
	s.x *= math.Pow(s.stride, math.Copysign(0.5, atHigh-atLow))
}

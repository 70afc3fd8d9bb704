package mac_test

import (
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
)

// table is a rule that holds slices, and so cannot be compared with ==.
type table struct {
	forward, backward []float64
	oneWay            bool
}

func (r table) OneWay() bool { return r.oneWay }

func (r table) Mean(*graph.Graph) (forward, backward []float64) { return r.forward, r.backward }

func (r table) Start(_ int, random *rand.Rand) mac.Run {
	return func(links []graph.Link, forward, backward []bool) {
		for l := range links {
			forward[l] = random.Float64() < r.forward[l]
			backward[l] = !r.oneWay || random.Float64() < r.backward[l]
		}
	}
}

// bySender lets a link through with a probability of its own times one of its sender.
func bySender(g *graph.Graph) table {
	r := table{oneWay: true}
	for l, link := range g.Links() {
		own := float64(l) / 6
		r.forward, r.backward = append(r.forward, own/float64(1+link.I)), append(r.backward, own/float64(1+link.J))
	}
	return r
}

func TestARuleIsDrawnAndSolvedAsItsMeanSays(t *testing.T) {
	g := kite(0.5, 1, 3)
	for _, r := range []table{bySender(g), {forward: []float64{0, 0.2, 1, 0.4, 0.5, 0.6, 0.7}}} {
		s, want := must(mac.NewStream(g, mac.FromRule(r), 1)), mat.NewDense(6, 6, nil)
		var on [7][2][]bool
		for range 1000 {
			check(t, s.Switch(g, mac.FromRule(r)))
			d := s.Next()
			for i := range 7 * mac.Lanes {
				forward, backward := d.On(i/7, i%7)
				on[i%7] = [2][]bool{append(on[i%7][0], forward), append(on[i%7][1], backward)}
			}
		}
		for l, link := range g.Links() {
			for way, at := range [][2]int{{link.J, link.I}, {link.I, link.J}} {
				p := r.forward[l]
				if way == 1 && r.oneWay {
					p = r.backward[l]
				}
				nearShare(t, "a link's mean", on[l][way], p*min(link.Weight, 1))
				want.Set(at[0], at[1], -p*link.Weight)
				want.Set(at[0], at[0], want.At(at[0], at[0])+p*link.Weight)
			}
		}
		var e mat.Eigen
		e.Factorize(want, mat.EigenNone)
		var values []float64
		for _, v := range e.Values(nil) {
			values = append(values, cmplx.Abs(v))
		}
		slices.Sort(values)
		if got := must(mac.Eigenpairs(t.Context(), g, mac.FromRule(r), 1))[0].Value; math.Abs(got-values[1]) > 1e-10 {
			t.Errorf("λ₂ = %v, want %v", got, values[1])
		}
	}
}

func TestAMeanThatCannotBeSolvedIsAnError(t *testing.T) {
	g := kite(1)
	for _, p := range []float64{0, 0.01} { // on a link of a cycle
		r := bySender(g)
		r.forward[1] = p
		if _, err := mac.Eigenpairs(t.Context(), g, mac.FromRule(r), 1); !errors.Is(err, mac.ErrNoExact) {
			t.Errorf("got %v", err)
		}
	}
	for _, r := range []mac.Rule{nil, table{forward: []float64{1}}, table{forward: slices.Repeat([]float64{2}, 7)}} {
		if _, err := mac.Eigenpairs(t.Context(), g, mac.FromRule(r), 1); err == nil {
			t.Errorf("%v was accepted", r)
		}
	}
}

func TestABufferShowsWhatWasSet(t *testing.T) {
	for oneWay, want := range map[bool]string{true: "true truetrue false", false: "true truefalse false"} {
		b := must(mac.NewBuffer(path(2, 1), oneWay))
		b.Set(3, 0, true, true)
		b.Set(3, 1, true, true)
		b.Set(3, 1, true, false)
		if got := pattern(b.Draw(), 3, 2); got != want || b.Draw().Heard(1) != 1<<3 {
			t.Errorf("one-way %v: got %q", oneWay, got)
		}
	}
}

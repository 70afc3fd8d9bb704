package mac_test

import (
	"math"
	"slices"
	"testing"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
)

func noisy(t testing.TB, g *graph.Graph, p float64, n mac.Noise) *mac.Stream {
	s := must(mac.NewStream(g, mac.Independent{P: p}, 1))
	check(t, s.SetNoise(n))
	return s
}

func TestNoiseHasItsVarianceAtEachReceiver(t *testing.T) {
	const steps, sigma, p = 5000, 0.3, 0.5
	star := must(graph.New(3, []graph.Link{{I: 0, J: 1, Weight: 1}, {I: 0, J: 2, Weight: 3}}))
	s, clean := noisy(t, path(2, 1), p, mac.Noise{StdDev: sigma}), noisy(t, star, p, mac.Noise{})
	check(t, s.Switch(star, mac.Independent{P: p}))
	zero, lx, top := make([]vec, 3), make([]vec, 3), make([]vec, 3)
	var mean, centre, leaf, across, received, largest float64
	for range steps {
		d := s.Next()
		if !slices.Equal(forwards(d), forwards(clean.Next())) {
			t.Fatal("noise changed the links")
		}
		d.Mul(lx, zero)
		d.Max(top, zero)
		for lane := range mac.Lanes {
			if on, _ := d.On(lane, 0); !on && (lx[1][lane] != 0 || top[1][lane] != 0) {
				t.Fatal("a node that heard nobody got noise")
			}
			mean += lx[0][lane]
			centre += lx[0][lane] * lx[0][lane]
			leaf += lx[1][lane] * lx[1][lane]
			across += lx[1][lane] * lx[2][lane]
			received += math.Pow(d.Receive(1)-1, 2)
			largest += top[1][lane]
		}
	}
	const n, variance = steps * mac.Lanes, sigma * sigma
	unit := variance / math.Sqrt(n) // each spread below is rounded up
	near(t, "the mean", mean/n, 0, 2.3*sigma/math.Sqrt(n))
	near(t, "the variance with weights 1 and 3", centre/n, p*10*variance, 11*unit)
	near(t, "the variance with one link", leaf/n, p*variance, 1.2*unit)
	near(t, "the covariance of two receivers", across/n, 0, 1.5*unit)
	near(t, "the variance of Receive", received/n, variance, 1.5*unit)
	near(t, "the mean of Max", largest/n, p*sigma/math.Sqrt(2*math.Pi), 0.5*sigma/math.Sqrt(n))
}

func TestRoundingKeepsSignificantDigitsAtAnyScale(t *testing.T) {
	d := noisy(t, path(1, 1), 1, mac.Noise{Bits: 3}).Next()
	for sent, want := range map[float64]float64{0: 0, 7: 7, 8.9: 8, 9: 8, 9.1: 10, 11: 12, 15.5: 16, math.Inf(1): math.Inf(1)} {
		for _, scale := range []float64{1, -1, 0x1p-200, 0x1p200} {
			if got := d.Receive(sent * scale); got != want*scale {
				t.Errorf("%v arrived as %v, want %v", sent*scale, got, want*scale)
			}
		}
	}
	if !math.IsNaN(d.Receive(math.NaN())) {
		t.Error("NaN became a number")
	}
	x, lx, top := []vec{{8.5}, {11}}, make([]vec, 2), make([]vec, 2)
	d.Mul(lx, x)
	d.Max(top, x)
	if got, want := [...]float64{lx[0][0], lx[1][0], top[0][0], top[1][0]}, [...]float64{8.5 - 12, 11 - 8, 12, 11}; got != want {
		t.Errorf("Mul and Max gave %v, want %v", got, want)
	}
}

func TestReseedRepeatsBurstsAndNoise(t *testing.T) {
	s := noisy(t, kite(1), 0.5, mac.Noise{StdDev: 1, Bits: 5})
	check(t, s.SetBurst(4))
	want := slices.Concat(outcome(s.Next()), outcome(s.Next()))
	s.Reseed(1)
	if !slices.Equal(slices.Concat(outcome(s.Next()), outcome(s.Next())), want) {
		t.Error("the draws differ")
	}
}

package fmath

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestAgreesWithStandardLibrary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.Float64Range(-700, 700).Draw(t, "x")
		y := rapid.Float64Range(-1, 1).Draw(t, "y")
		e := math.Exp(x)
		for name, c := range map[string]struct{ got, want, tolerance float64 }{
			"Exp": {Exp(x), e, 1e-15},
			"Log": {Log(e), math.Log(e), 1e-15},
			"Pow": {Pow(e, y), math.Pow(e, y), 1e-15 * (1 + math.Abs(x))},
		} {
			if math.Abs(c.got-c.want) > c.tolerance*math.Abs(c.want) {
				t.Errorf("%s = %v, want %v", name, c.got, c.want)
			}
		}
	})
}

func TestLimits(t *testing.T) {
	if Pow(0, 3) != 0 || Pow(0, 0) != 1 || Exp(0) != 1 || Log(1) != 0 || Exp(-800) != 0 {
		t.Error("an exact value is off")
	}
	if !math.IsInf(Exp(800), 1) || !math.IsInf(Log(0), -1) || !math.IsNaN(Log(-1)) {
		t.Error("a value that is not finite is off")
	}
}

func TestPowersAreThoseOfPow(t *testing.T) {
	x := []float64{0, 1, 2}
	for v := 1e-30; v < 1e30; v *= 1.037 {
		x = append(x, v)
	}
	for _, y := range []float64{0.5, 1, 1.35, 2, 4.75} {
		got := make([]float64, len(x))
		NewPowers(y).Raise(got, x, 3)
		for i, v := range x {
			if want := 3 * math.Pow(v, y); !(math.Abs(got[i]-want) <= 1e-12*want) {
				t.Fatalf("3·%v^%v is %v, want %v", v, y, got[i], want)
			}
		}
	}
}

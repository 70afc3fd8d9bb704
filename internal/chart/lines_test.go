package chart

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"pgregory.net/rapid"
)

func laidOut(l *Lines) (frame, legend, []trace) {
	t := newTheme(l)
	x := l.fitX(t)
	f, g := l.placeLegend(t, x, l.fitY(x), box(0, 0, 340, 230))
	return f, g, l.traces(t, f)
}

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		axis      Axis
		low, high float64
		want      string
	}{
		{Axis{}, 0, 2000, "0 500 1000 1500 2000"},
		{Axis{}, -0.31, 0.31, "−0.3 −0.2 −0.1 0 0.1 0.2 0.3"},
		{Axis{}, 0, 1e-4, "0 0.2×10⁻⁴ 0.4×10⁻⁴ 0.6×10⁻⁴ 0.8×10⁻⁴ 1.0×10⁻⁴"},
		{Axis{Integer: true}, 1, 3, "1 2 3"},
		{Axis{Log: true}, 1e-4, 0.1, "10⁻⁴ 10⁻³ 10⁻² 10⁻¹"},
		{Axis{Log: true}, 1e-12, 1, "10⁻¹² 10⁻¹⁰ 10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰"},
		{Axis{Log: true}, 0.1, 2, "0.1 0.2 0.5 1 2"},
		{Axis{Log: true}, 0.21, 0.79, "0.3 0.4 0.5 0.6 0.7"},
	} {
		var labels []string
		for _, tick := range c.axis.fit(interval{c.axis.coordinate(c.low), c.axis.coordinate(c.high)}, 0).ticks(200, false) {
			if tick.label != nil {
				labels = append(labels, tick.label.Text)
			}
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%g to %g: got %s, want %s", c.low, c.high, got, c.want)
		}
	}
}

func TestFirstIterationsDoNotSwampTheRange(t *testing.T) {
	l := sampleLines()
	if f, _, _ := laidOut(l); !within(f.y.high, 0.65, 1.2) || f.y.low > 0.28 {
		t.Errorf("levels of 0.3 and 0.6 after a spike to 10 get %v", f.y.interval)
	}
	l.Transient = false
	if f, _, _ := laidOut(l); f.y.high < 9.6 {
		t.Errorf("a curve that is no trace is cut at %g", f.y.high)
	}
	rise := &Lines{Transient: true, Curves: []Curve{sampled(Style{}, func(x float64) float64 { return 1 - math.Exp(-x/10) })}}
	if f, _, _ := laidOut(rise); f.y.low > 0 {
		t.Errorf("a rise from 0 is cut at %g", f.y.low)
	}
}

func TestLimitsAreKept(t *testing.T) {
	l := sampleLines()
	l.X.Min, l.X.Max, l.Y.Min, l.Y.Max = new(100.0), new(777.0), new(0.29), new(0.62)
	f, _, traces := laidOut(l)
	if f.x.interval != (interval{100, 777}) || f.y.interval != (interval{0.29, 0.62}) {
		t.Errorf("got %v and %v", f.x.interval, f.y.interval)
	}
	for _, tr := range traces {
		for _, p := range slices.Concat(slices.Concat(tr.lines, tr.bands)...) {
			if !contains(inset(f.inner, -pixel), p) {
				t.Fatalf("%v is outside the frame", p)
			}
		}
	}
}

func TestDegenerateCurvesAreVisible(t *testing.T) {
	for name, c := range map[string]struct {
		log                    bool
		x, y                   []float64
		lines, markers, arrows int
	}{
		"single point":    {false, []float64{3}, []float64{7}, 0, 1, 0},
		"constant":        {false, []float64{1, 2}, []float64{7, 7}, 1, 2, 0},
		"constant zero":   {false, []float64{1, 2}, []float64{0, 0}, 1, 2, 0},
		"constant on log": {true, []float64{1, 2}, []float64{7, 7}, 1, 2, 0},
		"zero on log":     {true, []float64{1, 2, 3, 4}, []float64{1, 0, 2, 3}, 1, 3, 1},
		"only zeros":      {true, []float64{1, 2}, []float64{0, 0}, 0, 0, 2},
		"gap":             {false, []float64{1, 2, 3, 4, 5}, []float64{1, 2, math.NaN(), 2, 1}, 2, 4, 0},
	} {
		_, _, traces := laidOut(&Lines{Y: Axis{Log: c.log}, Curves: []Curve{{X: c.x, Y: c.y}}})
		if tr := traces[0]; len(tr.lines) != c.lines || len(tr.markers) != c.markers || len(tr.arrows) != c.arrows {
			t.Errorf("%s: %d lines, %d markers and %d arrows", name, len(tr.lines), len(tr.markers), len(tr.arrows))
		}
	}
}

func TestLegendIsClearOfTheData(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := &Lines{}
		for i := range rapid.IntRange(1, 7).Draw(t, "curves") {
			period, phase := rapid.Float64Range(50, 3000).Draw(t, "period"), rapid.Float64Range(0, 6).Draw(t, "phase")
			l.Curves = append(l.Curves, sampled(Style{Series: i}, func(x float64) float64 { return 2 + math.Sin(x/period+phase) }))
			l.Legend = append(l.Legend, Entry{Style{Series: i}, "a label"})
		}
		f, g, _ := laidOut(l)
		if len(g.entries) != len(l.Legend) {
			t.Fatalf("%d entries", len(g.entries))
		}
		for _, c := range l.Curves {
			for i, x := range c.X {
				if overlap(g.bounds(), box(f.atX(x), f.atY(c.Y[i]-c.Spread[i]), f.atX(x), f.atY(c.Y[i]+c.Spread[i]))) {
					t.Fatalf("the legend covers (%g, %g)", x, c.Y[i])
				}
			}
		}
	})
}

func TestLegendPlaces(t *testing.T) {
	l := sampleLines()
	l.Place = BottomLeft
	if f, g, _ := laidOut(l); distance(g.origin, f.inner.Min) > 2*legendInset {
		t.Errorf("the legend is at %v", g.origin)
	}
	l.Place, l.Legend = Above, slices.Repeat(l.Legend, 100)
	f, g, _ := laidOut(l)
	if last := g.labels[len(g.labels)-1].Text; g.origin.Y < f.inner.Max.Y || !strings.HasSuffix(last, " more") {
		t.Errorf("the legend is at %v, and ends with %q", g.origin, last)
	}
}

func TestSeriesDifferInGreyscale(t *testing.T) {
	theme := newTheme(sampleLines())
	patterns := [][]vg.Length{theme.pen(Style{Role: Reference}).Dashes}
	for series := range 6 {
		dashes := theme.pen(Style{Series: series}).Dashes
		if slices.ContainsFunc(patterns, func(p []vg.Length) bool { return slices.Equal(p, dashes) }) {
			t.Errorf("series %d repeats %v", series, dashes)
		}
		patterns = append(patterns, dashes)
	}
}

func TestThinKeepsSpikes(t *testing.T) {
	points := make([]vg.Point, 100_000)
	for i := range points {
		points[i] = vg.Point{X: vg.Length(i) / 1000, Y: vg.Length(i % 7)}
	}
	points[54_321].Y = 99
	if kept := thin(points); len(kept) > 2000 || !slices.Contains(kept, points[54_321]) {
		t.Errorf("%d points are left, with or without the spike", len(kept))
	}
}

func TestDashesOfANoisyLineFollowItsTrend(t *testing.T) {
	var line []vg.Point
	for i := range 701 {
		line = append(line, vg.Point{X: vg.Length(i) / 10, Y: vg.Length(i%2) / 2})
	}
	lines := [][]vg.Point{line}
	if n := len(dashAlongTrend(lines, []vg.Length{5, 2})); !rough(lines) || !within(n, 10, 11) {
		t.Errorf("70 points hold %d dashes of period 7", n)
	}
}

func TestBandOnALogAxisStaysPositive(t *testing.T) {
	low, high := Axis{Log: true}.band(0.01, 0.02)
	if math.Abs(math.Pow(10, low)-0.01*math.Exp(-2)) > 1e-12 || math.Abs(math.Pow(10, high)-0.01*math.Exp(2)) > 1e-12 {
		t.Errorf("0.01 ± 0.02 reaches from 10^%g to 10^%g", low, high)
	}
}

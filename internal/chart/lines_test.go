package chart

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
	"pgregory.net/rapid"

	"github.com/fiedler/fiedler/internal/chart/surface"
)

// laidOut draws c, and returns its panels and their frames.
func laidOut(c Chart) (grid, []draw.Canvas) {
	s := &sheet{Canvas: surface.Discard()}
	g := c.grid(s, 340)
	var frames []draw.Canvas
	for _, p := range g.panels {
		data := p.data
		p.data = func(c draw.Canvas, plt *plot.Plot) {
			if data(c, plt); c.Min.X > 0 { // and not the legend's coarse copy
				frames = append(frames, c)
			}
		}
	}
	g.draw(s, draw.NewCanvas(s, 340, 230))
	return g, frames
}

func onlyPanel(c Chart) *panel {
	g, _ := laidOut(c)
	return g.panels[0]
}

// painted returns the strokes and the fills of the data of l, in a frame of 300 × 200 points.
func painted(l *Lines) (strokes, fills []vg.Path) {
	var r recorder.Canvas
	p := onlyPanel(l)
	p.data(draw.NewCanvas(&r, 300, 200), p.Plot)
	for _, action := range r.Actions {
		switch action := action.(type) {
		case *recorder.Stroke:
			strokes = append(strokes, action.Path)
		case *recorder.Fill:
			fills = append(fills, action.Path)
		}
	}
	return strokes, fills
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
			if tick.IsMinor() {
				continue
			}
			labels = append(labels, PlainText(tick.Label))
			written := strings.NewReplacer("$", "", `{\times}10^{`, "e", "10^{", "1e", "}", "").Replace(tick.Label)
			if v, err := strconv.ParseFloat(written, 64); err != nil || math.Abs(c.axis.coordinate(v)-tick.Value) > 1e-9 {
				t.Errorf("%s stands at %g", tick.Label, tick.Value)
			}
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%g to %g: got %s, want %s", c.low, c.high, got, c.want)
		}
	}
}

func TestFirstIterationsDoNotSwampTheRange(t *testing.T) {
	l := sampleLines()
	if f := onlyPanel(l); !within(f.y.high, 0.65, 1.2) || f.y.low > 0.28 {
		t.Errorf("levels of 0.3 and 0.6 after a spike to 10 get %v", f.y.interval)
	}
	l.Transient = false
	if f := onlyPanel(l); f.y.high < 9.6 {
		t.Errorf("a curve that is no trace is cut at %g", f.y.high)
	}
	rise := &Lines{Transient: true, Curves: []Curve{sampled(Style{}, func(x float64) float64 { return 1 - math.Exp(-x/10) })}}
	if f := onlyPanel(rise); f.y.low > 0 {
		t.Errorf("a rise from 0 is cut at %g", f.y.low)
	}
}

func TestLimitsAreKept(t *testing.T) {
	l := sampleLines()
	l.X.Min, l.X.Max, l.Y.Min, l.Y.Max = new(100.0), new(777.0), new(0.29), new(0.62)
	f := onlyPanel(l)
	if f.x.interval != (interval{100, 777}) || f.y.interval != (interval{0.29, 0.62}) {
		t.Errorf("got %v and %v", f.x.interval, f.y.interval)
	}
	strokes, fills := painted(l)
	for _, c := range slices.Concat(slices.Concat(strokes, fills)...) {
		if !within(c.Pos.X, -4, 304) || !within(c.Pos.Y, -4, 204) { // a marker may overhang
			t.Fatalf("%v is outside the frame", c.Pos)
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
		strokes, fills := painted(&Lines{Y: Axis{Log: c.log}, Curves: []Curve{{X: c.x, Y: c.y}}})
		discs := slices.DeleteFunc(slices.Clone(fills), func(p vg.Path) bool { return p[1].Type != vg.ArcComp })
		if len(strokes) != c.lines || len(discs) != c.markers || len(fills)-len(discs) != c.arrows {
			t.Errorf("%s: %d lines, %d markers and %d arrows", name, len(strokes), len(discs), len(fills)-len(discs))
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
		g, frames := laidOut(l)
		p := g.panels[0]
		if len(p.legend.keys) != len(l.Legend) {
			t.Fatalf("%d entries", len(p.legend.keys))
		}
		bounds, _ := p.legend.bounds(frames[0].Rectangle)
		atX, atY := p.Transforms(&frames[0])
		for _, c := range l.Curves {
			for i, x := range c.X {
				band := vg.Rectangle{Min: vg.Point{X: atX(x), Y: atY(c.Y[i] - c.Spread[i])}, Max: vg.Point{X: atX(x), Y: atY(c.Y[i] + c.Spread[i])}}
				if p.legend.place != Above && overlap(bounds, band) {
					t.Fatalf("the legend covers (%g, %g)", x, c.Y[i])
				}
			}
		}
	})
}

func TestLegendKeepsAFixedCorner(t *testing.T) {
	l := sampleLines()
	l.Place = BottomLeft
	g, frames := laidOut(l)
	if bounds, _ := g.panels[0].legend.bounds(frames[0].Rectangle); distance(bounds.Min, frames[0].Min) > 2*legendInset {
		t.Errorf("the legend is at %v", bounds)
	}
}

func TestLegendShowsOnlyColoursThatAreDrawn(t *testing.T) {
	l := sampleLines()
	l.Legend = []Entry{{Style{Series: Shared, Role: Reference}, "exact"}}
	var r recorder.Canvas
	onlyPanel(l).legend.keys[0].sample(draw.NewCanvas(&r, 20, 10))
	var colours []color.Color
	for _, action := range r.Actions {
		if set, ok := action.(*recorder.SetColor); ok {
			colours = append(colours, set.Color)
		}
	}
	if want := []color.Color{mix(seriesColours[0], black, 0.45), mix(seriesColours[1], black, 0.45)}; !slices.Equal(colours, want) {
		t.Errorf("got %v, want %v", colours, want)
	}
}

func TestSeriesDifferInGreyscale(t *testing.T) {
	for _, rough := range []bool{false, true} {
		theme := newTheme([]*Lines{{Curves: []Curve{{Style: Style{Series: Colours - 1}}}}}, []trace{{rough: rough}})
		looks := map[string]bool{}
		for series := range Colours {
			s := Style{Series: series}
			look := fmt.Sprint(theme.pen(s).Dashes)
			if theme.marked(s) {
				look += fmt.Sprint(theme.glyph(s, false).Shape)
			}
			if looks[look] || rough && theme.pen(s).Dashes != nil {
				t.Errorf("series %d is %s, which is no new look, or a rough line with dashes", series, look)
			}
			looks[look] = true
		}
	}
}

func TestThinningLosesNoExtreme(t *testing.T) {
	const n, width = 100_000, 300
	x, y := scale{interval: interval{0, n}}, scale{interval: interval{-1, 10}}
	for name, c := range map[string]struct {
		f         func(i int) float64
		enveloped bool
	}{
		"hops that a stride would miss": {func(i int) float64 { return float64(min(i%50, 1)) }, true},
		"smooth":                        {func(i int) float64 { return float64(i) / n }, false},
	} {
		var curve Curve
		for i := range n {
			curve.X, curve.Y = append(curve.X, float64(i)), append(curve.Y, c.f(i))
		}
		curve.Y[54_321] = 9
		tr := newTrace(curve, x, y, width, 0)
		kept, seen := tr.stretches[0], emptyInterval()
		for _, s := range kept {
			if seen.include(s.Y); c.enveloped && (s.envelope.low != 0 || s.envelope.high < 1) {
				t.Fatalf("%s: the envelope at %g is %v", name, s.X, s.envelope)
			} else if c.enveloped {
				seen.include(s.envelope.high)
			}
		}
		if tr.enveloped != c.enveloped || len(kept) > 3*width || seen.high != 9 {
			t.Errorf("%s: %d points that reach %g, with an envelope: %t", name, len(kept), seen.high, tr.enveloped)
		}
	}
}

func TestBandOnALogAxisStaysPositive(t *testing.T) {
	band := Axis{Log: true}.band(0.01, 0.02)
	low, high := band.low, band.high
	if math.Abs(math.Pow(10, low)-0.01*math.Exp(-2)) > 1e-12 || math.Abs(math.Pow(10, high)-0.01*math.Exp(2)) > 1e-12 {
		t.Errorf("0.01 ± 0.02 reaches from 10^%g to 10^%g", low, high)
	}
}

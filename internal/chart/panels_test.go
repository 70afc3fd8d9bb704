package chart

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestPanelsShareAxesAndLegend(t *testing.T) {
	a, b := sampleLines(), sampleLines()
	b.Curves = append(b.Curves, Curve{Style: Style{Series: Shared, Role: Reference, Kind: 1}, Y: []float64{3}})
	panels := &Panels{Charts: []Chart{a, b}, Columns: 2, ShareY: true}
	g, frames := laidOut(panels)
	if left, right := g.panels[0], g.panels[1]; left.y.interval != right.y.interval || left.y.high < 3 || left.hideY || !right.hideY {
		t.Errorf("the ranges are %v and %v", left.y.interval, right.y.interval)
	}
	if distance(frames[0].Size(), frames[1].Size()) > 0.01 || math.Abs(float64(frames[0].Min.Y-frames[1].Min.Y)) > 0.01 {
		t.Errorf("the frames are %v and %v", frames[0].Rectangle, frames[1].Rectangle)
	}
	count := func(text string) int {
		return len(slices.DeleteFunc(svgTexts(t, panels), func(s string) bool { return s != text }))
	}
	if count("p_c = 0") != 1 || count("λ₂(L̄)") != 1 || count("iteration") != 2 || count("(b)") != 1 {
		t.Errorf("the texts are %q", svgTexts(t, panels))
	}
	b.Y.Log, b.Legend[1].Label = true, "another curve"
	if count("p_c = 0") != 2 || count("λ₂(L̄)") != 2 {
		t.Errorf("unlike panels have the texts %q", svgTexts(t, panels))
	}
}

func TestLostTextIsWarnedOf(t *testing.T) {
	long := strings.Repeat("word ", 60)
	if got := Warnings(sampleLines()); got != nil {
		t.Errorf("a plain chart gets %q", got)
	}
	for _, c := range []struct {
		change func(l *Lines)
		want   string
	}{
		{func(l *Lines) { l.Title = long }, "is cut short"},
		{func(l *Lines) { l.Title = "$x_节$" }, "the fonts lack"},
		{func(l *Lines) { l.X.Label = long }, "is cut short"},
		{func(l *Lines) { l.Y.Label = long }, "is cut short"},
		{func(l *Lines) { l.Legend[0].Label = long }, "is cut short"},
		{func(l *Lines) { l.Legend = slices.Repeat(l.Legend, 100) }, "of its 200 entries"},
		{func(l *Lines) { l.Place, l.Legend = TopLeft, slices.Repeat(l.Legend, 40) }, "does not fit in the frame"},
		{func(l *Lines) { l.X.Categories = slices.Repeat([]string{"name"}, 80) }, "of the 80 values"},
		{func(l *Lines) { l.Marks = []Mark{{true, 3000, 4000, "late"}} }, "outside the axes"},
		{func(l *Lines) { l.Marks = []Mark{{true, 500, 500, "first"}, {true, 510, 510, "second"}} }, "runs into"},
	} {
		l := sampleLines()
		if c.change(l); !strings.Contains(strings.Join(Warnings(l), "\n"), c.want) {
			t.Errorf("got %q, want %q", Warnings(l), c.want)
		}
	}
	crowd := ring(30)
	crowd.Positions = append(make([]Point, 29), Point{1, 1})
	tiny := &Panels{Page: Page{Width: 2, Height: 1.5}, Charts: slices.Repeat([]Chart{sampleLines()}, 16), Columns: 4}
	for want, c := range map[string]Chart{"of the 30 nodes have no room": crowd, "no room for the data": tiny} {
		if got := strings.Join(Warnings(c), "\n"); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

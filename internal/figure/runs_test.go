package figure

import (
	"math"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/results"
)

// withRuns gives every metric at every point of the grid these last values.
func withRuns(values ...float64) *results.Table {
	t := grid()
	for _, p := range t.Points {
		for i := range p.Series {
			p.Series[i].Runs = values
		}
	}
	return t
}

func TestDivergedRunsKeepACDFBelowOne(t *testing.T) {
	f := draw(t, Plot{Type: CDF}, withRuns(3, math.NaN(), 1, 2))
	curves := f.Chart.(*chart.Lines).Curves
	equal(t, "curves", len(curves), 6)
	equal(t, "x", curves[0].X, []float64{1, 1, 2, 2, 3, 3})
	equal(t, "shares", curves[0].Y, []float64{0, 0.25, 0.25, 0.5, 0.5, 0.75})
	if len(f.Warnings) != 1 || !strings.Contains(f.Warnings[0], "6 in all, keep their curves below 1") || !strings.Contains(f.Caption, "over 4 runs") {
		t.Errorf("the warnings are %q, and the caption is %q", f.Warnings, f.Caption)
	}
}

func TestBoxesStandAtTheValuesOfAKey(t *testing.T) {
	l := drawLines(t, Plot{Type: Box}, withRuns(3, math.NaN(), 1))
	equal(t, "categories", l.X.Categories, []string{"$1$", "$2$", "$4$"})
	equal(t, "legend", legendOf(l), []string{"p_c = 1", "p_c = 0.5"})
	equal(t, "boxes", len(l.Boxes), 6)
	equal(t, "the box of p = 0.5 at 4 mW", l.Boxes[3], chart.Box{Series: 1, Category: 2, Values: []float64{1, 3}})
}

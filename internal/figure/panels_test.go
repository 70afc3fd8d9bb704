package figure

import (
	"strings"
	"testing"

	"github.com/fiedler/fiedler/internal/chart"
)

func TestNamesAndMarks(t *testing.T) {
	l := drawLines(t, Plot{
		Y: []string{"estimate"}, Label: []string{"ideal", "lossy, {links.p}"},
		XSpan: []float64{0, 5}, XSpanLabel: []string{"warm-up"}, YLine: []float64{1},
	}, paired())
	equal(t, "legend", legendOf(l), []string{"ideal", "lossy, 0.5"})
	equal(t, "marks", l.Marks, []chart.Mark{{Vertical: true, To: 5, Label: "warm-up"}, {From: 1, To: 1}})
	equal(t, "without names", legendOf(drawLines(t, Plot{Y: []string{"estimate"}, Label: []string{}}, paired()))[1], "p_c = 0.5")
}

func TestPanelsOfASweptKey(t *testing.T) {
	plot := Plot{Title: "All", Y: []string{"estimate"}, PanelBy: "links.p"}
	p := draw(t, plot, grid()).Chart.(*chart.Panels)
	second := p.Charts[1].(*chart.Lines)
	equal(t, "titles", []string{p.Title, chart.PlainText(second.Title)}, []string{"All", "p_c = 0.5"})
	equal(t, "panels, columns and curves", []int{len(p.Charts), p.Columns, len(second.Curves)}, []int{2, 2, 3})
	plot.Preset = "ieee-column"
	p = draw(t, plot, grid()).Chart.(*chart.Panels)
	equal(t, "in one column", []float64{p.Width, float64(p.Columns)}, []float64{3.5, 1})
}

func TestListedPlotsBecomePanels(t *testing.T) {
	plots := Join([]Plot{
		{Name: "maps", Type: HeatMap, Z: "exact"}, {Name: "curves", Title: "Traces", PanelBy: "links.p"}, {Name: "alone"},
		{Name: "both", Panels: []string{"curves", "maps"}},
	})
	equal(t, "figures", []string{plots[0].Name, plots[len(plots)-1].Name}, []string{"alone", "both"})
	p := draw(t, plots[1], grid()).Chart.(*chart.Panels)
	equal(t, "first title", chart.PlainText(p.Charts[0].(*chart.Lines).Title), "Traces, p_c = 1")
	if _, ok := p.Charts[2].(*chart.HeatMap); !ok {
		t.Errorf("the last panel is %T", p.Charts[2])
	}
}

func TestValidatePanels(t *testing.T) {
	earlier := []Plot{{Name: "error"}, {Name: "wide", Width: new(7.0)}, {Name: "both", Panels: []string{"error"}}}
	for want, panels := range map[string][]string{
		`did you mean "error"?`: {"eror"}, "belong to the whole figure": {"wide"}, "made of panels itself": {"both"}, "is empty": {},
		"27 panels": strings.Fields(strings.Repeat("error ", 27)),
	} {
		if got := (Plot{Panels: panels}).ValidatePanels(earlier, grid()); len(got) != 1 || !strings.Contains(got[0].Message, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

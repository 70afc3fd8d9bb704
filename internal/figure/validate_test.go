package figure

import (
	"strings"
	"testing"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/chart/mathtext"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

func TestValidate(t *testing.T) {
	methods := &results.Table{Keys: []*setting.Key{methodKey}, Points: []results.Point{point(1, setting.Word("spi"))}}
	untraced := &results.Table{Points: []results.Point{{Series: []results.Series{series(stop, 0, 1)}}}}
	cube, many := grid(), table()
	cube.Keys = append(cube.Keys, methodKey)
	for _, p := range grid().Points {
		cube.Points = append(cube.Points[1:], point(1, p.Values[0], p.Values[1], setting.Word("a")), point(1, p.Values[0], p.Values[1], setting.Word("b")))
	}
	for i := range mostCurves + 1 {
		many.Points = append(many.Points, point(1, setting.Number(1), setting.Number(float64(i))))
	}
	for _, c := range []struct {
		plot  Plot
		table *results.Table
		want  string
	}{
		{Plot{Y: []string{"estimat"}}, grid(), `y: "estimat" is not a metric of this config; did you mean "estimate"?`},
		{Plot{Y: []string{"links.p"}}, grid(), `y: "links.p" is a swept key, not a metric`},
		{Plot{Y: []string{"exact", "exact"}}, grid(), `y: "exact" is listed twice`},
		{Plot{Reference: []string{"qqq"}}, grid(), "use estimate, exact, target, scalars or stop"},
		{Plot{X: "power"}, grid(), `x: "power" is not the iteration, a swept key or a metric; did you mean "radio.power"?`},
		{Plot{X: Iteration, Y: []string{"stop"}}, untraced, "x: this experiment has no iterations"},
		{Plot{X: "estimator.method", XScale: "log"}, methods, "xscale: does not apply, since the values"},
		{Plot{YScale: "log", YMin: new(0.0)}, grid(), "ymin: 0 is not on a log scale"},
		{Plot{XMin: new(2.0), XMax: new(1.0)}, grid(), "xmax: 1 is not above xmin = 2"},
		{Plot{Width: new(800.0)}, grid(), "width: 800 is out of range; give inches"},
		{Plot{Title: `$\lamda$`}, grid(), `title: \lamda is not a known command`},
		{Plot{YLabel: "$\bar{L}$"}, grid(), "single quotes"},
		{Plot{Label: []string{"{link.p}"}}, grid(), `label: {link.p} is neither a swept key nor a metric; did you mean "links.p"?`},
		{Plot{ReferenceLabel: []string{"a", "b"}}, grid(), "reference_label: has 2 entries, and reference has 1"},
		{Plot{Label: []string{"a", "b"}}, grid(), "label: has 2 entries, and the plot has 6 curves"},
		{Plot{XSpan: []float64{1}}, grid(), "xspan: has an odd number of values"},
		{Plot{YSpan: []float64{2, 1}}, grid(), "yspan: the span from 2 to 1 is empty"},
		{Plot{YLine: []float64{0}, YScale: "log"}, grid(), "yline: 0 is not on a log scale"},
		{Plot{XLine: []float64{1}, XLineLabel: []string{"a", "b"}}, grid(), "xline_label: has 2 entries, and xline marks 1"},
		{Plot{PanelBy: "links.q"}, grid(), `panel_by: "links.q" is not a swept key`},
		{Plot{Columns: new(2)}, grid(), "columns: does not apply to a single panel"},
		{Plot{Panels: []string{"a"}, YScale: "log"}, grid(), "yscale: does not apply to a plot that lists panels"},
		{Plot{Type: CDF}, grid(), "type: a cdf plot needs the value of each run; set record.runs = true"},
		{Plot{Type: CDF, X: "links.p"}, withRuns(1), "x: \"links.p\" is a swept key, and a cdf has a metric on x"},
		{Plot{Type: Box, Y: []string{"estimate", "exact"}}, withRuns(1), "y: a box plot shows one metric"},
		{Plot{Z: "exact"}, grid(), "z: does not apply to a plot of lines"},
		{Plot{Where: results.Filter{"seed": {{}}}}, grid(), `where: "seed" is not a swept key`},
		{Plot{Where: results.Filter{"links.p": {{Number: 1}}, "radio.power": {{Number: 4}}}}, paired(), "where: no point"},
		{Plot{}, many, "where: the plot would have 1001 curves"},
		{Plot{Type: Network}, grid(), `where = { "links.p" = 1, "radio.power" = 4 }`},
		{Plot{Type: Network, X: "links.p"}, methods, `x: does not apply to a plot of type "network"`},
		{Plot{Type: HeatMap}, paired(), "y: a heat map needs two swept keys"},
		{Plot{Type: HeatMap, Y: []string{"exact"}}, grid(), `write z = "exact"`},
		{Plot{Type: HeatMap, X: "links.p", Y: []string{"links.p"}}, grid(), "y: is the same key as x"},
		{Plot{Type: HeatMap}, cube, `where = { "estimator.method" = "a" }`},
	} {
		problems := c.plot.Validate(c.table)
		if len(problems) != 1 || !strings.Contains(problems[0].Key+": "+problems[0].Message, c.want) {
			t.Errorf("got %q, want only %q", problems, c.want)
		}
		if _, err := New(c.plot, c.table); err == nil {
			t.Errorf("drew a plot with the problem %q", c.want)
		}
	}
}

func TestDeclaredSymbolsAreValidMarkup(t *testing.T) {
	symbols := map[string]string{}
	for _, k := range experiments.AllKeys() {
		symbols[k.Name] = keyLabel(k)
	}
	for _, m := range experiments.AllMetrics() {
		symbols[m.Name] = withUnit(m.Symbol, m.Unit)
	}
	for name, symbol := range symbols {
		if err := mathtext.Check(symbol); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

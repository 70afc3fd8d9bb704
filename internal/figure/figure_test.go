package figure

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/graph"
)

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestTracesWithReferences(t *testing.T) {
	f := draw(t, Plot{Y: []string{"estimate"}, Reference: []string{"exact", "target"}}, paired())
	l := f.Chart.(*chart.Lines)
	equal(t, "legend", legendOf(l), []string{"p_c = 1", "p_c = 0.5", "Exact λ₂", "Target"})
	equal(t, "x", l.Curves[1].X, []float64{0, 10, 20})
	equal(t, "y", l.Curves[1].Y, []float64{0, 4, 2})
	equal(t, "references", l.Curves[2:], []chart.Curve{
		{Style: chart.Style{Series: 0, Role: chart.Reference}, Y: []float64{1}},
		{Style: chart.Style{Series: 1, Role: chart.Reference}, Y: []float64{2}},
		{Style: chart.Style{Series: chart.Shared, Role: chart.Reference, Kind: 1}, Y: []float64{7}},
	})
	equal(t, "caption", f.Caption, "Estimate $z$ against iteration. Means of 4 runs, with 95% intervals.")
}

func TestReferenceLabel(t *testing.T) {
	l := drawLines(t, Plot{Y: []string{"estimate"}, Reference: []string{"exact"}, ReferenceLabel: []string{"Truth"}}, paired())
	equal(t, "entry", legendOf(l)[2], "Truth")
}

func TestBandIsStudentsInterval(t *testing.T) {
	p := Plot{Y: []string{"estimate"}}
	if got := drawLines(t, p, paired()).Curves[0].Spread[0]; math.Abs(got-0.31824) > 1e-5 { // t(0.975, 3) = 3.1824
		t.Errorf("half the band is %g", got)
	}
	p.Band = new(false)
	equal(t, "without a band", drawLines(t, p, paired()).Curves[0].Spread, nil)
}

func TestAgainstAKey(t *testing.T) {
	p := Plot{X: "radio.power", Y: []string{"estimate"}}
	l := drawLines(t, p, grid())
	equal(t, "x", l.Curves[1].X, []float64{1, 2, 4})
	equal(t, "last samples", l.Curves[1].Y, []float64{0.5, 1, 2})
	equal(t, "axis", l.X.Label, "$P_T$ (mW)")
	equal(t, "legend", legendOf(l), []string{"p_c = 1", "p_c = 0.5"})

	l = drawLines(t, p, paired())
	equal(t, "curves of paired keys", len(l.Curves), 1)
	equal(t, "their legend", legendOf(l), nil)
}

func TestWhere(t *testing.T) {
	l := drawLines(t, Plot{Y: []string{"estimate"}, Where: results.Filter{"links.p": {setting.Number(0.5 + 1e-16)}}}, grid())
	equal(t, "legend", legendOf(l), []string{"P_T = 4 mW", "P_T = 1 mW", "P_T = 2 mW"})
}

func TestAgainstAMetric(t *testing.T) {
	l := drawLines(t, Plot{X: "scalars", Y: []string{"estimate"}}, paired())
	equal(t, "a traced x", l.Curves[0].X, []float64{0, 50, 100})
	l = drawLines(t, Plot{X: "stop", Y: []string{"estimate"}}, grid())
	equal(t, "a per-run x", l.Curves[1].X, []float64{50, 100, 200})
}

func TestSeveralMetrics(t *testing.T) {
	p := Plot{Y: []string{"estimate", "exact"}}
	l := drawLines(t, p, paired())
	equal(t, "style", l.Curves[3].Style, chart.Style{Series: 1, Role: chart.Companion})
	equal(t, "legend", legendOf(l), []string{"p_c = 1", "p_c = 0.5", "Estimate z", "Exact λ₂"})
	l = drawLines(t, p, table([2]float64{1, 1}))
	equal(t, "style with one point", l.Curves[1].Style, chart.Style{Series: 1})
}

func TestTextKeysAndMissingMetrics(t *testing.T) {
	methods := &results.Table{Keys: []*setting.Key{methodKey}}
	for _, name := range []string{"spi", "averaged", "distributed"} {
		methods.Points = append(methods.Points, point(1, setting.Word(name)))
	}
	methods.Points[1].Series = methods.Points[1].Series[:2]
	l := drawLines(t, Plot{X: "estimator.method", Y: []string{"scalars"}}, methods)
	equal(t, "categories", l.X.Categories, []string{"spi", "averaged", "distributed"})
	equal(t, "x", l.Curves[0].X, []float64{0, 2})
	equal(t, "legend", legendOf(drawLines(t, Plot{Y: []string{"scalars"}}, methods)), []string{"spi", "distributed"})
}

func TestValuesAreShortButDistinct(t *testing.T) {
	for _, c := range []struct {
		key    *setting.Key
		values []setting.Value
		want   []string
	}{
		{pKey, []setting.Value{{Number: 1.0 / 3}, {Number: 0.1234}, {Number: 1e-4}}, []string{"p_c = 0.333", "p_c = 0.1234", "p_c = 10⁻⁴"}},
		{pKey, []setting.Value{{Number: 0.50000001}, {Number: 0.5}}, []string{"p_c = 0.50000001", "p_c = 0.5"}},
		{fileKey, []setting.Value{{Text: "data/$a$.csv"}, {Text: "data/b.csv"}}, []string{"$a$.csv", "b.csv"}},
		{fileKey, []setting.Value{{Text: "a/x.csv"}, {Text: "b/x.csv"}}, []string{"a/x.csv", "b/x.csv"}},
	} {
		table := &results.Table{Keys: []*setting.Key{c.key}}
		for _, v := range c.values {
			table.Points = append(table.Points, point(1, v))
		}
		equal(t, "legend", legendOf(drawLines(t, Plot{Y: []string{"estimate"}}, table)), c.want)
	}
}

func TestLabelTemplate(t *testing.T) {
	for template, want := range map[string]string{
		`$\lambda_2(\bar{L})$ = {exact}`:        "λ₂(L̄) = 2",
		`$p_{c} = {links.p}$ at {radio.power}`:  "p_c = 0.5 at 4",
		`$\mathrm{exact} \approx 10^{exact}$`:   "exact ≈ 10²",
		`$\times{stop}$ and {1, 2} stay as \$1`: "×200 and {1, 2} stay as $1",
	} {
		equal(t, template, legendOf(drawLines(t, Plot{Y: []string{"estimate"}, Label: []string{template}}, paired()))[1], want)
	}
}

func TestWarnings(t *testing.T) {
	diverged := table([2]float64{math.NaN(), 1})
	diverged.Keys, diverged.Points[0].Values = nil, nil
	for _, c := range []struct {
		plot  Plot
		table *results.Table
		want  string
	}{
		{Plot{Y: []string{"exact"}, XScale: "log"}, paired(), ""},
		{Plot{Y: []string{"estimate"}, YScale: "log"}, paired(), "y values of 0 or less (2 of 6) are arrows"},
		{Plot{Y: []string{"estimate"}, YScale: "log"}, table([2]float64{0, 1}), "so that scale is linear"},
		{Plot{Y: []string{"estimate"}, YMin: new(50.0)}, paired(), "no value between ymin and ymax"},
		{Plot{Y: []string{"exact"}}, diverged, "no run gave a value"},
	} {
		if got := strings.Join(draw(t, c.plot, c.table).Warnings, "\n"); !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestPerRunMetricWithoutASweep(t *testing.T) {
	single := &results.Table{Points: []results.Point{point(1)}}
	equal(t, "a single point", drawLines(t, Plot{Y: []string{"stop"}}, single).Curves[0].Y, []float64{100})
	equal(t, "end of a level", *drawLines(t, Plot{X: Iteration, Y: []string{"stop"}}, single).X.Max, 20)
}

func TestHeatMap(t *testing.T) {
	h := draw(t, Plot{Type: HeatMap, Z: "estimate"}, grid()).Chart.(*chart.HeatMap)
	equal(t, "values", h.Values, [][]float64{{0.5, 1, 2}, {1, 2, 4}})
	equal(t, "rows", h.Y.Categories, []string{"$0.5$", "$1$"})
}

func TestNetwork(t *testing.T) {
	g, err := graph.New(3, []graph.Link{{I: 0, J: 2, Weight: 0.5}})
	if err != nil {
		t.Fatal(err)
	}
	p, table := Plot{Type: Network, Where: results.Filter{"links.p": {setting.Number(0.5)}}}, paired()
	equal(t, "pictures needed", []bool{p.NeedsPicture(table.Keys, table.Points[0].Values), p.NeedsPicture(table.Keys, table.Points[1].Values)}, []bool{false, true})
	table.Points[1].Picture = &experiments.Picture{Graph: g}
	f := draw(t, p, table)
	equal(t, "links", f.Chart.(*chart.Network).Links, []chart.Link{{From: 0, To: 2, Weight: 0.5}})
	equal(t, "says disconnected", strings.Contains(f.Caption, "disconnected"), true)
}

func TestKeyWithoutEffectMakesNoCurves(t *testing.T) {
	table := &results.Table{Keys: []*setting.Key{methodKey, pKey}}
	for _, p := range []float64{1, 0.5} {
		table.Points = append(table.Points,
			point(3, setting.Word("deaf"), setting.Number(p)), point(p, setting.Word("spi"), setting.Number(p)))
	}
	equal(t, "legend", legendOf(drawLines(t, Plot{Y: []string{"estimate"}}, table)), []string{"deaf", "spi, p_c = 1", "spi, p_c = 0.5"})
}

func TestDefault(t *testing.T) {
	with := func(metrics ...*experiments.Metric) *results.Table {
		table := grid()
		for i := range table.Points {
			table.Points[i].Series = nil
			for _, m := range metrics {
				table.Points[i].Series = append(table.Points[i].Series, series(m, 0, 0))
			}
		}
		return table
	}
	lines := func(x, y string, reference ...string) Plot {
		return Plot{Type: Lines, X: x, Y: []string{y}, Reference: slices.Clip(reference)}
	}
	equal(t, "estimate", Default("estimate", with(estimate, exact)), lines(Iteration, "estimate", "exact"))
	equal(t, "maximize", Default("maximize", with(estimate, exact, &experiments.Metric{Name: "maximum"})), lines(Iteration, "exact", "maximum"))
	equal(t, "exact", Default("exact", with(&experiments.Metric{Name: "exact", PerRun: true})), lines("radio.power", "exact"))
	equal(t, "nothing swept", Default("exact", &results.Table{}), Plot{Type: Network})
}

func TestBandCountsDeploymentsAndNotRuns(t *testing.T) {
	swept := table([2]float64{1, 2})
	swept.Keys[1] = &setting.Key{Name: DeploymentsKey, Type: setting.Int}
	for _, f := range []*Figure{
		draw(t, Plot{Y: []string{"estimate"}, Deployments: 2}, paired()),
		draw(t, Plot{Y: []string{"estimate"}}, swept),
	} {
		if got := f.Chart.(*chart.Lines).Curves[0].Spread[0]; math.Abs(got-1.27062) > 1e-5 { // t(0.975, 1) = 12.7062
			t.Errorf("half the band is %g", got)
		}
		equal(t, "caption", f.Caption, "Estimate $z$ against iteration. Means of 4 runs on 2 deployments, with 95% intervals.")
	}
}

func TestCaptionNamesWhatWhereHolds(t *testing.T) {
	f := draw(t, Plot{X: "radio.power", Y: []string{"exact"}, Where: results.Filter{"links.p": {setting.Number(0.5)}}}, grid())
	equal(t, "caption", chart.PlainText(f.Caption), "λ₂ against P_T (mW), at the last iteration, for p_c = 0.5. Means of 4 runs.")
}

func TestALargeGridHasColoursForOneKeyAndDashesForTheOther(t *testing.T) {
	var pairs [][2]float64
	for i := range 10 {
		pairs = append(pairs, [2]float64{1 / float64(1+i/5), float64(1 + i%5)})
	}
	l := drawLines(t, Plot{Y: []string{"estimate"}, Reference: []string{"exact"}}, table(pairs...))
	equal(t, "legend", legendOf(l)[4:], []string{"P_T = 5 mW", "p_c = 1", "p_c = 0.5", "Exact λ₂"})
	equal(t, "style", l.Curves[7].Style, chart.Style{Series: 2, Variant: 1})
	equal(t, "the last reference", l.Curves[len(l.Curves)-1].Style, chart.Style{Series: 4, Role: chart.Reference})
}

func TestANetworkPlotIgnoresKeysOfTheRuns(t *testing.T) {
	methods := &results.Table{Keys: []*setting.Key{methodKey}}
	methods.Points = []results.Point{point(1, setting.Word("spi")), point(1, setting.Word("averaged"))}
	equal(t, "problems", Plot{Type: Network}.Validate(methods), nil)
}

func TestValuesThatSpanDecadesGetALogAxis(t *testing.T) {
	decades := table([2]float64{1, 0.01}, [2]float64{1, 0.1}, [2]float64{1, 1})
	p := Plot{X: "radio.power", Y: []string{"exact"}}
	equal(t, "decades", drawLines(t, p, decades).X.Log, true)
	equal(t, "even steps", drawLines(t, p, table([2]float64{1, 0.01}, [2]float64{1, 0.5}, [2]float64{1, 1})).X.Log, false)
	p.XMin = new(0.0)
	equal(t, "from 0", drawLines(t, p, decades).X.Log, false)
	p.XMin, p.XScale = nil, "linear"
	equal(t, "as asked", drawLines(t, p, decades).X.Log, false)
}

func TestDivergedRunsAreNamedInTheFigure(t *testing.T) {
	table := paired()
	table.Points[1].Diverged = 3
	f := draw(t, Plot{Y: []string{"estimate"}}, table)
	equal(t, "legend", legendOf(f.Chart.(*chart.Lines)), []string{"p_c = 1", "p_c = 0.5 (runs diverged)"})
	equal(t, "caption", strings.HasSuffix(f.Caption, "the runs that diverged, 3 in all."), true)
}

func TestSeedsAreCategories(t *testing.T) {
	seeds := table([2]float64{1, 100}, [2]float64{1, 1}, [2]float64{1, 2})
	seeds.Keys[1] = &setting.Key{Name: "network.seed", Type: setting.Int}
	l := drawLines(t, Plot{X: "network.seed", Y: []string{"exact"}}, seeds)
	equal(t, "axis", l.X, chart.Axis{Label: "network.seed", Integer: true, Categories: []string{"$1$", "$2$", "$100$"}})
	equal(t, "x", l.Curves[0].X, []float64{2, 0, 1})
}

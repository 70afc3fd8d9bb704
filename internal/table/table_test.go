package table

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

func TestMeasurements(t *testing.T) {
	for _, c := range []struct {
		mean, half float64
		digits     int
		want       string
	}{
		{0.123456, 0.00234, 0, `0.1235 \pm 0.0023`},
		{-0.123456, 0.00996, 0, `-0.123 \pm 0.010`},
		{12345.6, 234, 0, `12350 \pm 230`},
		{-0.0001, 0.5, 0, `0.00 \pm 0.50`},
		{1.234e-5, 2.1e-7, 0, `(1.234 \pm 0.021) \times 10^{-5}`},
		{9.9996e-5, 2.1e-6, 0, `(1.000 \pm 0.021) \times 10^{-4}`},
		{2.5e139, 1e139, 0, `(2.5 \pm 1.0) \times 10^{139}`},
		{0.5, 1e-11, 0, `0.50000000 \pm 0.00000001`},
		{0.123456, 0.00001, 2, `0.12 \pm 0.01`},
		{0.123456, 0, 0, `0.1235`},
		{0.99999, 0, 0, `1.000`},
		{123456, 0, 0, `123456`},
		{3, 0, 3, `3.00`},
		{0, 0, 0, `0`},
	} {
		if got := measurement(c.mean, c.half, c.digits, true); got != c.want {
			t.Errorf("%v ± %v to %d digits is %s, want %s", c.mean, c.half, c.digits, got, c.want)
		}
	}
}

// sweep has two methods at two probabilities. The second method has no rounds.
func sweep(second string) *results.Table {
	t := &results.Table{Keys: []*setting.Key{{Name: "estimator.method", Type: setting.Choice}, {Name: "links.p", Symbol: "$p_c$"}}}
	mse, rounds := &experiments.Metric{Name: "mse", Symbol: `$\bar{L}_2$`}, &experiments.Metric{Name: "rounds"}
	for i, method := range []string{"spi", second} {
		for _, p := range []float64{1, 0.5} {
			point := results.Point{Values: []setting.Value{setting.Word(method), setting.Number(p)}, Deployments: 1, Series: []results.Series{
				{Metric: mse, Samples: []results.Sample{{Mean: 9}, {Mean: p + float64(i), StdErr: 0.1, Runs: 4}}},
				{Metric: rounds, Samples: []results.Sample{{Mean: 7, StdErr: math.NaN(), Runs: 1}}},
			}[:2-i]}
			t.Points = append(t.Points, point)
		}
	}
	return t
}

func TestBothFormats(t *testing.T) {
	r := sweep("my_own")
	r.Points[1].Deployments, r.Points[3].Diverged = 2, 1
	g := New(Table{Name: "a b", Caption: "50% of $x$", Metric: []string{"mse", "rounds"}, Columns: "links.p"}, r)
	// Student's t is 3.182 for 4 runs, and 12.71 for 2 deployments.
	for format, want := range map[string]string{"tex": `
\begin{table}
\centering
\caption{50\% of $x$}
\label{tab:a-b}
\begin{tabular}{lrrrr}
\toprule
 & \multicolumn{2}{c}{$p_c$ = $1$} & \multicolumn{2}{c}{$p_c$ = $0.5$} \\
\cmidrule(lr){2-3}\cmidrule(lr){4-5}
estimator.method & $\bar{L}_2$ & rounds & $\bar{L}_2$ & rounds \\
\midrule
spi & $1.00 \pm 0.32$ & $7$ & $0.5 \pm 1.3$ & $7$ \\
my\_own & $2.00 \pm 0.32$ & -- & $1.50 \pm 0.32$\dag{} & -- \\
\bottomrule
`, "md": `
| estimator.method | $\bar{L}_2$, $p_c$ = $1$ | rounds, $p_c$ = $1$ | $\bar{L}_2$, $p_c$ = $0.5$ | rounds, $p_c$ = $0.5$ |
|:--|--:|--:|--:|--:|
| spi | $1.00 \pm 0.32$ | $7$ | $0.5 \pm 1.3$ | $7$ |
| my\_own | $2.00 \pm 0.32$ | – | $1.50 \pm 0.32$† | – |

Table: 50% of $x$ † Some runs diverged`} {
		if got := string(g.Render(format)); !strings.Contains(got, want) || !IsMark(strings.Split(got, "\n")[0]) {
			t.Errorf("got\n%s\nwant%s", got, want)
		}
	}
}

func TestAKeyThatIsHeldGetsNoColumn(t *testing.T) {
	g := New(Table{Metric: []string{"mse"}, Heading: []string{"E"}, Interval: new(false), Where: results.Filter{"links.p": {setting.Number(1)}}}, sweep("b"))
	if got := string(g.Render("md")); !strings.Contains(got, "| estimator.method | E |\n|:--|--:|\n| spi | $1.00$ |\n| b | $2.00$ |\n") {
		t.Error(got)
	}
}

const awkward = `[a] & 50% #1 x_y ^ ~ {b} \\input{x} \$ <i> | *c* λ₂ é`

func TestTextStaysTextInMarkdown(t *testing.T) {
	got := markdownText(awkward + ` $ |x| < 1 $`)
	if want := `\[a\] \& 50% \#1 x\_y \^ \~ {b} \\input{x} \$ \<i\> \| \*c\* λ₂ é $\vert x\vert \lt 1$`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLaTeXCompiles(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil || testing.Short() {
		t.Skip("needs pdflatex")
	}
	caption := awkward + ` $50% \text{a} \mathbb{R} \lVert x \rVert λ_2 \left( x^\bar{y}$`
	for _, m := range experiments.AllMetrics() {
		caption += " " + m.Symbol
	}
	for _, k := range experiments.AllKeys() {
		caption += " " + k.Symbol + " " + k.Unit
	}
	g := New(Table{Name: "t", Caption: caption, Metric: []string{"mse"}, Columns: "links.p"}, sweep(awkward))
	if w := g.Warnings(); w != nil {
		t.Error(w)
	}
	page := "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n" + string(g.Render("tex")) + `\end{document}`
	cmd := exec.CommandContext(t.Context(), "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "page.tex")
	cmd.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(cmd.Dir, "page.tex"), []byte(page), 0o600); err != nil {
		t.Fatal(err)
	}
	if log, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s\n%s", err, page, log)
	}
	if New(Table{Metric: []string{"mse"}}, sweep("网")).Warnings() == nil {
		t.Error("a character is lost without a warning")
	}
}

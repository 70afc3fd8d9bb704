package chart

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/plot/cmpimg"
)

var update = flag.Bool("update", false, "rewrite the images in testdata")

// noisy returns curves of uniform noise around their own levels.
func noisy(curves, samples int, noise float64) *Lines {
	l, random := &Lines{X: Axis{Label: "Iteration", Integer: true}, Y: Axis{Label: "Estimate $z$"}}, rand.New(rand.NewPCG(1, 2))
	for series := range curves {
		c := Curve{Style: Style{Series: series}}
		for i := range samples {
			c.X, c.Y = append(c.X, float64(i)), append(c.Y, float64(series)+noise*random.Float64())
		}
		l.Curves, l.Legend = append(l.Curves, c), append(l.Legend, Entry{c.Style, fmt.Sprintf("$i$ = %d", series)})
	}
	return l
}

// scattered returns links between random nodes, which lie at random.
func scattered(nodes, links int) *Network {
	n, random := &Network{Nodes: nodes, ValueLabel: "Fiedler vector"}, rand.New(rand.NewPCG(1, 2))
	for range nodes {
		at := Point{100 * random.Float64(), 70 * random.Float64()}
		n.Positions, n.Values = append(n.Positions, at), append(n.Values, at.X/50-1)
	}
	for range links {
		n.Links = append(n.Links, Link{From: random.IntN(nodes), To: random.IntN(nodes), Weight: 1})
	}
	return n
}

// gallery has a chart of each kind.
func gallery() map[string]Chart {
	logs := &Lines{X: Axis{Label: `$\delta$`, Log: true}, Y: Axis{Label: "MSE", Log: true}}
	short := &Lines{X: logs.X, Y: logs.Y, Curves: []Curve{{X: []float64{0.2, 0.4, 0.8}, Y: []float64{30, 50, 60}}}} // less than a decade
	methods := Axis{Label: "Method", Categories: []string{"first", "second"}}
	points, boxes, cdf := &Lines{X: methods}, &Lines{X: methods, Y: logs.Y}, &Lines{X: logs.Y, Steps: true}
	for series, c := range noisy(2, 40, 1).Curves {
		entry, size := Entry{c.Style, fmt.Sprint("series ", series)}, float64(1+2*series)
		logs.Curves = append(logs.Curves, Curve{c.Style, []float64{0.2, 1, 3, 8}, []float64{size, size / 30, size / 700, 0}, []float64{0.3, 0.01, 5e-4, 0}})
		points.Curves = append(points.Curves, Curve{c.Style, []float64{0, 1}, []float64{size, 2}, []float64{0.3, 0.2}})
		boxes.Boxes = append(boxes.Boxes, Box{series, 0, c.Y}, Box{series, 1, append(c.Y[:9:9], 40)})
		steps := Curve{Style: c.Style}
		for i, v := range slices.Sorted(slices.Values(c.Y)) {
			steps.X, steps.Y = append(steps.X, v, v), append(steps.Y, float64(i)/40, float64(i+1)/40)
		}
		cdf.Curves = append(cdf.Curves, steps)
		for _, l := range []*Lines{logs, points, boxes, cdf} {
			l.Legend = append(l.Legend, entry)
		}
	}
	boxes.Curves = []Curve{{Style: Style{Series: Shared, Role: Reference}, X: []float64{0, 1}, Y: []float64{3, 5}}}
	boxes.Legend = append(boxes.Legend, Entry{boxes.Curves[0].Style, "exact"})
	envelope, positions := noisy(2, 5000, 0.6), scattered(12, 20)
	envelope.Curves[0].Y[3000] = 2
	envelope.Marks = []Mark{{true, 0, 1000, "warm-up"}, {false, 0.8, 0.8, `$\lambda^*$`}}
	positions.Names = ring(12).Names
	return map[string]Chart{
		"traces": sampleLines(), "logs": logs, "short-logs": short, "points": points, "boxes": boxes, "cdf": cdf, "envelope": envelope,
		"heatmap": sampleHeatMap(), "positions": positions, "layout": ring(12), "dense": scattered(mostVectorNodes+1, 300),
		"panels": &Panels{
			Page:   Page{Title: "Three panels", Width: 7.16, Zoom: 8.0 / 9},
			Charts: []Chart{sampleLines(), sampleLines(), sampleHeatMap()}, Columns: 2, ShareX: true, ShareY: true,
		},
	}
}

func TestChartsMatchTheirStoredImages(t *testing.T) {
	// Rounding on another CPU may shade an edge otherwise, and so change the palette.
	// A line or a letter that moves by a pixel changes it several times as much.
	const tolerance = 0.1
	for name, c := range gallery() {
		got, err := Render(c, "png", 100)
		if err != nil {
			t.Fatal(err)
		}
		path := filepath.Join("testdata", name+".png")
		if *update {
			if err := os.WriteFile(path, got, 0o644); err != nil {
				t.Fatal(err)
			}
		}
		want, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if same, err := cmpimg.EqualApprox("png", got, want, tolerance); err != nil || !same {
			t.Errorf("%s differs (%v); if it should, run `go test ./internal/chart -update` and look at it", path, err)
		}
	}
}

func BenchmarkRender(b *testing.B) {
	run := func(name string, c Chart) {
		for _, format := range []string{"svg", "png"} {
			b.Run(name+"/"+format, func(b *testing.B) {
				for b.Loop() {
					if _, err := Render(c, format, 0); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
	run("paper", sampleLines())
	for power := 2; power <= 5; power++ {
		run(fmt.Sprintf("samples=1e%d", power), noisy(10, int(math.Pow10(power)), 3))
	}
	for _, links := range []int{590, 5900, 59_000, 590_000} {
		run(fmt.Sprint("links=", links), scattered(links*14/59, links))
	}
}

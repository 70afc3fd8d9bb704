package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

func sampled(style Style, f func(x float64) float64) Curve {
	c := Curve{Style: style}
	for x := 0.0; x <= 2000; x += 5 {
		c.X, c.Y, c.Spread = append(c.X, x), append(c.Y, f(x)), append(c.Spread, f(x)/20)
	}
	return c
}

func sampleLines() *Lines {
	l := &Lines{X: Axis{Label: "iteration", Integer: true}, Y: Axis{Label: `$\lambda_2(\bar{L})$`}, Transient: true}
	for i, level := range []float64{0.6, 0.3} {
		l.Curves = append(l.Curves,
			sampled(Style{Series: i}, func(x float64) float64 { return level + 9*math.Exp(-x/20) + 0.01*math.Sin(x*x) }),
			Curve{Style: Style{Series: i, Role: Reference}, Y: []float64{level}})
		l.Legend = append(l.Legend, Entry{Style{Series: i}, "$p_c$ = " + strconv.Itoa(i)})
	}
	return l
}

func ring(nodes int) *Network {
	n := &Network{Nodes: nodes, ValueLabel: "Fiedler vector", CutLabel: "cut"}
	for i := range nodes {
		n.Links = append(n.Links, Link{From: i, To: (i + 1) % nodes, Weight: float64(1 + i%3), Cut: i == 0})
		n.Names = append(n.Names, "n"+strconv.Itoa(i))
		n.Values = append(n.Values, math.Cos(2*math.Pi*float64(i)/float64(nodes)))
	}
	return n
}

func sampleHeatMap() *HeatMap {
	return &HeatMap{
		X: Axis{Categories: []string{"a", "b"}}, Y: Axis{Categories: []string{"c", "d"}}, Z: Axis{Log: true},
		Values: [][]float64{{0.25, 0}, {math.NaN(), 1e-5}},
	}
}

type fataler interface {
	Fatalf(format string, args ...any)
}

var notFinite = regexp.MustCompile(` d="[^"]*(NaN|Inf)`)

// svgTexts returns the text in the chart's SVG, which must be well formed and
// hold only drawing elements.
func svgTexts(t fataler, c Chart) []string {
	file, err := Render(c, "svg", 0)
	if err != nil {
		t.Fatalf("%v", err)
	}
	if notFinite.Match(file) {
		t.Fatalf("a coordinate is not finite")
	}
	var texts []string
	for decoder := xml.NewDecoder(bytes.NewReader(file)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatalf("%v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains(strings.Fields("svg title desc defs path rect g use image"), token.Name.Local) {
				t.Fatalf("element %s", token.Name.Local)
			}
		case xml.CharData:
			if text := strings.TrimSpace(string(token)); text != "" {
				texts = append(texts, text)
			}
		}
	}
}

func TestRenderIsRepeatableAndConcurrent(t *testing.T) {
	signatures := map[string]string{"png": "\x89PNG", "svg": "<?xml", "pdf": "%PDF", "pgf": "%% gonum"}
	for _, c := range []Chart{sampleLines(), sampleHeatMap(), ring(12), ring(mostVectorNodes + 1)} {
		for _, format := range Formats() {
			if n, ok := c.(*Network); ok && n.Nodes > mostVectorNodes && format == "pgf" {
				if _, err := Render(c, format, 0); err == nil || !strings.Contains(err.Error(), "as a PDF") {
					t.Errorf("an image in a PGF file gives %v", err)
				}
				continue
			}
			var files [2][]byte
			var errs [2]error
			var group sync.WaitGroup
			for i := range files {
				group.Go(func() { files[i], errs[i] = Render(c, format, 100) })
			}
			group.Wait()
			if err := errors.Join(errs[:]...); err != nil {
				t.Fatal(err)
			}
			if !bytes.HasPrefix(files[0], []byte(signatures[format])) || !bytes.Equal(files[0], files[1]) {
				t.Errorf("%T as %s: wrong signature, or bytes that vary", c, format)
			}
		}
	}
}

func TestTextStaysTextInSVG(t *testing.T) {
	const name = `</title><script>a&b $x$ 𝔼`
	l := sampleLines()
	l.Title, l.X.Label, l.Legend[0].Label = Escape(name+"1"), Escape(name+"2"), Escape(name+"3")
	n := ring(5)
	n.Names[2] = name + "4"
	texts := append(svgTexts(t, l), svgTexts(t, n)...)
	for _, want := range []string{name + "1", name + "2", name + "3", name + "4", "λ₂(L̄)"} {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not in %q", want, texts)
		}
	}
	if _, err := Render(l, "pdf", 0); err != nil {
		t.Error(err)
	}
}

func TestRenderRefusesBadInput(t *testing.T) {
	for want, c := range map[string]Chart{
		"2 x, 1 y":    &Lines{Curves: []Curve{{X: []float64{1, 2}, Y: []float64{1}}}},
		"inches":      &Lines{Page: Page{Width: 800}},
		"0 panels":    &Panels{},
		"0 rows":      &HeatMap{},
		"from 0 to 2": &Network{Nodes: 2, Links: []Link{{From: 0, To: 2, Weight: 1}}},
		"1 names":     &Network{Nodes: 2, Names: []string{"a"}},
		"is at (NaN":  &Network{Nodes: 1, Positions: []Point{{X: math.NaN()}}},
	} {
		if _, err := Render(c, "svg", 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := Render(sampleLines(), "gif", 0); err == nil || !strings.Contains(err.Error(), "use png, svg, pdf or pgf") {
		t.Errorf("got %v", err)
	}
	if _, err := Render(&Lines{Page: Page{Width: 20, Height: 20}}, "png", MaxDPI); err == nil || !strings.Contains(err.Error(), "use 50 to 612") {
		t.Errorf("got %v", err)
	}
}

var awkward = rapid.OneOf(rapid.Float64Range(-2, 2), rapid.Float64(),
	rapid.SampledFrom([]float64{0, 1, 1 + 1e-15, 5e-324, 1e-310, math.MaxFloat64, -math.MaxFloat64, math.NaN(), math.Inf(1)}))

func awkwardAxis(t *rapid.T) Axis {
	return Axis{
		Label: strings.Repeat("word ", rapid.IntRange(0, 30).Draw(t, "words")),
		Log:   rapid.Bool().Draw(t, "log"), Integer: rapid.Bool().Draw(t, "integer"),
		Min: rapid.Ptr(awkward, true).Draw(t, "min"), Max: rapid.Ptr(awkward, true).Draw(t, "max"),
	}
}

func awkwardPage(t *rapid.T) Page {
	return Page{Title: strings.Repeat("title ", rapid.IntRange(0, 30).Draw(t, "words")),
		Width: rapid.Float64Range(MinWidth, 8).Draw(t, "width"), Height: rapid.Float64Range(MinHeight, 6).Draw(t, "height")}
}

func TestAnyLinesDraw(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := &Lines{Page: awkwardPage(t), X: awkwardAxis(t), Y: awkwardAxis(t), Transient: rapid.Bool().Draw(t, "transient")}
		for series := range rapid.IntRange(0, 12).Draw(t, "curves") {
			n := rapid.SampledFrom([]int{0, 1, 2, 30}).Draw(t, "points")
			values := rapid.SliceOfN(awkward, n, n)
			style := Style{Series: series - 1, Role: Role(rapid.IntRange(0, 2).Draw(t, "role"))}
			l.Curves = append(l.Curves, Curve{style, values.Draw(t, "x"), values.Draw(t, "y"), values.Draw(t, "spread")})
			l.Legend = append(l.Legend, Entry{style, l.X.Label})
		}
		l.Marks = []Mark{{rapid.Bool().Draw(t, "vertical"), awkward.Draw(t, "from"), awkward.Draw(t, "to"), l.Y.Label}}
		svgTexts(t, l)
		boxes := &Lines{X: Axis{Categories: []string{"a"}}, Y: l.Y, Boxes: []Box{{Values: rapid.SliceOf(awkward).Draw(t, "box")}}}
		panels := &Panels{Page: l.Page, Charts: []Chart{l, boxes, l}, Columns: rapid.IntRange(1, 3).Draw(t, "columns"), ShareX: true, ShareY: true}
		if _, err := Render(panels, "png", MinDPI); err != nil {
			t.Fatal(err)
		}
	})
}

func TestAnyHeatMapOrNetworkDraws(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := sampleHeatMap()
		h.Page, h.Z, h.Values = awkwardPage(t), awkwardAxis(t), rapid.SliceOfN(rapid.SliceOfN(awkward, 2, 2), 2, 2).Draw(t, "values")
		svgTexts(t, h)
		n := ring(rapid.IntRange(0, 4).Draw(t, "nodes"))
		n.Page, n.Values = h.Page, rapid.SliceOfN(awkward, n.Nodes, n.Nodes).Draw(t, "values")
		for range n.Nodes {
			n.Positions = append(n.Positions, Point{awkward.Filter(finite).Draw(t, "x"), awkward.Filter(finite).Draw(t, "y")})
		}
		svgTexts(t, n)
	})
}

func TestHeatMapShowsItsValues(t *testing.T) {
	texts := svgTexts(t, sampleHeatMap())
	for _, want := range []string{"0.25", "0", "10⁻⁵", "a", "d"} {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not in %q", want, texts)
		}
	}
}

func TestNetworkHasEqualAspect(t *testing.T) {
	n := &Network{Nodes: 2, Positions: []Point{{0, 0}, {100, 10}}}
	g, frames := laidOut(n)
	x, y := g.panels[0].Transforms(&frames[0])
	across, up := x(10)-x(0), y(10)-y(0)
	if math.Abs(float64(across/up)-1) > 1e-3 || x(100) > frames[0].Max.X {
		t.Errorf("10 m is %g across and %g up, and the last node is at %g", across, up, x(100))
	}
}

func TestSignOfAValueShowsInGreyscale(t *testing.T) {
	colour := signed()
	lightness := func(v float64) uint8 { return color.GrayModel.Convert(colour(v)).(color.Gray).Y }
	for v := 1e-9; v <= 1; v += 0.02 {
		if lightness(-v) > 100 || lightness(v) < 160 {
			t.Errorf("±%g have the greys %d and %d", v, lightness(v), lightness(-v))
		}
	}
}

func TestLargeNetworkGivesASmallFile(t *testing.T) {
	const side = 200
	n := &Network{Nodes: side * side}
	for i := range n.Nodes {
		n.Positions = append(n.Positions, Point{float64(i % side), float64(i / side)})
		n.Links = append(n.Links, Link{From: i, To: i * 7919 % n.Nodes, Weight: 1})
	}
	if file, err := Render(n, "svg", 0); err != nil || len(file) > 1<<20 {
		t.Errorf("%d bytes, error %v", len(file), err)
	}
}

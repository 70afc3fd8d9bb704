package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Style says what a curve is. The chart chooses how that looks.
type Style struct {
	Series int // from 0; curves of one series share a colour. [Shared] is black
	Role   Role
	Kind   int // from 0; tells apart the companions, or the references, of a series
	// Variant, from 0, tells apart the main curves of a series. If a chart has
	// any above 0, it chooses the dashes in place of Series.
	Variant int
}

// The most series that get colours of unlike hue, and the most variants.
const (
	Colours  = 8
	Variants = 6
)

// Shared is the series of a curve that belongs to all series, or to none.
const Shared = -1

// Role is the part that a curve plays in its series.
type Role int

// The roles of a curve.
const (
	Main      Role = iota // bold, with the dashes of its series
	Companion             // thin and darker, with open markers
	Reference             // thin, darker and evenly dashed
)

// seriesColours are from Okabe and Ito's palette for colour-blind readers. Its
// yellow is too pale for a line, and a wine red and a grey stand in.
var seriesColours = [Colours]color.NRGBA{
	{0x00, 0x72, 0xb2, 0xff},
	{0xd5, 0x5e, 0x00, 0xff},
	{0x00, 0x9e, 0x73, 0xff},
	{0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff},
	{0x56, 0xb4, 0xe9, 0xff},
	{0x88, 0x22, 0x55, 0xff},
	{0x66, 0x66, 0x66, 0xff},
}

var (
	seriesDashes = [][]vg.Length{
		nil,
		{5, 2},
		{7, 1.3, 1.3, 1.3},
		{1.3, 1.2},
		{7, 1.2, 1.2, 1.2, 1.2, 1.2},
		{12, 1.6},
		{4, 1.2, 4, 1.2, 1.2, 1.2},
		{1.3, 3},
	}
	referenceDashes = [][]vg.Length{{4, 2.6}, {1, 1.8}, {9, 3}, {6, 2, 1, 2}}

	// markerShapes are polygons of about equal weight; nil is a circle.
	markerShapes = [][]vg.Point{
		nil,
		{{X: -0.9, Y: -0.9}, {X: 0.9, Y: -0.9}, {X: 0.9, Y: 0.9}, {X: -0.9, Y: 0.9}},
		{{X: -1.2, Y: -0.8}, {X: 1.2, Y: -0.8}, {Y: 1.3}},
		{{Y: -1.3}, {X: 1.15}, {Y: 1.3}, {X: -1.15}},
		{{X: -0.8, Y: -1.2}, {X: 1.3}, {X: -0.8, Y: 1.2}},
		{{X: 0.8, Y: 1.2}, {X: -1.3}, {X: 0.8, Y: -1.2}},
		{{Y: 1.5}, {X: -0.4, Y: 0.4}, {X: -1.5}, {X: -0.4, Y: -0.4}, {Y: -1.5}, {X: 0.4, Y: -0.4}, {X: 1.5}, {X: 0.4, Y: 0.4}},
		{{X: -1.1, Y: 1.1}, {X: -0.25}, {X: -1.1, Y: -1.1}, {X: 1.1, Y: -1.1}, {X: 0.25}, {X: 1.1, Y: 1.1}},
	}
	downArrow = []vg.Point{{Y: -1.3}, {X: 1.2, Y: 0.8}, {X: -1.2, Y: 0.8}}
)

// fewPoints is the most points that a curve has when each gets a marker.
const fewPoints = 25

const markerRadius vg.Length = 2.1

// theme gives styles their looks. In greyscale, smooth curves differ by their
// dashes. Noise would break those up, so rough curves are solid, and differ by markers.
type theme struct {
	series  int
	colours []color.NRGBA
	dashes  [][]vg.Length
	rough   [Reference + 1]bool // by role
	varied  bool                // dashes and markers are those of a variant, not of a series
	kinds   bool                // there are several kinds of companion, which take the markers

	few         bool // each point has a marker
	categorical bool
	boxes       bool
	joined      bool // lines join the points
}

func newTheme(charts []*Lines, traces []trace) theme {
	t := theme{colours: seriesColours[:], dashes: seriesDashes}
	for _, l := range charts {
		t.series = max(t.series, l.series())
	}
	for _, tr := range traces {
		t.varied, t.kinds = t.varied || tr.Variant > 0, t.kinds || tr.Role == Companion && tr.Kind > 0
		t.rough[tr.Role] = t.rough[tr.Role] || tr.rough
		if tr.Role == Reference && tr.Series != Shared { // even dashes in colour then mean a reference
			t.dashes = append([][]vg.Length{nil}, seriesDashes[2:]...)
		}
	}
	t.rough[Main] = t.rough[Main] || t.rough[Reference]
	if t.series > Colours {
		g := sequential()
		t.colours = make([]color.NRGBA, t.series)
		for i := range t.colours {
			t.colours[i] = g.at(1 - 0.68*float64(i)/float64(t.series-1))
		}
	}
	return t
}

// of adapts the theme to one of its charts.
func (t theme) of(l *Lines) theme {
	t.categorical, t.boxes = l.X.Categories != nil, l.Boxes != nil
	t.few = l.few() || t.categorical
	t.joined = !t.categorical && slices.ContainsFunc(l.Curves, func(c Curve) bool { return c.Role == Main && len(c.X) != 1 })
	return t
}

func (t theme) colour(s Style) color.NRGBA {
	switch {
	case s.Series == Shared:
		return black
	case s.Role != Main: // darker, to show on top of a curve that has converged to it
		return mix(t.colours[s.Series%len(t.colours)], black, 0.45)
	}
	return t.colours[s.Series%len(t.colours)]
}

// envelopeAlpha is fainter for many series, whose envelopes pile up.
func (t theme) envelopeAlpha() uint8 { return uint8(0x50 * 3 / clamp(t.series, 3, 10)) }

// boxColour gets lighter from series to series, for greyscale.
func (t theme) boxColour(series int) color.NRGBA {
	return mix(t.colour(Style{Series: series}), white, 0.3+0.6*float64(series)/float64(max(t.series-1, 1)))
}

func (t theme) boxPen(series int) draw.LineStyle {
	return draw.LineStyle{Color: t.colour(Style{Series: series, Role: Companion}), Width: 0.7}
}

// pattern numbers the dashes and the marker of a style.
func (t theme) pattern(s Style) int {
	switch {
	case s.Role == Companion && t.kinds:
		return s.Kind
	case t.varied && (!t.few || s.Series == Shared):
		return s.Variant
	}
	return max(s.Series, 0)
}

func (t theme) pen(s Style) draw.LineStyle {
	pen := draw.LineStyle{Color: t.colour(s), Width: [...]vg.Length{Main: 1.2, Companion: 0.55, Reference: 0.7}[s.Role]}
	switch {
	case t.rough[s.Role] && s.Role == Main:
		pen.Width = 1
	case t.rough[s.Role] || s.Role == Companion:
	case s.Role == Reference:
		pen.Dashes = referenceDashes[s.Kind%len(referenceDashes)]
	case t.varied:
		pen.Dashes = t.dashes[s.Variant%len(t.dashes)]
	default:
		pen.Dashes = t.dashes[t.pattern(s)%len(t.dashes)]
	}
	return pen
}

func (t theme) marked(s Style) bool {
	return s.Role == Companion || s.Role == Main && (t.few || t.rough[Main] && (t.series > 1 || t.varied))
}

func (t theme) glyph(s Style, halo bool) draw.GlyphStyle {
	shape := glyph{corners: markerShapes[t.pattern(s)%len(markerShapes)], open: s.Role != Main, halo: halo}
	return draw.GlyphStyle{Color: t.colour(s), Radius: markerRadius, Shape: shape}
}

// glyph is a [draw.GlyphDrawer]. The library has only three filled shapes, and a
// line shows through its open ones.
type glyph struct {
	corners []vg.Point // nil for a circle
	open    bool
	halo    bool // a white rim sets it off from a noisy line
}

func (g glyph) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	fill := func(colour color.Color, radius vg.Length) {
		if g.corners == nil {
			c.SetColor(colour)
			draw.CircleGlyph{}.DrawGlyph(c, draw.GlyphStyle{Radius: radius}, at)
			return
		}
		corners := make([]vg.Point, len(g.corners))
		for i, corner := range g.corners {
			corners[i] = at.Add(corner.Scale(radius))
		}
		c.FillPolygon(colour, corners)
	}
	if g.halo && !g.open {
		fill(white, style.Radius+0.6)
	}
	if fill(style.Color, style.Radius); g.open {
		fill(white, style.Radius*2/3)
	}
}

// keys returns the legend of l, in which each sample looks like something that is drawn.
func (t theme) keys(l *Lines, traces []trace) []key {
	// like returns the styles of the first few series that match.
	like := func(match func(trace) bool) []Style {
		var styles []Style
		for _, tr := range traces {
			if match(tr) && len(styles) < 3 && !slices.Contains(styles, tr.Style) {
				styles = append(styles, tr.Style)
			}
		}
		return styles
	}
	var keys []key
	for _, e := range l.Legend {
		styles := like(func(tr trace) bool { return tr.Style == Style{tr.Series, e.Role, e.Kind, e.Variant} })
		if e.Series != Shared || len(styles) == 0 || t.varied && e.Role == Main {
			styles = []Style{e.Style}
		}
		keys = append(keys, key{e, sideBySide(styles, func(c draw.Canvas, s Style) {
			if t.boxes && s.Role == Main {
				swatch(c, t.boxColour(s.Series), t.boxPen(s.Series))
				return
			}
			if t.joined || s.Role == Reference {
				c.StrokeLine2(t.pen(s), c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
			}
			if t.marked(s) && (!t.varied || t.few != (s.Series == Shared)) {
				c.DrawGlyphNoClip(t.glyph(s, false), c.Center())
			}
		})})
	}
	if styles := like(func(tr trace) bool { return tr.enveloped }); len(styles) > 0 {
		keys = append(keys, key{Entry{Style{Series: Shared, Kind: -1}, "Min–max"}, sideBySide(styles, func(c draw.Canvas, s Style) {
			swatch(c, tint(t.colour(s), t.envelopeAlpha()), draw.LineStyle{})
		})})
	}
	return keys
}

func sideBySide(styles []Style, sample func(draw.Canvas, Style)) func(draw.Canvas) {
	return func(c draw.Canvas) {
		for i, s := range styles {
			sample(draw.Tiles{Rows: 1, Cols: len(styles), PadX: 2}.At(c, i, 0), s)
		}
	}
}

func swatch(c draw.Canvas, fill color.NRGBA, edge draw.LineStyle) {
	box(c, draw.Crop(c, 0, 0, 2.5, -2.5).Rectangle, fill, edge)
}

func box(c draw.Canvas, r vg.Rectangle, fill color.NRGBA, edge draw.LineStyle) {
	c.SetColor(fill)
	c.Fill(r.Path())
	c.SetLineStyle(edge)
	c.Stroke(r.Path())
}

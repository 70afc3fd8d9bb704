package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"

	"github.com/fiedler/fiedler/internal/chart/surface"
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
	}
	downArrow = []vg.Point{{Y: -1.3}, {X: 1.2, Y: 0.8}, {X: -1.2, Y: 0.8}}
)

// theme gives the styles of one chart their looks.
type theme struct {
	colours []color.NRGBA
	dashes  [][]vg.Length
	markers bool // main curves mark their points
	joined  bool // and join them
	varied  bool // the dashes are those of a variant, not of a series
}

func newTheme(l *Lines) theme {
	t := theme{colours: seriesColours[:], dashes: seriesDashes, markers: true, joined: l.X.Categories == nil}
	series, longest := 0, 0
	for _, c := range l.Curves {
		series, t.varied = max(series, c.Series+1), t.varied || c.Variant > 0
		if c.Role == Reference && c.Series != Shared { // even dashes in colour then mean a reference
			t.dashes = append([][]vg.Length{nil}, seriesDashes[2:]...)
		}
		if c.Role == Main {
			longest = max(longest, len(c.X))
		}
	}
	t.markers = longest <= fewPoints || !t.joined
	t.joined = t.joined && longest != 1
	if series > Colours {
		g := sequential()
		t.colours = make([]color.NRGBA, series)
		for i := range t.colours {
			t.colours[i] = g.at(1 - 0.68*float64(i)/float64(series-1))
		}
	}
	return t
}

// fewPoints is the most points that a curve has when each gets a marker.
const fewPoints = 25

func (t theme) colour(s Style) color.NRGBA {
	switch {
	case s.Series == Shared:
		return black
	case s.Role != Main: // darker, to show on top of a curve that has converged to it
		return mix(t.colours[s.Series%len(t.colours)], black, 0.45)
	}
	return t.colours[s.Series%len(t.colours)]
}

func (t theme) pen(s Style) surface.Pen {
	switch s.Role {
	case Reference:
		return surface.Pen{Colour: t.colour(s), Width: 0.7, Dashes: referenceDashes[s.Kind%len(referenceDashes)]}
	case Companion:
		return surface.Pen{Colour: t.colour(s), Width: 0.55}
	}
	pattern := max(s.Series, 0)
	if t.varied {
		pattern = s.Variant
	}
	return surface.Pen{Colour: t.colour(s), Width: 1.2, Dashes: t.dashes[pattern%len(t.dashes)]}
}

func markerPath(shape []vg.Point, at vg.Point, radius vg.Length) vg.Path {
	if shape == nil {
		return circle(at, radius)
	}
	corners := make([]vg.Point, len(shape))
	for i, c := range shape {
		corners[i] = at.Add(c.Scale(radius))
	}
	return polygon(corners...)
}

const markerRadius vg.Length = 2.1

// mark draws the markers of a style: filled for a main curve, else open.
func (t theme) mark(p painter, s Style, points ...vg.Point) {
	shape := max(s.Series, 0)
	if s.Role != Main {
		shape = s.Kind
	}
	var outer, inner vg.Path
	for _, at := range points {
		outer = append(outer, markerPath(markerShapes[shape%len(markerShapes)], at, markerRadius)...)
		inner = append(inner, markerPath(markerShapes[shape%len(markerShapes)], at, markerRadius-0.7)...)
	}
	if len(points) > 0 {
		p.Fill(outer, t.colour(s))
	}
	if len(points) > 0 && s.Role != Main {
		p.Fill(inner, white)
	}
}

// sample draws a style as the legend shows it.
func (t theme) sample(p painter, s Style, from, to vg.Point) {
	if t.joined || s.Role == Reference {
		p.Stroke(polyline(from, to), t.pen(s))
	}
	if s.Role == Companion || s.Role == Main && t.markers && (!t.varied || s.Series != Shared) {
		t.mark(p, s, from.Add(to).Scale(0.5))
	}
}

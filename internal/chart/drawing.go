package chart

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Beyond these sizes, nodes and links are an image even in an SVG or a PDF.
const (
	mostVectorNodes = 1500
	mostVectorLinks = 6000
)

const (
	mostNamedNodes           = 120
	nameSize       vg.Length = 7
	badgeRadius    vg.Length = 5.6 // of a node that holds its name
	weightClasses            = 6
)

var noValue = grey(0xb4)

// drawing is a network on the page.
type drawing struct {
	*Network
	draw.Canvas
	sheet   *sheet
	points  []vg.Point
	colours []color.NRGBA
}

func (n *Network) named() bool { return len(n.Names) > 0 && n.Nodes <= mostNamedNodes }

// cutPen gets thinner as the cut gets larger.
func cutPen(links int) draw.LineStyle {
	return draw.LineStyle{Color: black, Width: vg.Length(clamp(5/math.Sqrt(float64(links)), 0.4, 1.2)), Dashes: []vg.Length{2.6, 1.3}}
}

// radius returns the size of a node that leaves room for the links.
func (d drawing) radius() vg.Length {
	size := d.Size()
	return vg.Length(clamp(0.17*math.Sqrt(float64(size.X*size.Y)/float64(d.Nodes+60)), 0.35, 4))
}

// order lists the nodes as they are drawn: the most extreme values on top.
func (d drawing) order() []int {
	order := make([]int, d.Nodes)
	for i := range order {
		order[i] = i
	}
	if len(d.Values) > 0 {
		slices.SortFunc(order, func(a, b int) int {
			return cmp.Or(cmp.Compare(math.Abs(d.Values[a]), math.Abs(d.Values[b])), a-b)
		})
	}
	return order
}

func (d drawing) draw() {
	if d.Nodes > mostVectorNodes || len(d.Links) > mostVectorLinks {
		d.sheet.Flatten(d.Rectangle, func(c vg.Canvas) {
			d.Canvas.Canvas = c
			d.drawLinks()
			d.drawNodes(d.radius(), nil)
		})
		d.Canvas.Canvas = d.sheet
		d.drawCut()
		return
	}
	d.drawLinks()
	d.drawCut()
	style := d.sheet.wrapped(nameSize, 14*nameSize, 1, draw.XCenter, draw.YCenter)
	if d.named() && d.roomForBadges(style) {
		d.drawNodes(badgeRadius, &style)
	} else if d.drawNodes(d.radius(), nil); d.named() {
		d.drawNames(style)
	}
}

// drawNodes writes each node's name inside it, unless style is nil.
func (d drawing) drawNodes(radius vg.Length, style *draw.TextStyle) {
	for _, i := range d.order() {
		if radius > 0.6 {
			d.DrawGlyphNoClip(draw.GlyphStyle{Color: mix(d.colours[i], black, 0.65), Radius: radius, Shape: draw.CircleGlyph{}}, d.points[i])
		}
		d.DrawGlyphNoClip(draw.GlyphStyle{Color: d.colours[i], Radius: radius - min(0.5, radius/5), Shape: draw.CircleGlyph{}}, d.points[i])
		if style != nil {
			style.Color = inkOn(d.colours[i])
			d.FillText(*style, d.points[i], Escape(d.Names[i]))
		}
	}
}

func (d drawing) addLink(path *vg.Path, l Link) {
	path.Move(d.points[l.From])
	path.Line(d.points[l.To])
}

// drawLinks shows a heavier link wider and darker, and all fainter in a crowd.
// It takes an even sample if all would be one solid grey.
func (d drawing) drawLinks() {
	const mostInk = 5 // points of link to a square point of the picture
	var ink vg.Length
	heaviest := math.SmallestNonzeroFloat64
	for _, l := range d.Links {
		heaviest, ink = max(heaviest, l.Weight), ink+distance(d.points[l.From], d.points[l.To])
	}
	var paths [weightClasses]vg.Path
	for i, l := range d.Links {
		_, draw := math.Modf(float64(i) * math.Phi) // unlike a stride, this follows no pattern in the links
		if !l.Cut && vg.Length(draw)*ink <= mostInk*d.Size().X*d.Size().Y {
			d.addLink(&paths[clamp(int(math.Ceil(math.Sqrt(l.Weight/heaviest)*weightClasses))-1, 0, weightClasses-1)], l)
		}
	}
	boldness := clamp(14/math.Sqrt(float64(len(d.Links))), 0.4, 1)
	thinness := clamp(float64(d.Size().X*d.Size().Y/ink), 0.3, 1)
	for class, path := range paths {
		share := float64(class+1) / weightClasses
		d.SetLineStyle(draw.LineStyle{Color: mix(white, black, 0.2+0.3*share*boldness), Width: vg.Length(thinness * (0.2 + 0.55*share*boldness))})
		d.Stroke(path)
	}
}

// drawCut marks the cut links, or an even sample if they would be a blot.
// It circles a cut that is too small to find.
func (d drawing) drawCut() {
	var cut []Link
	for _, l := range d.Links {
		if l.Cut {
			cut = append(cut, l)
		}
	}
	var path vg.Path
	for i := 0; i < len(cut); i += 1 + len(cut)/mostVectorLinks {
		d.addLink(&path, cut[i])
	}
	if path == nil {
		return
	}
	d.SetLineStyle(cutPen(len(cut)))
	d.Stroke(path)
	const tiny vg.Length = 6
	middle := path[0].Pos.Add(path[1].Pos).Scale(0.5)
	if !slices.ContainsFunc(path, func(c vg.PathComp) bool { return distance(c.Pos, middle) > tiny }) {
		d.Stroke(vg.Path{{Pos: middle.Add(vg.Point{X: tiny + 3})}, {Type: vg.ArcComp, Pos: middle, Radius: tiny + 3, Angle: 2 * math.Pi}})
	}
}

// roomForBadges reports whether every name can be read inside its node.
func (d drawing) roomForBadges(style draw.TextStyle) bool {
	for i, name := range d.Names {
		if style.Width(Escape(name)) > 1.6*badgeRadius {
			return false
		}
		for _, other := range d.points[:i] {
			if distance(d.points[i], other) < 1.7*badgeRadius {
				return false
			}
		}
	}
	return true
}

// drawNames writes each name beside its node, unless it would cover another
// name or node.
func (d drawing) drawNames(style draw.TextStyle) {
	radius := d.radius()
	taken := make([]vg.Rectangle, len(d.points))
	for i, at := range d.points {
		taken[i] = inset(vg.Rectangle{Min: at, Max: at}, -0.8*radius)
	}
	for _, i := range slices.Backward(d.order()) {
		half := vg.Point{X: style.Width(Escape(d.Names[i]))/2 + 0.6, Y: nameSize * 0.46}
		for _, side := range d.sides(i) {
			at := d.points[i].Add(vg.Point{X: side.X * (half.X + radius), Y: side.Y * (half.Y + radius)})
			r := vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)}
			if d.Contains(r.Min) && d.Contains(r.Max) && !slices.ContainsFunc(taken, func(t vg.Rectangle) bool { return overlap(r, t) }) {
				d.SetColor(tint(white, 0xb0))
				d.Fill(r.Path())
				d.FillText(style, at, Escape(d.Names[i]))
				taken = append(taken, r)
				break
			}
		}
	}
	if left := 2*d.Nodes - len(taken); left > 0 {
		d.sheet.warn("%d of the %d nodes have no room for their names", left, d.Nodes)
	}
}

// sides returns the places around a node, those with fewest links first.
func (d drawing) sides(node int) []vg.Point {
	sides := []vg.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {X: 0.85, Y: 0.85}, {X: -0.85, Y: 0.85}, {X: 0.85, Y: -0.85}, {X: -0.85, Y: -0.85}}
	crossings := map[vg.Point]int{}
	for _, l := range d.Links {
		if l.From != node && l.To != node {
			continue
		}
		along := d.points[l.From+l.To-node].Sub(d.points[node])
		for _, side := range sides {
			if along.Dot(side) > 0.75*distance(along, vg.Point{})*distance(side, vg.Point{}) {
				crossings[side]++
			}
		}
	}
	slices.SortStableFunc(sides, func(a, b vg.Point) int { return crossings[a] - crossings[b] })
	return sides
}

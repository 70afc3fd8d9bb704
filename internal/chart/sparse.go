package chart

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
	"github.com/fiedler/fiedler/internal/chart/surface"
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
	area    vg.Rectangle
	points  []vg.Point
	colours []color.NRGBA
}

func (n *Network) named() bool { return len(n.Names) > 0 && n.Nodes <= mostNamedNodes }

// cutPen gets thinner as the cut gets larger.
func cutPen(links int) surface.Pen {
	return surface.Pen{Colour: black, Width: vg.Length(clamp(5/math.Sqrt(float64(links)), 0.4, 1.2)), Dashes: []vg.Length{2.6, 1.3}}
}

// radius returns the size of a node that leaves room for the links.
func (d drawing) radius() vg.Length {
	size := d.area.Size()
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

func (d drawing) heaviest() float64 {
	heaviest := math.SmallestNonzeroFloat64
	for _, l := range d.Links {
		heaviest = max(heaviest, l.Weight)
	}
	return heaviest
}

func (d drawing) drawSparse(p painter) {
	d.drawLinks(p)
	d.drawCut(p)
	var names []*mathtext.Line
	if d.named() {
		for _, name := range d.Names {
			names = append(names, oneLine(Escape(name), nameSize, 10*nameSize))
		}
	}
	radius, badges := d.radius(), d.roomForBadges(names)
	if badges {
		radius = badgeRadius
	}
	for _, i := range d.order() {
		p.Fill(circle(d.points[i], radius), mix(d.colours[i], black, 0.65))
		p.Fill(circle(d.points[i], radius-min(0.5, radius/5)), d.colours[i])
		if badges {
			p.text(names[i], nameSize, d.points[i], 0.5, inkOn(d.colours[i]))
		}
	}
	if !badges {
		d.drawNames(p, names, radius)
	}
}

// drawLinks shows a heavier link wider and darker, and all fainter in a crowd.
func (d drawing) drawLinks(p painter) {
	var paths [weightClasses]vg.Path
	heaviest := d.heaviest()
	for _, l := range d.Links {
		if !l.Cut {
			class := clamp(int(math.Ceil(math.Sqrt(l.Weight/heaviest)*weightClasses))-1, 0, weightClasses-1)
			paths[class] = append(paths[class], polyline(d.points[l.From], d.points[l.To])...)
		}
	}
	boldness := clamp(14/math.Sqrt(float64(len(d.Links))), 0.4, 1)
	for class, path := range paths {
		if share := float64(class+1) / weightClasses; path != nil {
			p.Stroke(path, surface.Pen{
				Colour: mix(white, black, 0.2+0.3*share*boldness),
				Width:  vg.Length(0.2 + 0.55*share*boldness),
			})
		}
	}
}

// drawCut marks the cut links, or an even sample if they would be a blot.
// It circles a cut that is too small to find.
func (d drawing) drawCut(p painter) {
	var cut []Link
	for _, l := range d.Links {
		if l.Cut {
			cut = append(cut, l)
		}
	}
	var path vg.Path
	for i := 0; i < len(cut); i += 1 + len(cut)/mostVectorLinks {
		path = append(path, polyline(d.points[cut[i].From], d.points[cut[i].To])...)
	}
	if path == nil {
		return
	}
	p.Stroke(path, cutPen(len(cut)))
	const tiny vg.Length = 6
	middle := path[0].Pos.Add(path[1].Pos).Scale(0.5)
	if !slices.ContainsFunc(path, func(c vg.PathComp) bool { return distance(c.Pos, middle) > tiny }) {
		p.Stroke(circle(middle, tiny+3), cutPen(len(cut)))
	}
}

// roomForBadges reports whether every name can be read inside its node.
func (d drawing) roomForBadges(names []*mathtext.Line) bool {
	for i, name := range names {
		if textWidth(name, nameSize) > 1.6*badgeRadius {
			return false
		}
		for _, other := range d.points[:i] {
			if distance(d.points[i], other) < 1.7*badgeRadius {
				return false
			}
		}
	}
	return len(names) > 0
}

// drawNames writes each name beside its node, unless it would cover another
// name or node.
func (d drawing) drawNames(p painter, names []*mathtext.Line, radius vg.Length) {
	if len(names) == 0 {
		return
	}
	taken := make([]vg.Rectangle, len(d.points))
	for i, at := range d.points {
		taken[i] = inset(vg.Rectangle{Min: at, Max: at}, -0.8*radius)
	}
	for _, i := range slices.Backward(d.order()) {
		half := vg.Point{X: textWidth(names[i], nameSize)/2 + 0.6, Y: nameSize * 0.46}
		for _, side := range d.sides(i) {
			at := d.points[i].Add(vg.Point{X: side.X * (half.X + radius), Y: side.Y * (half.Y + radius)})
			r := vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)}
			if contains(d.area, r.Min) && contains(d.area, r.Max) && !slices.ContainsFunc(taken, func(t vg.Rectangle) bool { return overlap(r, t) }) {
				p.Fill(r.Path(), color.NRGBA{0xff, 0xff, 0xff, 0xb0})
				p.text(names[i], nameSize, at, 0.5, black)
				taken = append(taken, r)
				break
			}
		}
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

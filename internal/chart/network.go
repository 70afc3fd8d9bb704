package chart

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fiedler/fiedler/internal/chart/layout"
)

// Network is a picture of a graph. It keeps its layout from one format to the
// next, so do not change it after the first [Render].
type Network struct {
	Page
	Nodes      int
	Links      []Link
	Names      []string  // plain text, not markup; drawn for small networks; may be nil
	Positions  []Point   // in metres; nil for an automatic layout
	Values     []float64 // colour the nodes, diverging from 0; NaN is grey; may be nil
	ValueLabel string    // of the colour bar
	CutLabel   string    // legend entry of the cut links; may be empty

	once   sync.Once
	places []Point
	x, y   interval // of places
}

// Point is a position.
type Point struct{ X, Y float64 }

// Link joins two nodes, numbered from 0.
type Link struct {
	From, To int
	Weight   float64 // above 0
	Cut      bool    // marked, and thinned out last
}

func (n *Network) check() error {
	for _, length := range []int{len(n.Names), len(n.Positions), len(n.Values)} {
		if length != 0 && length != n.Nodes {
			return fmt.Errorf("a network of %d nodes has %d names, %d positions and %d values", n.Nodes, len(n.Names), len(n.Positions), len(n.Values))
		}
	}
	for _, l := range n.Links {
		if !within(l.From, 0, n.Nodes-1) || !within(l.To, 0, n.Nodes-1) || !finite(l.Weight) || l.Weight < 0 {
			return fmt.Errorf("a network of %d nodes has a link from %d to %d of weight %g", n.Nodes, l.From, l.To, l.Weight)
		}
	}
	for i, p := range n.Positions {
		if !finite(p.X) || !finite(p.Y) {
			return fmt.Errorf("node %d is at (%g, %g)", i, p.X, p.Y)
		}
	}
	return nil
}

func (n *Network) summary() string {
	return fmt.Sprintf("A network of %d nodes and %d links", n.Nodes, len(n.Links))
}

// place settles the positions, given or not, and their extent.
func (n *Network) place() {
	n.places = n.Positions
	if len(n.Positions) == 0 {
		pairs := make([][2]int32, len(n.Links))
		for i, l := range n.Links {
			pairs[i] = [2]int32{int32(l.From), int32(l.To)}
		}
		for _, p := range layout.Place(n.Nodes, pairs, 1.25) {
			n.places = append(n.places, Point(p))
		}
	}
	n.x, n.y = emptyInterval(), emptyInterval()
	for _, p := range n.places {
		n.x.include(clamp(p.X, -huge, huge))
		n.y.include(clamp(p.Y, -huge, huge))
	}
	n.x, n.y = Axis{}.fit(n.x, 0).interval, Axis{}.fit(n.y, 0).interval
}

// height follows the shape of the network.
func (n *Network) height(width float64) float64 {
	n.once.Do(n.place)
	return (width-1.3)*clamp(n.y.span()/n.x.span(), 0.45, 1.15) + 0.7
}

func (n *Network) grid(s *sheet, _ vg.Length) grid {
	n.once.Do(n.place)
	p := &panel{bar: n.colourBar(), bare: len(n.Positions) == 0}
	if !p.bare {
		p.x.Label, p.y.Label = "$x$ (m)", "$y$ (m)"
	}
	border := vg.Length(4) // between the outer nodes and the frame
	if n.named() {
		border = 12
	}
	p.stretch = func(size vg.Point) { // so that a metre has one length
		perPoint := max(n.x.span()/float64(max(size.X-2*border, 1)), n.y.span()/float64(max(size.Y-2*border, 1)))
		p.x.interval, p.y.interval = n.x.resized(perPoint*float64(size.X)), n.y.resized(perPoint*float64(size.Y))
	}
	p.data = func(c draw.Canvas, plt *plot.Plot) {
		d := drawing{Network: n, sheet: s, Canvas: c, points: make([]vg.Point, n.Nodes), colours: make([]color.NRGBA, n.Nodes)}
		x, y := plt.Transforms(&c)
		for i, at := range n.places {
			d.points[i], d.colours[i] = vg.Point{X: x(at.X), Y: y(at.Y)}, noValue
			if p.bar != nil && finite(n.Values[i]) {
				d.colours[i] = p.bar.colour(p.bar.share(n.Values[i]))
			}
		}
		d.draw()
	}
	if n.CutLabel != "" && slices.ContainsFunc(n.Links, func(l Link) bool { return l.Cut }) {
		p.legend = legend{place: Above, keys: []key{{Entry{Style{Series: Shared, Kind: -2}, n.CutLabel}, func(c draw.Canvas) {
			c.StrokeLine2(cutPen(1), c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
		}}}}
	}
	return alone(p)
}

// resized returns the interval with the same middle and the given span.
func (r interval) resized(span float64) interval {
	middle := (r.low + r.high) / 2
	return interval{middle - span/2, middle + span/2}
}

// colourBar is symmetric about 0. A Fiedler vector is often tiny on all but a
// few nodes, so the colours then change faster near 0 to keep its sign visible.
func (n *Network) colourBar() *colourBar {
	var sizes []float64
	for _, v := range n.Values {
		if finite(v) {
			sizes = append(sizes, min(math.Abs(v), huge))
		}
	}
	if len(sizes) == 0 {
		return nil
	}
	slices.Sort(sizes)
	largest, power := sizes[len(sizes)-1], 1.0
	if typical := sizes[len(sizes)/2] / largest; typical < 0.3 {
		power = max(math.Log(0.3)/math.Log(typical), 0.15)
	}
	colour := signed()
	return &colourBar{scale: Axis{Label: n.ValueLabel}.fit(interval{-largest, largest}, 0), colour: func(share float64) color.NRGBA {
		t := clamp(2*share-1, -1, 1)
		return colour(math.Copysign(math.Pow(math.Abs(t), power), t))
	}}
}

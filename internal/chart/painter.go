package chart

import (
	"cmp"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
	"github.com/fiedler/fiedler/internal/chart/surface"
)

// Sizes in points. Reduced to one column of 3.5 inches, the smallest text of a
// default figure is still 6.5 points.
const (
	titleSize vg.Length = 10.5
	labelSize vg.Length = 10
	tickSize  vg.Length = 9
	margin    vg.Length = 4

	pixel = vg.Inch / surface.DPI
)

// The height of a digit and of a line of text, in em.
const (
	digitHeight = 0.68
	lineHeight  = 1.25
)

// painter adds alignment and shapes to a surface.
type painter struct{ surface.Surface }

// text centres l vertically on at. anchor is the share of its width that lies
// to the left.
func (p painter) text(l *mathtext.Line, size vg.Length, at vg.Point, anchor vg.Length, c color.NRGBA) {
	origin := vg.Point{X: at.X - anchor*textWidth(l, size), Y: at.Y - digitHeight/2*size}
	p.Text(surface.Text{Line: l, Origin: origin, Size: size, Colour: c})
}

// textUpwards is text, turned left by a right angle.
func (p painter) textUpwards(l *mathtext.Line, size vg.Length, at vg.Point, anchor vg.Length) {
	origin := vg.Point{X: at.X + digitHeight/2*size, Y: at.Y - anchor*textWidth(l, size)}
	p.Text(surface.Text{Line: l, Origin: origin, Size: size, Upwards: true, Colour: black})
}

// title draws a heading at the top of area, and returns the rest.
func (p painter) title(lines []*mathtext.Line, area vg.Rectangle) vg.Rectangle {
	for _, l := range lines {
		p.text(l, titleSize, vg.Point{X: centre(area).X, Y: area.Max.Y - titleSize*lineHeight/2}, 0.5, black)
		area.Max.Y -= titleSize * lineHeight
	}
	return area
}

func wrap(markup string, size, width vg.Length, maxLines int) []*mathtext.Line {
	return mathtext.Wrap(markup, float64(width/size), maxLines)
}

// oneLine sets markup, cut short if it is wider than width.
func oneLine(markup string, size, width vg.Length) *mathtext.Line {
	if lines := wrap(markup, size, width, 1); len(lines) > 0 {
		return lines[0]
	}
	return &mathtext.Line{}
}

func textWidth(l *mathtext.Line, size vg.Length) vg.Length { return vg.Length(l.Width) * size }

func polyline(points ...vg.Point) vg.Path {
	path := make(vg.Path, 0, len(points)+1)
	path.Move(points[0])
	for _, p := range points[1:] {
		path.Line(p)
	}
	return path
}

func polygon(points ...vg.Point) vg.Path {
	path := polyline(points...)
	path.Close()
	return path
}

// outline is the border of r. It starts in the middle of a side, since the PNG
// stroker leaves a notch where a path ends in a corner.
func outline(r vg.Rectangle) vg.Path {
	return polygon(vg.Point{X: centre(r).X, Y: r.Min.Y}, vg.Point{X: r.Max.X, Y: r.Min.Y}, r.Max, vg.Point{X: r.Min.X, Y: r.Max.Y}, r.Min)
}

func circle(at vg.Point, radius vg.Length) vg.Path {
	const kappa = 0.5523 // makes a cubic curve follow a quarter circle
	var path vg.Path
	from := vg.Point{X: radius}
	path.Move(at.Add(from))
	for range 4 {
		to := vg.Point{X: -from.Y, Y: from.X}
		path.CubeTo(at.Add(from).Add(to.Scale(kappa)), at.Add(to).Add(from.Scale(kappa)), at.Add(to))
		from = to
	}
	path.Close()
	return path
}

func box(x0, y0, x1, y1 vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: vg.Point{X: x0, Y: y0}, Max: vg.Point{X: x1, Y: y1}}
}

func inset(r vg.Rectangle, by vg.Length) vg.Rectangle {
	return box(r.Min.X+by, r.Min.Y+by, r.Max.X-by, r.Max.Y-by)
}

func centre(r vg.Rectangle) vg.Point { return r.Min.Add(r.Max).Scale(0.5) }

func contains(r vg.Rectangle, p vg.Point) bool {
	return within(p.X, r.Min.X, r.Max.X) && within(p.Y, r.Min.Y, r.Max.Y)
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

func distance(a, b vg.Point) vg.Length {
	d := a.Sub(b)
	return vg.Length(math.Sqrt(float64(d.Dot(d))))
}

// snap moves l to the edge of a pixel, which keeps straight lines sharp.
func snap(l vg.Length) vg.Length { return vg.Length(surface.Pixels(l)) * pixel }

func clamp[T cmp.Ordered](x, low, high T) T { return min(max(x, low), high) }

func within[T cmp.Ordered](x, low, high T) bool { return low <= x && x <= high }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

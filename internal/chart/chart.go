// Package chart draws curves, boxes, heat maps and networks with gonum/plot,
// alone or as panels, as PNG, SVG, PDF and PGF.
//
// Every text in a chart is markup: what stands between dollar signs is maths,
// as in `$\lambda_2(\bar{L})$`, and the rest is plain. Pass text that comes
// from a user's data through [Escape].
package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
	"github.com/fiedler/fiedler/internal/chart/surface"
)

// The sizes of a page, in inches, and its resolutions.
const (
	DefaultWidth = 4.8
	MinWidth     = 2
	MinHeight    = 1.5
	MaxSize      = 20

	DefaultDPI = 300
	MinDPI     = 50
	MaxDPI     = 1200
	mostPixels = 150e6 // 600 MB
)

// Chart is a [*Lines], a [*HeatMap], a [*Network] or [*Panels].
type Chart interface {
	page() Page
	check() error
	// height returns the default height for a width, both in inches.
	height(width float64) float64
	// summary says in markup what the chart shows.
	summary() string
	grid(s *sheet, width vg.Length) grid
}

// Page holds what all charts share.
type Page struct {
	Title         string  // drawn above the chart; may be empty
	Description   string  // not drawn, but kept in an SVG or a PDF
	Width, Height float64 // in inches; 0 for the default
	Zoom          float64 // the factor on the size of text and lines; 0 for 1
}

func (p Page) page() Page { return p }

// Formats returns the file formats of [Render], which are also their extensions.
func Formats() []string { return []string{"png", "svg", "pdf", "pgf"} }

// Render returns the file that shows c. dpi is the resolution of a PNG, and of an
// image in the other formats, or 0 for [DefaultDPI]. Equal charts give equal bytes.
// It is safe for concurrent use.
func Render(c Chart, format string, dpi int) ([]byte, error) {
	dpi = cmp.Or(dpi, DefaultDPI)
	s, err := drawPage(c, func(page surface.Page) (*surface.Canvas, error) {
		page.DPI = float64(dpi)
		most := min(MaxDPI, int(math.Sqrt(mostPixels/float64(page.Size.X/vg.Inch*page.Size.Y/vg.Inch))))
		if !within(dpi, MinDPI, most) {
			return nil, fmt.Errorf("%d dpi is out of range for a figure of this size; use %d to %d", dpi, MinDPI, most)
		}
		return surface.New(format, page)
	})
	if err != nil {
		return nil, err
	}
	return s.Encode()
}

// Warnings says which text of c is cut short or left out, and what to do about it.
// Each continues a sentence that begins "In the figure, ".
func Warnings(c Chart) []string {
	s, err := drawPage(c, func(surface.Page) (*surface.Canvas, error) { return surface.Discard(), nil })
	if err != nil { // which Render reports
		return nil
	}
	return s.warnings
}

// sheet is a page that is being drawn.
type sheet struct {
	*surface.Canvas
	warnings []string
}

const enlarge = "make the figure larger"

func (s *sheet) warn(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(s.warnings, text) {
		s.warnings = append(s.warnings, text)
	}
}

func drawPage(c Chart, open func(surface.Page) (*surface.Canvas, error)) (*sheet, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	const margin = 3
	s, page := &sheet{}, c.page()
	width, zoom := cmp.Or(page.Width, DefaultWidth), cmp.Or(page.Zoom, 1)
	room := vg.Length(width/zoom)*vg.Inch - 2*margin
	title := s.wrapped(titleSize, room, 2, draw.XCenter, draw.YTop)
	height := cmp.Or(page.Height, clamp(zoom*(c.height(width/zoom)+float64(title.Height(page.Title)/vg.Inch)), MinHeight, MaxSize))
	if !within(width, MinWidth, MaxSize) || !within(height, MinHeight, MaxSize) {
		return nil, fmt.Errorf("a figure of %g × %g inches is not between %d × %g and %d × %[5]d", width, height, MinWidth, MinHeight, MaxSize)
	}
	size := vg.Point{X: vg.Length(width), Y: vg.Length(height)}.Scale(vg.Inch)
	var err error
	s.Canvas, err = open(surface.Page{
		Size: size, Title: PlainText(cmp.Or(page.Title, c.summary())), Description: PlainText(cmp.Or(page.Description, c.summary())),
	})
	if err != nil {
		return nil, err
	}
	s.Scale(zoom, zoom)
	area := draw.Canvas{Canvas: s, Rectangle: inset(vg.Rectangle{Max: size.Scale(vg.Length(1 / zoom))}, margin)}
	area.FillText(title, vg.Point{X: area.Center().X, Y: area.Max.Y}, page.Title)
	c.grid(s, room).draw(s, draw.Crop(area, 0, 0, 0, -title.Height(page.Title)))
	return s, nil
}

// Escape returns the markup that is drawn as text, letter for letter.
func Escape(text string) string { return mathtext.Escape(text) }

// PlainText returns markup as Unicode text for a terminal, such as λ₂(L̄).
func PlainText(markup string) string { return mathtext.Plain(markup) }

func inset(r vg.Rectangle, by vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: r.Min.Add(vg.Point{X: by, Y: by}), Max: r.Max.Sub(vg.Point{X: by, Y: by})}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

func distance(a, b vg.Point) vg.Length {
	return vg.Length(math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)))
}

func clamp[T cmp.Ordered](x, low, high T) T { return min(max(x, low), high) }

func within[T cmp.Ordered](x, low, high T) bool { return low <= x && x <= high }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// Package chart draws line charts, heat maps and networks as PNG, SVG and PDF.
//
// Every text in a chart is markup: what stands between dollar signs is maths,
// as in `$\lambda_2(\bar{L})$`, and the rest is plain. Pass text that comes
// from a user's data through [Escape].
package chart

import (
	"cmp"
	"fmt"

	"gonum.org/v1/plot/vg"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
	"github.com/fiedler/fiedler/internal/chart/surface"
)

// The sizes of a page, in inches.
const (
	DefaultWidth = 4.8
	MinWidth     = 2
	MinHeight    = 1.5
	MaxSize      = 20
)

// Chart is a [*Lines], a [*HeatMap] or a [*Network].
type Chart interface {
	page() Page
	check() error
	// height returns the default height for a width, both in inches.
	height(width float64) float64
	// summary says in markup what the chart shows.
	summary() string
	draw(p painter, area vg.Rectangle)
}

// Page holds what all charts share.
type Page struct {
	Title         string  // drawn above the chart; may be empty
	Description   string  // not drawn, but kept in an SVG or a PDF
	Width, Height float64 // in inches; 0 for the default
}

func (p Page) page() Page { return p }

// Formats returns the file formats of [Render], which are also their extensions.
func Formats() []string { return []string{"png", "svg", "pdf"} }

// Render returns the file that shows c. Equal charts give equal bytes.
// It is safe for concurrent use.
func Render(c Chart, format string) ([]byte, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	page := c.page()
	width := cmp.Or(page.Width, DefaultWidth)
	title := wrap(page.Title, titleSize, vg.Length(width)*vg.Inch-2*margin, 2)
	titleHeight := float64(vg.Length(len(title)) * titleSize * lineHeight / vg.Inch)
	height := cmp.Or(page.Height, clamp(c.height(width)+titleHeight, MinHeight, MaxSize))
	if !within(width, MinWidth, MaxSize) || !within(height, MinHeight, MaxSize) {
		return nil, fmt.Errorf("a figure of %g × %g inches is not between %d × %g and %d × %[5]d", width, height, MinWidth, MinHeight, MaxSize)
	}
	size := vg.Point{X: snap(vg.Length(width) * vg.Inch), Y: snap(vg.Length(height) * vg.Inch)}
	s, err := surface.New(format, surface.Page{
		Width: size.X, Height: size.Y,
		Title:       PlainText(cmp.Or(page.Title, c.summary())),
		Description: PlainText(cmp.Or(page.Description, c.summary())),
	})
	if err != nil {
		return nil, err
	}
	p := painter{s}
	c.draw(p, p.title(title, inset(vg.Rectangle{Max: size}, margin)))
	return s.Encode()
}

// Escape returns the markup that is drawn as text, letter for letter.
func Escape(text string) string { return mathtext.Escape(text) }

// PlainText returns markup as Unicode text for a terminal, such as λ₂(L̄).
func PlainText(markup string) string { return mathtext.Plain(markup) }

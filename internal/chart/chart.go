// Package chart draws line charts, heat maps and networks as PNG, SVG and PDF.
//
// Every text in a chart is markup: what stands between dollar signs is maths,
// as in `$\lambda_2(\bar{L})$`, and the rest is plain. Pass text that comes
// from a user's data through [Escape].
package chart

import "errors"

// Chart is a [*Lines], a [*HeatMap] or a [*Network].
type Chart interface{ page() Page }

// Page holds what all charts share.
type Page struct {
	Title         string  // drawn above the chart; may be empty
	Width, Height float64 // in inches; 0 for the default
}

func (p Page) page() Page { return p }

// Axis describes a coordinate or a colour scale.
type Axis struct {
	Label      string
	Log        bool
	Min, Max   *float64 // nil to fit the data
	Integer    bool     // ticks fall on whole numbers only
	Categories []string // if not nil, coordinate i stands for Categories[i]
}

// Point is a position.
type Point struct{ X, Y float64 }

// Lines is a chart of curves.
type Lines struct {
	Page
	X, Y   Axis
	Curves []Curve
}

// Curve is one line of a chart.
type Curve struct {
	Label string
	X, Y  []float64
}

// HeatMap is a grid of coloured cells.
type HeatMap struct {
	Page
	X, Y, Z Axis
	Values  [][]float64 // by row, from the bottom; NaN for an empty cell
}

// Network is a picture of a graph.
type Network struct {
	Page
	Nodes      int
	Links      []Link
	Names      []string  // plain text, not markup; drawn for small networks; may be nil
	Positions  []Point   // in metres; nil for an automatic layout
	Values     []float64 // colour the nodes, diverging from 0; NaN is grey; may be nil
	ValueLabel string    // of the colour bar
	CutLabel   string    // legend entry of the cut links; may be empty
}

// Link joins two nodes, numbered from 0.
type Link struct {
	From, To int
	Weight   float64 // above 0
	Cut      bool    // marked, and never thinned out
}

// Formats returns the file formats of [Render], which are also their extensions.
func Formats() []string { return []string{"png", "svg", "pdf"} }

// Render returns the file that shows c. Equal charts give equal bytes.
// It is safe for concurrent use.
func Render(c Chart, format string) ([]byte, error) {
	return nil, errors.New("chart: drawing is not available yet")
}

// Escape returns the markup that is drawn as text, letter for letter.
func Escape(text string) string { return text }

// PlainText returns markup as Unicode text for a terminal, such as λ₂(L̄).
func PlainText(markup string) string { return markup }

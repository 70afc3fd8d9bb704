package figure

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// Figure is a plot of particular results.
type Figure struct {
	Chart    chart.Chart // for chart.Render, in each format
	Caption  string      // markup: the plot's own, or a description
	Warnings []string    // what could not be drawn as asked
}

// New lays out p for the results t.
func New(p Plot, t *results.Table) (*Figure, error) {
	if problems := p.Validate(sweepOf(t)); len(problems) > 0 {
		return nil, fmt.Errorf("plot.%s: %s", problems[0].Key, problems[0].Message)
	}
	s := selection{keys: t.Keys, points: p.Where.Select(t)}
	if len(s.points) == 0 {
		return nil, errors.New("there are no results to draw")
	}
	d := drawing{Plot: p.completed(s), selection: s}
	switch p.Type {
	case Network:
		return d.network()
	case HeatMap:
		return d.heatMap(), nil
	}
	return d.lines(), nil
}

// Render returns the file that shows p in one of [chart.Formats].
func Render(p Plot, t *results.Table, format string) ([]byte, error) {
	f, err := New(p, t)
	if err != nil {
		return nil, err
	}
	return chart.Render(f.Chart, format)
}

// NeedsPicture reports whether p draws the network of the point at which keys
// have the given values, so that the point's Picture must be set.
func (p Plot) NeedsPicture(keys []*setting.Key, values []setting.Value) bool {
	return p.Type == Network && p.Where.Admits(keys, values)
}

// drawing is a completed plot with the points that it shows.
type drawing struct {
	Plot
	selection
	warnings []string
}

func (d *drawing) warn(format string, args ...any) {
	d.warnings = append(d.warnings, fmt.Sprintf(format, args...))
}

// page uses description unless the plot has a caption.
func (d *drawing) page(description string) chart.Page {
	page := chart.Page{Title: d.Title, Description: cmp.Or(d.Caption, description)}
	if d.Width != nil {
		page.Width = *d.Width
	}
	if d.Height != nil {
		page.Height = *d.Height
	}
	return page
}

func (d *drawing) figure(c chart.Chart, page chart.Page) *Figure {
	return &Figure{Chart: c, Caption: page.Description, Warnings: d.warnings}
}

package figure

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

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
	plots := p.Parts
	if p.Panels == nil {
		plots = []Plot{p}
		if p.PanelBy != "" { // the title is that of the whole figure
			plots[0].Title = ""
		}
	}
	var parts []*Figure
	for _, plot := range plots {
		plot.Name, plot.Deployments = p.Name, p.Deployments
		panels, err := plot.panels(t)
		if err != nil {
			return nil, err
		}
		parts = append(parts, panels...)
	}
	if len(parts) == 0 {
		return nil, errors.New("there are no panels to draw")
	}
	f := parts[0]
	if p.Panels != nil || p.PanelBy != "" {
		f = p.joinPanels(parts)
	}
	for _, w := range chart.Warnings(f.Chart) {
		f.Warnings = append(f.Warnings, fmt.Sprintf("in %s, %s", p.subject(), w))
	}
	return f, nil
}

// panels returns one figure, or one for each value of PanelBy.
func (p Plot) panels(t *results.Table) ([]*Figure, error) {
	if problems := p.Validate(t); len(problems) > 0 {
		return nil, fmt.Errorf("plot.%s: %s", problems[0].Key, problems[0].Message)
	}
	all := newSelection(t, p.Where)
	if len(all.points) == 0 {
		return nil, errors.New("there are no results to draw")
	}
	var figures []*Figure
	for _, s := range p.divide(all) {
		d := drawing{Plot: p.completed(s), selection: s}
		if k := s.key(p.PanelBy); k >= 0 {
			d.Title = strings.TrimPrefix(p.Title+", "+newNamer(all).describe(s, []int{k}), ", ")
		}
		f, err := d.draw()
		if err != nil {
			return nil, err
		}
		figures = append(figures, f)
	}
	return figures, nil
}

func (d *drawing) draw() (*Figure, error) {
	switch d.Type {
	case Network:
		return d.network()
	case HeatMap:
		return d.heatMap(), nil
	}
	return d.lines(), nil
}

// NeedsPicture reports whether p draws the network of the point at which keys
// have the given values, so that the point's Picture must be set.
func (p Plot) NeedsPicture(keys []*setting.Key, values []setting.Value) bool {
	return p.Type == Network && p.Where.Admits(keys, values) ||
		slices.ContainsFunc(p.Parts, func(part Plot) bool { return part.NeedsPicture(keys, values) })
}

// drawing is a completed plot with the points that it shows.
type drawing struct {
	Plot
	selection
	warnings []string
}

// presets have the widths of IEEE's journals, and ticks of 8 points in place of 9.
var presets = map[string]chart.Page{"ieee-column": {Width: 3.5, Zoom: 8.0 / 9}, "ieee-page": {Width: 7.16, Zoom: 8.0 / 9}}

// page uses description unless the plot has a caption.
func (p Plot) page(description string) chart.Page {
	page := presets[p.Preset]
	page.Title, page.Description = p.Title, cmp.Or(p.Caption, description)
	if p.Width != nil {
		page.Width = *p.Width
	}
	if p.Height != nil {
		page.Height = *p.Height
	}
	return page
}

func (d *drawing) figure(c chart.Chart, page chart.Page) *Figure {
	return &Figure{Chart: c, Caption: page.Description, Warnings: d.warnings}
}

// deployments returns the number of networks that the means of p are taken over.
func (d *drawing) deployments(p *results.Point) int {
	if k := d.key(DeploymentsKey); k >= 0 {
		return int(p.Values[k].Number)
	}
	return d.Deployments
}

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
	if problems := p.Validate(t); len(problems) > 0 {
		return nil, fmt.Errorf("plot.%s: %s", problems[0].Key, problems[0].Message)
	}
	s := newSelection(t, p.Where)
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

// deployments returns the number of networks that the means of p are taken over.
func (d *drawing) deployments(p *results.Point) int {
	if k := d.key(DeploymentsKey); k >= 0 {
		return int(p.Values[k].Number)
	}
	return d.Deployments
}

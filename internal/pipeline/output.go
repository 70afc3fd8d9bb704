package pipeline

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/fiedler/fiedler/internal/atomicfile"
	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/figure"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/internal/sweep"
)

// output is one config on its way to its files. Each stage is tasks of the
// pool that fill slots made beforehand, and the last to finish starts the next.
type output struct {
	pipeline *Pipeline
	config   *config.Config
	plots    []figure.Plot // none if no format is wanted

	pending atomic.Int64 // tasks of the current stage
	table   *results.Table
	figures []*figure.Figure
	images  []atomicfile.File

	manifest *results.Manifest // set, under the pipeline's lock, once the files are written
}

// newOutput adds the points of c to the pipeline's sweep.
func newOutput(p *Pipeline, c *config.Config) *output {
	o := &output{pipeline: p, config: c, table: &results.Table{Keys: c.Swept, Points: make([]results.Point, len(c.Points))}}
	if len(p.Formats) > 0 {
		o.plots = c.Plots
	}
	o.pending.Store(int64(len(c.Points)))
	for i, settings := range c.Points {
		values := pointValues(c, i)
		name := c.Name
		if len(values) > 0 {
			name += " at " + pointName(c.Swept, values)
		}
		p.sweep.Add(sweep.Request{
			Settings: settings,
			Name:     name,
			Picture:  slices.ContainsFunc(o.plots, func(plot figure.Plot) bool { return plot.NeedsPicture(c.Swept, values) }),
			Done: func(point results.Point) {
				point.Values = values
				o.table.Points[i] = point
				if o.pending.Add(-1) == 0 {
					p.pool.AddFirst(o.draw)
				}
			},
		})
	}
	return o
}

func pointValues(c *config.Config, point int) []setting.Value {
	values := make([]setting.Value, len(c.Swept))
	for i, k := range c.Swept {
		values[i] = c.Points[point].Values.Get(k)
	}
	return values
}

// pointName returns text such as "links.p = 0.5, seed = 2".
func pointName(keys []*setting.Key, values []setting.Value) string {
	parts := make([]string, len(keys))
	for i, k := range keys {
		parts[i] = k.Name + " = " + k.Format(values[i])
	}
	return strings.Join(parts, ", ")
}

// draw lays out the figures, and queues one task for each of their files.
func (o *output) draw(context.Context) error {
	plots, formats := o.plots, o.pipeline.Formats
	o.figures = make([]*figure.Figure, len(plots))
	o.images = make([]atomicfile.File, len(plots)*len(formats))
	o.pending.Store(int64(len(o.images)) + 1)
	for i, plot := range plots {
		var err error
		if o.figures[i], err = figure.New(plot, o.table); err != nil {
			return fmt.Errorf("%s: cannot draw %s: %w", o.config.Name, plot.Name, err)
		}
		for j, format := range formats {
			o.pipeline.pool.AddFirst(func(context.Context) error {
				name := plot.Name + "." + format
				data, err := chart.Render(o.figures[i].Chart, format)
				if err != nil {
					return fmt.Errorf("%s: cannot draw %s: %w", o.config.Name, name, err)
				}
				o.images[i*len(formats)+j] = atomicfile.Bytes(name, data)
				return o.writeIfDrawn()
			})
		}
	}
	return o.writeIfDrawn()
}

func (o *output) writeIfDrawn() error {
	if o.pending.Add(-1) > 0 {
		return nil
	}
	m := o.newManifest()
	// The manifest comes last, since the gallery takes it as word of the others.
	files := slices.Concat(o.images, []atomicfile.File{
		{Name: m.Data, Write: o.table.WriteCSV},
		{Name: manifestName(m), Write: m.Write},
	})
	if err := atomicfile.Replace(o.pipeline.Out, files...); err != nil {
		return err
	}
	o.table, o.figures, o.images = nil, nil, nil
	o.pipeline.finished(o, m)
	return nil
}

package pipeline

import (
	"context"
	"fmt"
	"sync"

	"github.com/fiedler/fiedler/internal/atomicfile"
	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/figure"
	"github.com/fiedler/fiedler/internal/results"
)

// drawing is what became of a plot.
type drawing struct {
	name, caption string
	files         []atomicfile.File
	warnings      []string
	err           error // why it is not there in every format
}

// draw draws the plots side by side. It fails only if ctx is cancelled, since no
// failure to draw may cost the data.
func (p *Pipeline) draw(ctx context.Context, plots []figure.Plot, t *results.Table) ([]drawing, error) {
	drawings := make([]drawing, len(plots))
	var group sync.WaitGroup
	for i, plot := range plots {
		group.Go(func() {
			if p.drawers.Acquire(ctx, 1) == nil {
				defer p.drawers.Release(1)
				drawings[i] = p.drawPlot(plot, t)
			}
		})
	}
	group.Wait()
	return drawings, ctx.Err()
}

func (p *Pipeline) drawPlot(plot figure.Plot, t *results.Table) (d drawing) {
	defer func() {
		if cause := recover(); cause != nil {
			d.err = fmt.Errorf("%v", cause)
		}
	}()
	d.name = plot.Name
	f, err := figure.New(plot, t)
	if d.err = err; err != nil {
		return d
	}
	d.caption, d.warnings = f.Caption, f.Warnings
	for _, format := range p.Formats {
		data, err := chart.Render(f.Chart, format, p.DPI)
		if err != nil {
			d.err = fmt.Errorf("as %s: %w", format, err)
			continue
		}
		d.files = append(d.files, atomicfile.Bytes(plot.Name+"."+format, data))
	}
	return d
}

// describe adds the drawing to the manifest.
func (d drawing) describe(m *results.Manifest) {
	entry := results.Figure{Caption: d.caption}
	for _, f := range d.files {
		entry.Files = append(entry.Files, f.Name)
	}
	if len(entry.Files) > 0 {
		m.Figures = append(m.Figures, entry)
	}
	m.Warnings = append(m.Warnings, d.warnings...)
	if d.err != nil {
		m.Warnings = append(m.Warnings, fmt.Sprintf("cannot draw %s: %v; the data is written all the same", d.name, d.err))
	}
}

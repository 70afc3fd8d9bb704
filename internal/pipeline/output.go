package pipeline

import (
	"context"
	"slices"

	"github.com/fiedler/fiedler/internal/atomicfile"
	"github.com/fiedler/fiedler/internal/figure"
	"github.com/fiedler/fiedler/internal/pipeline/study"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/sweep"
	"github.com/fiedler/fiedler/internal/table"
)

// output is one config on its way to its files.
type output struct {
	*study.Study
	plots    []figure.Plot          // none if no format is wanted
	outcomes []<-chan results.Point // one for each point

	manifest *results.Manifest // set, under the pipeline's lock, once the files are written
	undrawn  int               // figures that failed
}

// newOutput adds the points of s to the pipeline's sweep.
func (p *Pipeline) newOutput(s *study.Study) *output {
	o := &output{Study: s}
	if len(p.Formats) > 0 {
		o.plots = s.Plots
	}
	for i, settings := range s.Points {
		name := s.Name
		if len(s.Swept) > 0 {
			name += " at " + s.Shape.Name(i)
		}
		picture := slices.ContainsFunc(o.plots, func(plot figure.Plot) bool { return plot.NeedsPicture(s.Swept, s.Shape.Points[i].Values) })
		o.outcomes = append(o.outcomes, p.sweep.Add(sweep.Request{Settings: settings, Name: name, Picture: picture}))
	}
	return o
}

// collect waits for the results. It returns nil if the sweep ends without them.
func (o *output) collect(ended <-chan struct{}) *results.Table {
	t := &results.Table{Keys: o.Swept, Points: make([]results.Point, len(o.outcomes))}
	for i, outcome := range o.outcomes {
		select {
		case t.Points[i] = <-outcome:
		case <-ended:
			if len(outcome) == 0 {
				return nil
			}
			t.Points[i] = <-outcome
		}
		t.Points[i].Values = o.Shape.Points[i].Values
	}
	return t
}

// publish checks, judges and draws the results, writes the files, and prints the outcome.
func (p *Pipeline) publish(ctx context.Context, o *output, t *results.Table) error {
	m := p.newManifest(o.Study, t)
	drawings, err := p.draw(ctx, o.plots, t)
	if err != nil {
		return err
	}
	// The data comes first, since it shows that the figures beside it are ours.
	files := []atomicfile.File{{Name: m.Data, Write: t.WriteCSV}}
	if o.RecordsRuns() {
		m.RunData = o.RunsFile()
		files = append(files, atomicfile.File{Name: m.RunData, Write: t.WriteRuns})
	}
	for _, d := range drawings {
		d.describe(m)
		files = append(files, d.files...)
		if d.err != nil {
			o.undrawn++
		}
	}
	for _, spec := range o.Tables {
		files = append(files, tabulate(spec, t, m)...)
	}
	// The manifest is the commit marker for the gallery, so it comes last.
	files = append(files, atomicfile.File{Name: o.ManifestFile(), Write: m.Write})
	if err := atomicfile.Replace(p.Out, files...); err != nil {
		return err
	}
	p.finished(o, m)
	return nil
}

// tabulate returns the files of a table, and adds it to the manifest.
func tabulate(spec table.Table, t *results.Table, m *results.Manifest) []atomicfile.File {
	grid := table.New(spec, t)
	entry := results.TextTable{Caption: grid.Caption, Rows: grid.Rows}
	var files []atomicfile.File
	for _, format := range table.Formats() {
		name := spec.Name + "." + format
		files, entry.Files = append(files, atomicfile.Bytes(name, grid.Render(format))), append(entry.Files, name)
	}
	m.Tables, m.Warnings = append(m.Tables, entry), append(m.Warnings, grid.Warnings()...)
	return files
}

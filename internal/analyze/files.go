package analyze

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"golang.org/x/sync/errgroup"

	"github.com/fiedler/fiedler/internal/atomicfile"
	"github.com/fiedler/fiedler/internal/chart"
)

// An output is a picture and the CSV of what it shows.
type output struct {
	name     string
	picture  chart.Chart
	writeCSV func(io.Writer) error
}

const (
	nodesOutput = "fiedler"
	stepsOutput = "steps"
)

// extension leaves alone what is too long to be one, as in out.opsahl-powergrid.
var extension = regexp.MustCompile(`(?i)(\.[a-z0-9]{1,7})?(\.gz)?$`)

// outName returns the name of an output. It differs from that of the input.
func (q Request) outName(output, format string) string {
	stem := extension.ReplaceAllString(filepath.Base(q.Path), "")
	if stem == "" || q.Path == "-" {
		stem = "network"
	}
	return stem + "-" + output + "." + format
}

// prepareOut makes sure, before the long work, that the files can be written.
func (q Request) prepareOut() error {
	input := q.inputInfo()
	names := []string{nodesOutput}
	if q.Step > 0 {
		names = append(names, stepsOutput)
	}
	for _, name := range names {
		for _, format := range append([]string{"csv"}, q.Formats...) {
			path := filepath.Join(q.Out, q.outName(name, format))
			if output, err := os.Stat(path); err == nil && os.SameFile(input, output) {
				return refuse("%s is the input and would be overwritten; give --out another folder", path)
			}
		}
	}
	if err := atomicfile.Prepare(q.Out); err != nil {
		return refuse("%w; give --out another folder", err)
	}
	return nil
}

// inputInfo identifies the input behind links and redirections, or returns nil.
func (q Request) inputInfo() (info fs.FileInfo) {
	if q.Path != "-" {
		info, _ = os.Stat(q.Path)
	} else if file, ok := q.Stdin.(*os.File); ok {
		info, _ = file.Stat()
	}
	return info
}

// save writes the pictures and the CSVs, or none of them.
func (q Request) save(ctx context.Context, r *result) (err error) {
	source := filepath.Base(q.source())
	outputs := []output{{nodesOutput, r.picture(source), r.writeCSV}}
	if t := r.time; t != nil {
		if t.lambda2s, err = t.Lambda2s(ctx, t.Connectivity); err != nil {
			return err
		}
		outputs = append(outputs, output{stepsOutput, r.timeChart(source), t.writeCSV})
	}
	files := make([]atomicfile.File, 0, len(outputs)*(len(q.Formats)+1))
	var group errgroup.Group
	for _, o := range outputs {
		if len(q.Formats) > 0 {
			q.warn(convert(chart.Warnings(o.picture), func(w string) string { return "in the picture, " + w }))
		}
		for _, format := range q.Formats {
			files = append(files, atomicfile.File{})
			file := &files[len(files)-1]
			group.Go(func() error {
				data, err := chart.Render(o.picture, format, q.DPI)
				*file = atomicfile.Bytes(q.outName(o.name, format), data)
				return err
			})
		}
		files = append(files, atomicfile.File{Name: q.outName(o.name, "csv"), Write: o.writeCSV})
	}
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return err
	}
	if err := atomicfile.Replace(q.Out, files...); err != nil {
		return err
	}
	for _, f := range files {
		fmt.Fprintln(q.Stderr, "wrote", printable(filepath.Join(q.Out, f.Name)))
	}
	return nil
}

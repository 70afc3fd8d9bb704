package analyze

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"golang.org/x/sync/errgroup"

	"github.com/fiedler/fiedler/internal/atomicfile"
	"github.com/fiedler/fiedler/internal/chart"
)

var pictureFormats = []string{"png", "svg"}

// extension leaves alone what is too long to be one, as in out.opsahl-powergrid.
var extension = regexp.MustCompile(`(?i)(\.[a-z0-9]{1,7})?(\.gz)?$`)

// outName returns the name of an output. It differs from that of the input.
func (q Request) outName(format string) string {
	stem := extension.ReplaceAllString(filepath.Base(q.Path), "")
	if stem == "" || q.Path == "-" {
		stem = "network"
	}
	return stem + "-fiedler." + format
}

// prepareOut makes sure, before the long work, that the files can be written.
func (q Request) prepareOut() error {
	input := q.inputInfo()
	for _, format := range append([]string{"csv"}, pictureFormats...) {
		path := filepath.Join(q.Out, q.outName(format))
		if output, err := os.Stat(path); err == nil && os.SameFile(input, output) {
			return refuse("%s is the input and would be overwritten; give --out another folder", path)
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

// save writes the pictures and the CSV, or none of them.
func (q Request) save(ctx context.Context, r *result) error {
	picture := r.picture(filepath.Base(q.source()))
	files := make([]atomicfile.File, len(pictureFormats))
	var group errgroup.Group
	for k, format := range pictureFormats {
		group.Go(func() error {
			data, err := chart.Render(picture, format)
			files[k] = atomicfile.Bytes(q.outName(format), data)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	files = append(files, atomicfile.File{Name: q.outName("csv"), Write: r.writeCSV})
	if err := atomicfile.Replace(q.Out, files...); err != nil {
		return err
	}
	for _, f := range files {
		fmt.Fprintln(q.Stderr, "wrote", printable(filepath.Join(q.Out, f.Name)))
	}
	return nil
}

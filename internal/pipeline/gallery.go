package pipeline

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/fiedler/fiedler/internal/atomicfile"
	"github.com/fiedler/fiedler/internal/report"
	"github.com/fiedler/fiedler/internal/results"
)

const (
	indexFile  = "index.html"
	readmeFile = "README.md"

	// galleryMark ends a page that may be replaced. Every release must know it.
	galleryMark = "<!-- Written by runexp, which replaces this file unless this line is removed. -->"
)

// writeGallery shows all results in the output folder, earlier ones included.
func (p *Pipeline) writeGallery() error {
	var pages []page
	for _, page := range []page{{indexFile, report.HTML}, {readmeFile, report.Markdown}} {
		if path := filepath.Join(p.Out, page.name); replaceable(path) {
			pages = append(pages, page)
		} else {
			p.warn("%s stays as it is, since runexp did not write it; to get the gallery, choose another folder with --out", path)
		}
	}
	if err := writePages(p.Out, pages); err != nil || len(pages) == 0 {
		return err
	}
	fmt.Fprintf(p.Stdout, "Report: %s\n", filepath.Join(p.Out, pages[0].name))
	return nil
}

// A page is the gallery in one format.
type page struct {
	name   string
	render func(report.Report) ([]byte, error)
}

// writePages writes the pages until they match the folder. So of several processes
// that write into one, the last to replace the pages has seen everyone's results.
func writePages(dir string, pages []page) error {
	var shown *report.Report
	for {
		manifests, err := readManifests(dir)
		if err != nil {
			return err
		}
		r := newReport(manifests)
		if reflect.DeepEqual(&r, shown) {
			return nil
		}
		var files []atomicfile.File
		for _, page := range pages {
			data, err := page.render(r)
			if err != nil {
				return fmt.Errorf("%s: %w", filepath.Join(dir, page.name), err)
			}
			files = append(files, atomicfile.Bytes(page.name, append(data, "\n"+galleryMark+"\n"...)))
		}
		if err := atomicfile.Replace(dir, files...); err != nil {
			return err
		}
		shown = &r
	}
}

func replaceable(path string) bool {
	data, err := os.ReadFile(path)
	return errors.Is(err, fs.ErrNotExist) || bytes.Contains(data, []byte(galleryMark))
}

// readManifests returns the manifests in dir, in the gallery's order. It passes
// over other JSON files, and manifests whose data has been removed.
func readManifests(dir string) ([]*results.Manifest, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var manifests []*results.Manifest
	for _, e := range entries {
		if filepath.Ext(e.Name()) != ".json" || !e.Type().IsRegular() {
			continue
		}
		m, err := readManifest(filepath.Join(dir, e.Name()))
		if err != nil || manifestName(m) != e.Name() {
			continue
		}
		if _, err := os.Stat(filepath.Join(dir, m.Data)); err == nil {
			manifests = append(manifests, m)
		}
	}
	slices.SortFunc(manifests, func(a, b *results.Manifest) int {
		return cmp.Or(compareGroups(a.Group, b.Group), cmp.Compare(a.Name, b.Name))
	})
	return manifests, nil
}

func readManifest(path string) (*results.Manifest, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return results.ReadManifest(f)
}

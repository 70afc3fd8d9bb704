package pipeline

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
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
	manifests, err := readManifests(p.Out)
	if err != nil {
		return err
	}
	r := newReport(manifests)
	var files []atomicfile.File
	for _, page := range []struct {
		name   string
		render func(report.Report) ([]byte, error)
	}{{indexFile, report.HTML}, {readmeFile, report.Markdown}} {
		path := filepath.Join(p.Out, page.name)
		if !replaceable(path) {
			p.warn("%s stays as it is, since runexp did not write it; to get the gallery, choose another folder with --out", path)
			continue
		}
		data, err := page.render(r)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		files = append(files, atomicfile.Bytes(page.name, append(data, "\n"+galleryMark+"\n"...)))
	}
	if err := atomicfile.Replace(p.Out, files...); err != nil || len(files) == 0 {
		return err
	}
	fmt.Fprintf(p.Stdout, "Report: %s\n", filepath.Join(p.Out, files[0].Name))
	return nil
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

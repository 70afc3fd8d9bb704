package pipeline

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/pipeline/study"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/table"
)

// foreignOutput says which file in dir s would replace although runexp did not
// write it, or returns "".
func foreignOutput(s *study.Study, dir string, formats []string) string {
	path := func(name string) string { return filepath.Join(dir, name) }
	_, err := readManifest(path(s.ManifestFile()))
	hasManifest, hasData := err == nil, results.IsData(firstLine(path(s.DataFile())))
	for _, name := range s.Files(formats) {
		if info, err := os.Stat(path(name)); err != nil || info.Size() == 0 {
			continue
		}
		var ours bool
		switch {
		case name == s.DataFile():
			ours = hasData
		case name == s.ManifestFile():
			ours = hasManifest
		case name == s.RunsFile():
			ours = results.IsRuns(firstLine(path(name)))
		case slices.Contains(table.Formats(), strings.TrimPrefix(filepath.Ext(name), ".")):
			ours = table.IsMark(firstLine(path(name)))
		default:
			// A figure bears no mark, and a manifest lists only the formats of the latest run.
			ours = hasManifest || hasData || isListed(dir, name)
		}
		if !ours {
			return fmt.Sprintf("its output would replace %s, which runexp did not write; move that file, rename the config, or choose another --out", path(name))
		}
	}
	return ""
}

// isListed reports whether a manifest in dir describes the named file.
func isListed(dir, name string) bool {
	manifests, _ := readManifests(dir) // Without any, nothing is listed.
	return slices.ContainsFunc(manifests, func(m *results.Manifest) bool { return slices.Contains(m.Files(), name) })
}

// firstLine returns "" if the file cannot be read.
func firstLine(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	f, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer f.Close()
	lines := bufio.NewScanner(f)
	lines.Scan()
	return strings.TrimPrefix(lines.Text(), "\ufeff") // A spreadsheet may have saved it again.
}

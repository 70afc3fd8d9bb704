package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const modulePrefix = "github.com/fiedler/fiedler/"

// layers lists the packages from the top down, as docs/architecture.md does. A
// package may import its own layer and those below. A folder includes its subfolders.
var layers = []string{
	"cmd configs extend internal/cli",
	"internal/pipeline internal/analyze internal/slurm internal/reference internal/starter",
	"internal/config internal/sweep",
	"internal/check internal/figure internal/judge internal/netfile internal/table internal/trace",
	"internal/results",
	"experiments internal/external",
	"internal/schema",
	"internal/scenario",
	"pkg internal/drawn",
	"internal/disjoint internal/eigen internal/fmath internal/kernel internal/parallel",
	"internal/atomicfile internal/cache internal/fault internal/chart internal/phrase internal/pool internal/progress internal/report " +
		"internal/setting internal/snapshot internal/textenc internal/version",
}

// confined gives all that some packages may import, apart from third parties and the standard library.
var confined = map[string]string{
	"pkg":         "pkg internal/disjoint internal/drawn internal/eigen internal/fmath internal/kernel internal/parallel",
	"experiments": "pkg internal/drawn internal/fmath internal/kernel internal/fault internal/parallel internal/scenario internal/schema internal/setting internal/snapshot",
}

// within reports whether dir is in one of the folders, which are set apart by blanks.
func within(dir, folders string) bool {
	return slices.ContainsFunc(strings.Fields(folders), func(folder string) bool { return strings.HasPrefix(dir+"/", folder+"/") })
}

func layerOf(dir string) int {
	return slices.IndexFunc(layers, func(layer string) bool { return within(dir, layer) })
}

func TestImportsPointOneWay(t *testing.T) {
	for file, imports := range moduleImports(t) {
		dir := path.Dir(file)
		if layerOf(dir) < 0 {
			t.Errorf("%s is in no layer; add it here and to docs/architecture.md", dir)
		}
		top, _, _ := strings.Cut(dir, "/")
		allowed, isConfined := confined[top]
		for _, imported := range imports {
			target, ours := strings.CutPrefix(imported, modulePrefix)
			switch {
			case ours && layerOf(target) >= 0 && layerOf(target) < layerOf(dir):
				t.Errorf("%s imports %s from a layer above it", file, target)
			case isConfined && (ours && !within(target, allowed) || within(imported, "os net io/fs")):
				t.Errorf("%s imports %s, but %s holds mathematics only", file, target, top)
			}
		}
	}
}

// moduleImports returns the imports of each Go file that is not a test.
func moduleImports(t *testing.T) map[string][]string {
	t.Helper()
	module, imports := os.DirFS("../.."), map[string][]string{}
	visit := func(file string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(file) != ".go" || strings.HasSuffix(file, "_test.go") || strings.Contains(file, "/testdata/") {
			return err
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), "../../"+file, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		imports[file] = nil
		for _, spec := range parsed.Imports {
			imports[file] = append(imports[file], strings.Trim(spec.Path.Value, `"`))
		}
		return nil
	}
	for _, top := range []string{"cmd", "configs", "experiments", "extend", "internal", "pkg"} {
		if err := fs.WalkDir(module, top, visit); err != nil {
			t.Fatal(err)
		}
	}
	return imports
}

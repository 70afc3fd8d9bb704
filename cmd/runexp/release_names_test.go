package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/check"
	"github.com/fiedler/fiedler/internal/cli"
	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/figure"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/internal/table"
)

// keepsLines fails for each line of a stored listing that is not among lines.
func keepsLines(t *testing.T, listing string, lines []string) {
	t.Helper()
	eachRelease(t, func(r release) {
		path := filepath.Join(r.stored, listing)
		if r.writing() {
			slices.Sort(lines)
			r.check(os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o666))
		}
		for line := range strings.SplitSeq(strings.TrimSpace(string(r.read(path))), "\n") {
			if !slices.Contains(lines, line) {
				r.Errorf("%s: this has changed or gone: %s", listing, line)
			}
		}
	})
}

func TestReleaseNamesRemain(t *testing.T) {
	root := cli.NewCommand()
	root.InitDefaultCompletionCmd()
	root.InitDefaultVersionFlag()
	lines := commandNames(root)
	for _, k := range config.Keys() {
		lines = append(lines, keyNames("key "+k.Name, k)...)
		if k.Unset == "" {
			lines = append(lines, "key "+k.Name+" default "+k.Format(k.Default))
		}
		if k.Phased {
			lines = append(lines, "phase "+k.Name)
		}
	}
	for section, fields := range map[string][]config.Field{
		"range": config.Fields[config.Range](),
		"plot":  config.Fields[figure.Plot](),
		"check": config.Fields[check.Check](),
		"table": config.Fields[table.Table](),
	} {
		for _, f := range fields {
			lines = append(lines, keyNames(section+" "+f.Key.Name, f.Key)...)
		}
	}
	for _, m := range experiments.AllMetrics() {
		lines = append(lines, "metric "+m.Name)
	}
	keepsLines(t, "names.txt", lines)
}

var flagUsage = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)`)

func commandNames(cmd *cobra.Command) []string {
	lines := []string{cmd.CommandPath()}
	for _, m := range flagUsage.FindAllStringSubmatch(cmd.LocalFlags().FlagUsages()+cmd.InheritedFlags().FlagUsages(), -1) {
		for _, name := range m[1:] {
			if name != "" {
				lines = append(lines, cmd.CommandPath()+" "+name)
			}
		}
	}
	for _, sub := range cmd.Commands() {
		lines = append(lines, commandNames(sub)...)
	}
	return lines
}

func keyNames(name string, k *setting.Key) []string {
	lines := []string{name}
	for _, choice := range k.Choices {
		lines = append(lines, name+" choice "+choice)
	}
	return lines
}

func TestReleaseAPIRemains(t *testing.T) {
	r := release{T: t}
	out, err := exec.CommandContext(t.Context(), "go", "list", "-export", "-f", "{{.ImportPath}} {{.Export}}", "../../pkg/...", "../../extend").Output()
	r.check(err)
	compiled := map[string]string{}
	for line := range strings.Lines(string(out)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		compiled[path] = file
	}
	maps.DeleteFunc(compiled, func(path, _ string) bool { return strings.Contains(path, "/internal/") })
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	var lines []string
	for path := range compiled {
		pkg, err := packages.Import(path)
		r.check(err)
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				lines = append(lines, declarations(pkg.Name()+"."+name, pkg.Scope().Lookup(name))...)
			}
		}
	}
	keepsLines(t, "api.txt", lines)
}

// declarations has a line for each thing about obj that a caller can rely on.
func declarations(name string, obj types.Object) []string {
	switch obj := obj.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("%s const %s = %s", name, typeText(obj.Type()), obj.Val())}
	case *types.TypeName:
		return append(structure(name, obj.Type().Underlying()), methods(name, obj.Type())...)
	case *types.Var:
		return []string{name + " var " + typeText(obj.Type())}
	default:
		return []string{name + " " + typeText(obj.Type())}
	}
}

func structure(name string, t types.Type) []string {
	switch t := t.(type) {
	case *types.Struct:
		lines := []string{name + " struct"}
		for f := range t.Fields() {
			if f.Exported() {
				lines = append(lines, name+"."+f.Name()+" field "+typeText(f.Type()))
			}
		}
		return lines
	case *types.Interface:
		// All that a caller could do with a closed interface, it can do with an open one.
		closed := name + " interface, closed"
		for m := range t.Methods() {
			if !m.Exported() {
				return []string{closed}
			}
		}
		// Callers can implement it, so it must not gain a method either.
		return []string{closed, fmt.Sprintf("%s interface of %d methods", name, t.NumMethods())}
	default:
		return []string{name + " type " + typeText(t)}
	}
}

func methods(name string, t types.Type) []string {
	var lines []string
	for receiver, t := range map[string]types.Type{"value": t, "pointer": types.NewPointer(t)} {
		for m := range types.NewMethodSet(t).Methods() {
			if m.Obj().Exported() {
				lines = append(lines, name+"."+m.Obj().Name()+" "+receiver+" "+typeText(m.Type()))
			}
		}
	}
	return lines
}

// typeText leaves out the names of parameters and results, which are free to change.
func typeText(t types.Type) string {
	if f, ok := t.(*types.Signature); ok {
		unnamed := func(tuple *types.Tuple) *types.Tuple {
			var vars []*types.Var
			for v := range tuple.Variables() {
				vars = append(vars, types.NewParam(token.NoPos, nil, "", v.Type()))
			}
			return types.NewTuple(vars...)
		}
		t = types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
	}
	return types.TypeString(t, (*types.Package).Name)
}

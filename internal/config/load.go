package config

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/fiedler/fiedler/internal/config/document"
	"github.com/fiedler/fiedler/internal/textenc"
)

// Load reads and validates the config at path. An error is always [Problems].
func Load(path string, o Options) (*Config, error) {
	configs, err := LoadAll([]string{path}, o)
	if err != nil {
		return nil, err
	}
	return configs[0], nil
}

// LoadAll is Load for configs that run together. It reports the problems of all
// of them, reads a network that they share once, and accepts an override that
// applies to only some.
func LoadAll(paths []string, o Options) ([]*Config, error) {
	l := &loader{Options: o, networks: map[reading]*network{}}
	var configs []*Config
	var problems Problems
	idle := map[string][]Problem{} // for each override, why each config ignores it
	for _, path := range paths {
		root, encoding, problem := l.parse(path)
		if problem != nil {
			problems = append(problems, *problem)
			continue
		}
		p := l.load(root, path)
		if n := firstBeyondASCII(root); n != nil && encoding == textenc.Fallback {
			p.warn(n.Line, "the file is not UTF-8, and as %s this text reads %s; if that is wrong, save it as UTF-8", encoding, n)
		}
		for _, why := range p.idle {
			idle[why.File] = append(idle[why.File], why)
		}
		problems = append(problems, p.problems.tidy(path)...)
		configs = append(configs, p.Config)
	}
	for _, argument := range o.Set {
		if why := idle[overridePlace(argument).file]; len(why) > 0 && len(why) == len(paths) {
			problems = append(problems, why[0])
		}
	}
	if err := problems.err(); err != nil {
		return nil, err
	}
	return configs, nil
}

// A loader holds what the configs of one command share.
type loader struct {
	Options
	networks map[reading]*network
}

func (l *loader) parse(path string) (root *document.Node, encoding string, problem *Problem) {
	source := file{path, l.FS == nil}
	f, err := l.open(source)
	if err != nil {
		return nil, "", &Problem{File: path, Message: l.explain(source, err, "check the path")}
	}
	defer f.Close()
	raw, err := io.ReadAll(io.LimitReader(f, maxFileSize+1))
	switch {
	case err != nil:
		return nil, "", &Problem{File: path, Message: l.explain(source, err, "check the path")}
	case len(raw) > maxFileSize:
		return nil, "", &Problem{File: path, Message: fmt.Sprintf(
			"the file is over %d MiB, the limit for a config; use ranges for long lists, and name a network with network.file", maxFileSize>>20)}
	}
	text, encoding, err := textenc.Decode(raw)
	if err != nil {
		return nil, "", &Problem{File: path, Message: err.Error() + "; save the config as plain text"}
	}
	root, syntax := document.Parse(string(text))
	switch {
	case syntax != nil && syntax.Line == 1 && configName(path) == filepath.Base(path):
		return nil, "", &Problem{File: path, Line: 1, Message: "this is not a TOML config; give a network to `runexp analyze`, or name it in a config's network.file"}
	case syntax != nil:
		return nil, "", &Problem{File: path, Line: syntax.Line, Message: syntax.Message}
	case len(root.Items) == 0:
		return nil, "", &Problem{File: path, Message: "the config is empty; `runexp new estimate` prints one to start from"}
	}
	return root, encoding, nil
}

// firstBeyondASCII returns the first text under n that a code page could change, or nil.
func firstBeyondASCII(n *document.Node) *document.Node {
	if strings.ContainsFunc(n.Text, func(c rune) bool { return c > unicode.MaxASCII }) {
		return n
	}
	for _, item := range n.Items {
		if found := firstBeyondASCII(item); found != nil {
			return found
		}
	}
	return nil
}

// load plans a config with the overrides that apply to it. A key or table
// that fits the config as written is not to blame if an override makes it a misfit.
func (l *loader) load(root *document.Node, path string) *plan {
	overrides := l.Set
	p := l.plan(root, path, overrides)
	if idle := p.idle; len(idle) > 0 {
		overrides = slices.DeleteFunc(slices.Clone(overrides), func(argument string) bool {
			return slices.ContainsFunc(idle, func(why Problem) bool { return why.File == overridePlace(argument).file })
		})
		p = l.plan(root, path, overrides)
		p.idle = idle
	}
	var asWritten *plan
	if len(overrides) > 0 && len(p.misfits) > 0 {
		asWritten = l.plan(root, path, nil)
	}
	var excused []misfit
	for _, m := range p.misfits {
		if asWritten != nil && asWritten.fits(m.subject) {
			excused = append(excused, m)
		} else {
			p.problems = append(p.problems, m.Problem)
		}
	}
	if len(p.problems) == 0 {
		p.finish(excused)
	}
	return p
}

func configName(path string) string {
	name := filepath.Base(path)
	if ext := filepath.Ext(name); strings.EqualFold(ext, ".toml") {
		return strings.TrimSuffix(name, ext)
	}
	return name
}

package pipeline

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/setting"
)

// paperGroup is the group of the configs at the top of a catalog.
const paperGroup = "paper"

// Catalog is the paths of the configs in a folder tree, in the gallery's order.
type Catalog []string

// NewCatalog finds every .toml file in fsys that is not hidden.
func NewCatalog(fsys fs.FS) (Catalog, error) {
	var c Catalog
	err := fs.WalkDir(fsys, ".", func(file string, e fs.DirEntry, err error) error {
		if err == nil && !e.IsDir() && path.Ext(file) == ".toml" && !strings.HasPrefix(e.Name(), ".") {
			c = append(c, file)
		}
		return err
	})
	slices.SortStableFunc(c, func(a, b string) int { return compareGroups(GroupOf(a), GroupOf(b)) })
	return c, err
}

// GroupOf returns the part of the gallery for a path in a catalog.
func GroupOf(file string) string {
	if folder, _, ok := strings.Cut(file, "/"); ok {
		return folder
	}
	return paperGroup
}

// compareGroups orders the paper's figures, the extensions, other groups by
// name, and last the configs without a group.
func compareGroups(a, b string) int {
	rank := map[string]int{paperGroup: -2, "extensions": -1, "": 1}
	return cmp.Or(cmp.Compare(rank[a], rank[b]), cmp.Compare(a, b))
}

// Names returns the name of each config.
func (c Catalog) Names() []string {
	names := make([]string, len(c))
	for i, file := range c {
		names[i] = configName(file)
	}
	return names
}

func configName(file string) string { return strings.TrimSuffix(path.Base(file), ".toml") }

// Select returns the configs that the words stand for, or all if there are no
// words. A word is a config's name, or else the start of names or of a group.
func (c Catalog) Select(words []string) (Catalog, error) {
	if len(words) == 0 {
		return c, nil
	}
	var chosen Catalog
	for _, word := range words {
		matches := c.match(strings.TrimSuffix(word, ".toml"))
		if len(matches) == 0 {
			return nil, c.unknown(word)
		}
		chosen = append(chosen, matches...)
	}
	return c.filter(func(file string) bool { return slices.Contains(chosen, file) }), nil
}

func (c Catalog) match(word string) Catalog {
	if exact := c.filter(func(file string) bool { return configName(file) == word }); len(exact) > 0 {
		return exact
	}
	return c.filter(func(file string) bool {
		name := configName(file)
		return strings.HasPrefix(name, word) || strings.HasPrefix(GroupOf(file)+"/"+name, word)
	})
}

func (c Catalog) filter(keep func(string) bool) Catalog {
	return slices.DeleteFunc(slices.Clone(c), func(file string) bool { return !keep(file) })
}

func (c Catalog) unknown(word string) error {
	hint := ""
	if strings.HasSuffix(word, ".toml") {
		hint = " for a file, use `runexp run`;"
	} else if name := setting.Suggest(word, c.Names()); name != "" {
		hint = fmt.Sprintf(" did you mean %s? Otherwise", name)
	}
	return fmt.Errorf("no embedded config starts with %q;%s choose from\n  %s", word, hint, strings.Join(c.Names(), "\n  "))
}

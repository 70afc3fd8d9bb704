package config

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/config/document"
	"github.com/fiedler/fiedler/internal/setting"
)

// An entry is a key and what was written for it.
type entry struct {
	key  *setting.Key
	node *document.Node
}

// entries returns the keys in table in the file's order, whether they are quoted,
// dotted or in tables of their own. It reports any other name but those in own.
func (d *draft) entries(table *document.Node, own ...string) []entry {
	found := d.collect(table, "", own)
	slices.SortStableFunc(found, func(a, b entry) int { return cmp.Compare(a.node.Offset, b.node.Offset) })
	var distinct []entry
	for _, e := range found {
		if i := slices.IndexFunc(distinct, func(first entry) bool { return first.key == e.key }); i >= 0 {
			d.report(d.file.of(e.node), e.key.Name, "is already set on line %d; remove one", distinct[i].node.Line)
			continue
		}
		distinct = append(distinct, e)
	}
	return distinct
}

func (d *draft) collect(table *document.Node, prefix string, own []string) []entry {
	var found []entry
	for _, n := range table.Items {
		name := prefix + n.Name
		switch k := d.key(name); {
		case slices.Contains(own, name):
		case k != nil && k.Type == setting.Table && n.Kind == document.Table:
			found = append(found, d.collect(n, name+".", own)...)
		case k != nil:
			found = append(found, entry{k, n})
		case n.Kind == document.Table && isTable(name):
			found = append(found, d.collect(n, name+".", own)...)
		case len(d.problems) <= maxProblems:
			d.report(d.file.of(n), printable(name), "%s", cmp.Or(caseClash(table, n), d.unknown(name, n, own)))
		}
	}
	return found
}

// caseClash explains n if it is its neighbour's name with capitals.
func caseClash(table, n *document.Node) string {
	if twin := table.Get(strings.ToLower(n.Name)); twin != nil && twin != n {
		return fmt.Sprintf("differs only by case from %s on line %d; keys are in lower case, so remove this one", printable(twin.Name), twin.Line)
	}
	return ""
}

// unknown explains a name that is no key, and casts doubt on what it may have meant.
func (d *draft) unknown(name string, n *document.Node, own []string) string {
	if openTableOf(name) != nil {
		return fmt.Sprintf("is one entry too many, as the limit is %d; put them in a file, and name that", maxEntries)
	}
	if isTable(name) {
		d.doubtTable(name)
		i := slices.IndexFunc(allKeys(), func(k *setting.Key) bool { return strings.HasPrefix(k.Name, name+".") })
		return fmt.Sprintf("is a table of keys; write [%s] once, with its keys below, or name one, as in %s", name, allKeys()[i].Name)
	}
	what, candidates := "key", slices.Concat(own, setting.Names(allKeys()))
	if n.Kind == document.Table && n.Get("from") == nil || len(n.Items) > 0 && n.Items[0].Kind == document.Table {
		what, candidates = "table", slices.Concat(own, tableNames())
	}
	guess := setting.Suggest(name, candidates)
	if k := lookup(guess); k != nil {
		d.doubtful[k] = true
	}
	d.doubtTable(guess)
	switch {
	case guess == "":
		return fmt.Sprintf("unknown %s; `runexp keys` lists them all", what)
	case strings.EqualFold(guess, name):
		return fmt.Sprintf("unknown %s, as names are in lower case; did you mean %s?", what, guess)
	case what == "key" && strings.Contains(name, ".") && !strings.Contains(guess, "."):
		return fmt.Sprintf("unknown key; did you mean %s? It belongs above the first [table]", guess)
	default:
		return fmt.Sprintf("unknown %s; did you mean %s?", what, guess)
	}
}

func (d *draft) doubtTable(name string) {
	for _, k := range allKeys() {
		if name == "sweep" || strings.HasPrefix(k.Name, name+".") {
			d.doubtful[k] = true
		}
	}
}

func tableNames() []string {
	var tables []string
	for _, k := range allKeys() {
		if table, _, ok := strings.Cut(k.Name, "."); ok && !slices.Contains(tables, table) {
			tables = append(tables, table)
		}
	}
	return tables
}

// printable quotes a name if it would be invisible, or disturb a terminal.
func printable(name string) string {
	if quoted := fmt.Sprintf("%q", name); name == "" || quoted != `"`+name+`"` || strings.TrimSpace(name) != name {
		return quoted
	}
	return name
}

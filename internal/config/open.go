package config

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/config/document"
	"github.com/fiedler/fiedler/internal/setting"
)

// key returns the key of that name, or nil. It makes those of an open table's entries.
func (d *draft) key(name string) *setting.Key {
	if k := lookup(name); k != nil {
		return k
	}
	if i := slices.IndexFunc(d.entryKeys, func(k *setting.Key) bool { return k.Name == name }); i >= 0 {
		return d.entryKeys[i]
	}
	table := openTableOf(name)
	if table == nil || len(d.entryKeys) == maxEntries {
		return nil
	}
	k := table.Entry(name[len(table.Name)+1:])
	d.entryKeys = append(d.entryKeys, k)
	return k
}

// openTableOf returns the open table that would hold the named key, or nil.
func openTableOf(name string) *setting.Key {
	for _, k := range allKeys() {
		if k.Type == setting.Table && strings.HasPrefix(name, k.Name+".") {
			return k
		}
	}
	return nil
}

// declared returns k, or its table if it is an entry.
func declared(k *setting.Key) *setting.Key { return cmp.Or(k.Table, k) }

func toEntry(k *setting.Key, n *document.Node) (setting.Value, error) {
	types := map[document.Kind]setting.Type{document.Number: setting.Float, document.Bool: setting.Bool, document.Text: setting.Text}
	t, ok := types[n.Kind]
	if !ok {
		return setting.Value{}, fmt.Errorf("%s cannot be passed on; write a number, true, false, or text in quotes", n)
	}
	value, err := convert(&setting.Key{Type: t, Range: k.Range}, n)
	value.Type = t
	return value, err
}

// settleEntries gives each entry the type of its values, or Text if they differ,
// so that a swept one makes the right kind of axis.
func (d *draft) settleEntries() {
	for _, a := range slices.Concat(d.fixed, d.swept) {
		if a.key.Table == nil {
			continue
		}
		a.key.Type = a.values[0].Type
		if slices.ContainsFunc(a.values, func(v setting.Value) bool { return v.Type != a.key.Type }) {
			a.key.Type = setting.Text
		}
	}
}

// keysWithEntries returns all keys, with the entries that are set in place of each open table.
func (d *draft) keysWithEntries() []*setting.Key {
	var keys []*setting.Key
	for _, k := range allKeys() {
		if k.Type != setting.Table {
			keys = append(keys, k)
		}
		for _, entry := range d.entryKeys {
			if entry.Table == k {
				keys = append(keys, entry)
			}
		}
	}
	return keys
}

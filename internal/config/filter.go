package config

import (
	"cmp"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/config/document"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// readFilter reads a table such as { "links.p" = [1, 0.5] } for the named field.
func (d *draft) readFilter(table *document.Node, field string, at place) results.Filter {
	if table.Kind != document.Table || len(table.Items) == 0 {
		d.report(at, field, `must be a table of swept keys; write it as in { "links.p" = 0.5 }`)
		return nil
	}
	filter := results.Filter{}
	d.addConditions(filter, table, "", field)
	return filter
}

func (d *draft) addConditions(filter results.Filter, table *document.Node, prefix, field string) {
	for _, n := range table.Items {
		name, at := prefix+n.Name, d.file.of(n)
		k := d.key(name)
		switch {
		case (k == nil || k.Type == setting.Table) && n.Kind == document.Table && len(n.Items) > 0:
			d.addConditions(filter, n, name+".", field)
		case d.doubtful[k]: // the sweep has its own problem, which would echo here
			if axis := d.swept.find(k); axis != nil {
				filter[name] = axis.values[:1]
			}
		case d.named[k] == nil:
			d.report(at, field, "%s is not a swept key; %s", printable(name), d.sweptAdvice(name))
		case filter[name] != nil:
			d.report(at, field, "%s is given twice; list its values in [brackets]", name)
		default:
			filter[name] = d.readSelection(k, n, field)
		}
	}
}

// readSelection returns the values of the swept key k that n selects.
func (d *draft) readSelection(k *setting.Key, n *document.Node, field string) []setting.Value {
	at, swept := d.file.of(n), d.named[k]
	if n.Kind == document.Table {
		return d.readInterval(k, n, field)
	}
	values := d.readValues(k, n, at)
	for _, v := range values {
		if !slices.ContainsFunc(swept, func(w setting.Value) bool { return results.SameValue(v, w) }) {
			d.report(at, field, "%s = %s is not in the sweep; use %s", k.Name, k.Literal(v), nearest(k, v, swept))
			break
		}
	}
	return values
}

// readInterval selects the swept values from one bound to another.
func (d *draft) readInterval(k *setting.Key, table *document.Node, field string) []setting.Value {
	bounds := struct {
		From float64 `toml:"from"`
		To   float64 `toml:"to"`
	}{math.Inf(-1), math.Inf(1)}
	at := d.file.of(table)
	if bad := d.decode(table, &bounds, field+"."+k.Name, at); len(bad) > 0 {
		return nil
	}
	values := slices.DeleteFunc(slices.Clone(d.named[k]), func(v setting.Value) bool {
		return !k.Numeric() || v.Number < bounds.From || v.Number > bounds.To
	})
	if len(values) == 0 {
		d.report(at, field, "no swept value of %s lies between from and to; widen them, or list the values", k.Name)
	}
	return values
}

// nearest lists the few swept values that are most like v.
func nearest(k *setting.Key, v setting.Value, swept []setting.Value) string {
	const most = 6
	if len(swept) > most {
		swept = slices.Clone(swept)
		slices.SortStableFunc(swept, func(a, b setting.Value) int {
			return cmp.Compare(math.Abs(a.Number-v.Number), math.Abs(b.Number-v.Number))
		})
		return "one that is, such as " + k.Literal(swept[0]) + " or " + k.Literal(swept[1])
	}
	var texts []string
	for _, w := range swept {
		texts = append(texts, k.Literal(w))
	}
	return setting.List(texts, "or")
}

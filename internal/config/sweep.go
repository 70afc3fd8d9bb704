package config

import (
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/config/document"
	"github.com/fiedler/fiedler/internal/setting"
)

const pairName = "pair"

// A pairing lists swept keys that advance together.
type pairing struct {
	keys []*setting.Key
	at   place
}

func (d *draft) readSweep(table *document.Node) {
	if table.Kind != document.Table {
		d.report(d.file.of(table), "sweep", `must be one table; write [sweep], and below it a line such as "links.p" = [1, 0.5]`)
		d.doubtTable("sweep")
		return
	}
	if len(table.Items) == 0 {
		d.report(d.file.of(table), "sweep", `the sweep is empty; add a line such as "links.p" = [1, 0.5], or remove [sweep]`)
	}
	for _, e := range d.entries(table, pairName) {
		d.readAxis(e.key, e.node, d.file.of(e.node))
	}
	if n := table.Get(pairName); n != nil {
		d.readPairs(n, d.file.of(n))
	}
}

// readAxis sweeps k over a list or a range, in place of any earlier values.
func (d *draft) readAxis(k *setting.Key, n *document.Node, at place) {
	if describesConfig(k) {
		d.report(at, k.Name, "cannot be swept, since it describes the whole config; set it above the first [table]")
		return
	}
	before := len(d.problems)
	axis := &assignment{key: k, at: at}
	if k.Numeric() && k.Table == nil && n.Kind == document.Text && strings.ContainsAny(n.Text, ":,( ") {
		d.report(at, k.Name, "%s is text; write a list, as in [0.5, 1], or a range, as in %s", n, rangeExample)
	} else {
		axis.values = d.readValues(k, n, at)
	}
	if len(d.problems) > before {
		d.doubtful[k] = true
	}
	if len(axis.values) == 0 {
		axis.values = []setting.Value{k.Default}
	}
	d.named[k] = append(d.named[k], axis.values...)
	if earlier := d.swept.find(k); earlier != nil {
		*earlier = *axis
	} else {
		d.swept = append(d.swept, axis)
	}
}

// readValues returns the good values of a list, a range or a scalar.
func (d *draft) readValues(k *setting.Key, n *document.Node, at place) []setting.Value {
	if n.Kind == document.Table && k.Type != setting.Table {
		return d.readRange(k, n, at)
	}
	items := []*document.Node{n}
	if isList(k, n) {
		items = n.Items
	}
	if len(items) == 0 {
		d.report(at, k.Name, "the list is empty; give at least one value, or remove the line")
	}
	var values []setting.Value
	for _, item := range items {
		if value, err := convert(k, item); err != nil {
			d.report(at.of(item), k.Name, "%v", err)
		} else {
			values = append(values, value)
		}
	}
	return values
}

// isList reports whether n lists values of k, where one value may be a list itself.
func isList(k *setting.Key, n *document.Node) bool {
	return n.Kind == document.List && (k.Type != setting.Words || len(n.Items) > 0 && n.Items[0].Kind == document.List)
}

// itemsOf lets a single value stand for a list of one.
func itemsOf(n *document.Node) []*document.Node {
	if n.Kind == document.List {
		return n.Items
	}
	return []*document.Node{n}
}

// readPairs reads [["a", "b"], ["c", "d"]], or ["a", "b"] for one group.
func (d *draft) readPairs(n *document.Node, at place) {
	const example = `as in pair = [["network.nodes", "network.area"]]`
	groups := itemsOf(n)
	if len(groups) == 0 || groups[0].Kind != document.List {
		groups = []*document.Node{n}
	}
	d.pairs = nil
	for _, group := range groups {
		if group.Kind != document.List || len(group.Items) < 2 {
			d.report(at.of(group), "sweep.pair", "needs two or more keys in each group; list them, %s", example)
			continue
		}
		d.pairs = append(d.pairs, pairing{at: at.of(group)})
		for _, item := range group.Items {
			switch k, last := d.key(item.Text), &d.pairs[len(d.pairs)-1]; {
			case d.swept.find(k) == nil:
				d.report(at.of(item), "sweep.pair", "%s is not a swept key; %s", item, d.sweptAdvice(item.Text))
			case d.pairOf(k) != nil:
				d.report(at.of(item), "sweep.pair", "%s is paired twice; put all keys that advance together in one group", k.Name)
			default:
				last.keys = append(last.keys, k)
			}
		}
	}
}

func (d *draft) sweptKeys() []*setting.Key {
	keys := make([]*setting.Key, len(d.swept))
	for i, a := range d.swept {
		keys[i] = a.key
	}
	return keys
}

// sweptAdvice is the remedy for a name that should be that of a swept key.
func (d *draft) sweptAdvice(name string) string {
	swept := setting.Names(d.sweptKeys())
	if lookup(name) != nil || len(swept) == 0 {
		return "add it to [sweep]"
	}
	return setting.Advice(name, swept)
}

func (d *draft) pairOf(k *setting.Key) *pairing {
	for i := range d.pairs {
		if slices.Contains(d.pairs[i].keys, k) {
			return &d.pairs[i]
		}
	}
	return nil
}

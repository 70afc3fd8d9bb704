package config

import (
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/config/document"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

func overridePlace(argument string) place {
	return place{file: "--set " + printable(argument), override: true}
}

// override applies one argument of --set.
func (d *draft) override(argument string) {
	at := overridePlace(argument)
	name, text, ok := strings.Cut(argument, "=")
	name, text = strings.TrimSpace(strings.NewReplacer(`"`, "", "'", "").Replace(name)), strings.TrimSpace(text)
	if !ok || name == "" || text == "" {
		d.report(at, "", "needs a key and a value; write KEY=VALUE, as in links.p=0.5")
		return
	}
	name, sweeps := strings.CutPrefix(name, "sweep.")
	k := d.key(name)
	if k == nil && (!sweeps || name != pairName) {
		d.report(at, printable(name), "%s", d.unknownOverride(name))
		return
	}
	n, err := overrideValue(k, text, sweeps)
	switch {
	case err != nil && k != nil && strings.Contains(text, ",") && !strings.ContainsAny(text, "[{"):
		d.report(at, name, "the value cannot be read; write a decimal point, or to try several, --set 'sweep.%s=[%s]'", name, printable(text))
	case err != nil:
		d.report(at, name, "%s", err.Message)
	case k == nil:
		d.readPairs(n, at)
	case sweeps:
		d.dropRivals(k)
		d.readAxis(k, n, at)
	default:
		if a := d.readScalar(k, n, at); a != nil {
			d.dropRivals(k)
			d.set(a)
		}
	}
}

func (d *draft) unknownOverride(name string) string {
	if table, _, _ := strings.Cut(name, "."); slices.Contains(d.sections, table) {
		return "--set does not reach into [[" + table + "]] tables; edit a copy of the config"
	}
	return strings.TrimSuffix(d.unknown(name, &document.Node{Kind: document.Text}, nil), " It belongs above the first [table]")
}

// overrideValue takes the text of a key that holds text as it stands, so that a
// title or a path may hold commas and brackets.
func overrideValue(k *setting.Key, text string, sweeps bool) (*document.Node, *document.Error) {
	n, err := document.ParseValue(text)
	entryText := k != nil && k.Table != nil && err != nil
	if sweeps || k.Type != setting.Text && k.Type != setting.Path && !entryText {
		return n, err
	}
	if quoted := text[0] == '"' || text[0] == '\''; quoted && err == nil {
		return n, nil
	}
	return &document.Node{Kind: document.Text, Text: text}, nil
}

// dropRivals lets an override replace what the file says in another way, such as
// a random network with a measured one.
func (d *draft) dropRivals(k *setting.Key) {
	for _, a := range slices.Concat(d.fixed, d.swept) {
		if !a.at.override && slices.Contains(rivals(k), a.key) {
			d.unpair(a.key)
			d.fixed, d.swept = d.fixed.without(a.key), d.swept.without(a.key)
		}
	}
}

// set gives a key one value. A swept key stays swept, so that the CSV keeps its
// columns, and it keeps the values that were paired with that one.
func (d *draft) set(a *assignment) {
	axis := d.swept.find(a.key)
	if axis == nil {
		d.fixed = append(d.fixed.without(a.key), a)
		return
	}
	var steps []int
	for i, v := range axis.values {
		if results.SameValue(v, a.values[0]) {
			steps = append(steps, i)
		}
	}
	switch pair := d.pairOf(a.key); {
	case len(steps) == 0:
		d.unpair(a.key)
		*axis, d.named[a.key] = *a, append(d.named[a.key], a.values...)
	case pair == nil:
		axis.keep(steps)
	default:
		for _, k := range pair.keys {
			d.swept.find(k).keep(steps)
		}
	}
}

func (a *assignment) keep(steps []int) {
	var kept []setting.Value
	for _, i := range steps {
		kept = append(kept, a.values[min(i, len(a.values)-1)])
	}
	a.values = kept
}

// unpair frees k from its partners, which lose the steps that only k told apart.
func (d *draft) unpair(k *setting.Key) {
	pair := d.pairOf(k)
	if pair == nil {
		return
	}
	pair.keys = slices.DeleteFunc(pair.keys, func(other *setting.Key) bool { return other == k })
	var partners dimension
	for _, other := range pair.keys {
		partners = append(partners, d.swept.find(other))
	}
	if len(partners) > 0 {
		steps, _ := partners.distinctSteps()
		for _, a := range partners {
			a.keep(steps)
		}
	}
}

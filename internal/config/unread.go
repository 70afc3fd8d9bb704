package config

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/setting"
)

// findUnread fills applies, and reports each key that is set but that no point
// and no phase would read.
func (p *plan) findUnread() {
	p.applies = map[string][]*setting.Key{}
	candidates, ok := p.intendedValues()
	if !ok {
		return
	}
	for _, v := range candidates {
		for _, k := range Applicable(v) {
			if !slices.Contains(p.applies[k.Name], k) {
				p.applies[k.Name] = append(p.applies[k.Name], k)
			}
		}
	}
	for _, a := range p.assignments() {
		if p.applies[declared(a.key).Name] != nil || describesConfig(a.key) {
			continue
		}
		problem := a.at.problem(a.key.Name, "does not apply"+condition(declared(a.key), p.Points[0].Values))
		if a.at.override {
			p.idle = append(p.idle, problem)
		} else {
			p.misfits = append(p.misfits, misfit{problem, subject{line: a.at.line}})
		}
	}
}

// intendedValues returns the values of every point and phase, and all that they
// could become once the doubtful keys are mended. It is not ok if those are too many.
func (p *plan) intendedValues() (all []setting.Values, ok bool) {
	const most = 5000
	for _, s := range p.Points {
		all = append(all, s.Values)
		for _, ph := range s.Phases {
			all = append(all, ph.Values)
		}
	}
	for _, k := range allKeys() {
		if !p.doubtful[k] || !steers(k) {
			continue
		}
		if len(all) > most {
			return nil, false
		}
		for _, v := range all {
			for _, e := range editsOf(k, v) {
				all = append(all, e.on(v))
			}
		}
	}
	return all, true
}

// An edit gives a key another value.
type edit struct {
	key   *setting.Key
	value setting.Value
}

func (e edit) on(v setting.Values) setting.Values {
	v = maps.Clone(v)
	for _, k := range rivals(e.key) {
		delete(v, k.Name)
	}
	if v[e.key.Name] = e.value; e.value == removed {
		delete(v, e.key.Name)
	}
	return v
}

// edits lists the changes to v that could make other keys apply.
func edits(v setting.Values) []edit {
	var all []edit
	for _, k := range allKeys() {
		if steers(k) {
			all = append(all, editsOf(k, v)...)
		}
	}
	return all
}

func editsOf(k *setting.Key, v setting.Values) []edit {
	switch {
	case k.Type == setting.Choice:
		all := make([]edit, len(k.Choices))
		for i, choice := range k.Choices {
			all[i] = edit{k, setting.Word(choice)}
		}
		return all
	case k.Type == setting.Bool:
		return []edit{{k, setting.Flag(!v.Bool(k))}}
	case v.Has(k) && !slices.Contains(Sources(), k):
		return []edit{{k, removed}}
	default: // only its presence counts
		return []edit{{k, setting.Value{Number: k.Range.Max, Text: "any"}}}
	}
}

// condition says with what k would apply. It finds that out by trying one edit,
// then two, so that it cannot disagree with the experiments.
func condition(k *setting.Key, v setting.Values) string {
	if helpful := helpfulEdits(k, v); len(helpful) > 0 {
		return fmt.Sprintf(" %s; remove it, or use %s", obstacle(helpful[0].key, v), alternatives(helpful))
	}
	for _, e := range edits(v) {
		if helpful := helpfulEdits(k, e.on(v)); len(helpful) > 0 && e.key != k {
			return fmt.Sprintf(" %s; remove it, or use %s together with %s", obstacle(e.key, v), alternatives([]edit{e}), alternatives(helpful))
		}
	}
	return " with these settings; remove it, or see `runexp keys` for where it belongs"
}

func helpfulEdits(k *setting.Key, v setting.Values) []edit {
	return slices.DeleteFunc(edits(v), func(e edit) bool { return e.key == k || !isRead(k, e.on(v)) })
}

// removed is the value of an edit that takes its key away.
var removed = setting.Word("\x00")

// obstacle describes the state of k that keeps another key from applying.
func obstacle(k *setting.Key, v setting.Values) string {
	if f := fileKey(v); f != nil && slices.Contains(Sources(), k) {
		return "with " + f.Name
	}
	switch {
	case slices.Contains(Sources(), k):
		return "to a random network"
	case k.Unset != "" && !v.Has(k):
		return "without " + k.Name
	case k.Unset != "":
		return "with " + k.Name
	default:
		return "with " + k.Name + " = " + k.Literal(v.Get(k))
	}
}

// alternatives words edits as in `links.model = "a" or "b", or network.file`.
func alternatives(helpful []edit) string {
	var texts []string
	for i, e := range helpful {
		switch {
		case e.value == removed:
			texts = append(texts, "it without "+e.key.Name)
		case e.key.Type != setting.Choice && e.key.Type != setting.Bool:
			texts = append(texts, e.key.Name)
		case i > 0 && helpful[i-1].key == e.key:
			texts[len(texts)-1] += " or " + e.key.Literal(e.value)
		default:
			texts = append(texts, e.key.Name+" = "+e.key.Literal(e.value))
		}
	}
	return strings.Join(texts, ", or ")
}

package reference

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/setting"
)

// A setup is one combination of parts, with the names of the keys that it reads.
type setup struct {
	values setting.Values
	reads  map[string]bool
}

// sources returns the names of the keys that give a network.
func sources() []string { return setting.Names(config.Sources()) }

// choices returns the names of the parts, by the key that chooses between them.
func choices() (keys []string, parts map[string][]string) {
	parts = map[string][]string{}
	for _, p := range experiments.Parts() {
		if parts[p.Choice] == nil {
			keys = append(keys, p.Choice)
		}
		parts[p.Choice] = append(parts[p.Choice], p.Name)
	}
	return keys, parts
}

// setups tries every source of a network with every combination of parts. Nodes move
// and fail wherever they can, so that the keys that those bring are read too.
var setups = sync.OnceValue(func() []setup {
	var all []setup
	for _, source := range sources() {
		all = append(all, setup{values: setting.Values{source: {}, "mobility.model": setting.Word("waypoint"), "network.uptime": {}}})
	}
	keys, parts := choices()
	for _, key := range keys {
		var extended []setup
		for _, s := range all {
			for _, part := range parts[key] {
				v := maps.Clone(s.values)
				v[key] = setting.Word(part)
				extended = append(extended, setup{values: v, reads: map[string]bool{}})
			}
		}
		all = extended
	}
	for _, s := range all {
		for _, k := range config.Applicable(s.values) {
			s.reads[k.Name] = true
		}
	}
	return all
})

// condition says with which parts and networks k applies, or "" if with all.
func condition(k *setting.Key) string {
	if len(filter(sources(), k.Name, func(setup, string) bool { return true })) == 0 {
		return "" // no experiment reads it
	}
	var terms []string
	using := filter(sources(), k.Name, func(s setup, source string) bool { _, ok := s.values[source]; return ok })
	switch others := slices.DeleteFunc(sources(), func(source string) bool { return slices.Contains(using, source) }); {
	case len(others) == 1:
		terms = append(terms, "no "+others[0])
	case len(others) > 1:
		terms = append(terms, setting.List(using, "or"))
	}
	keys, parts := choices()
	implied := map[string]bool{} // the terms that the keys of other terms need anyway
	for _, key := range slices.Backward(keys) {
		if t := term(k.Name, key, parts[key]); t != "" && !implied[t] {
			terms = append(terms, t)
			for _, other := range keys {
				implied[term(key, other, parts[other])] = true
			}
		}
	}
	return strings.Join(terms, ", and ")
}

// term says with which parts of a choice the named key applies, or "" if with all.
func term(key, choice string, parts []string) string {
	using := filter(parts, key, func(s setup, part string) bool { return s.values[choice].Text == part })
	if len(using) == len(parts) {
		return ""
	}
	return choice + " = " + setting.List(using, "or")
}

// filter returns the options with which some setup reads the named key.
func filter(options []string, key string, has func(s setup, option string) bool) []string {
	return slices.DeleteFunc(slices.Clone(options), func(option string) bool {
		return !slices.ContainsFunc(setups(), func(s setup) bool { return s.reads[key] && has(s, option) })
	})
}

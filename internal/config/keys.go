package config

import (
	"slices"
	"strings"
	"sync"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/judge"
	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/setting"
)

// The keys that describe a config, and take no part in its runs.
var (
	titleKey = &setting.Key{Name: "title", Type: setting.Text, Unset: "the file's name",
		Doc: "Heading of the config in the report."}
	descriptionKey = &setting.Key{Name: "description", Type: setting.Text, Unset: "none",
		Doc: "Text under that heading."}
	departureKey = &setting.Key{Name: "departure", Type: setting.Text, Unset: "none",
		Doc: "How the config departs from the paper, for the report."}
	expectKey = &setting.Key{Name: "expect", Type: setting.Words, Choices: judge.Kinds(), Unset: "none",
		Doc: "Failures that the config shows on purpose. They are printed as expected, and are no warnings."}

	describingKeys = []*setting.Key{titleKey, descriptionKey, departureKey, expectKey}
)

// StartKey is the one key that only a [[phase]] table has.
var StartKey = &setting.Key{Name: "start", Type: setting.Int, Range: setting.Range{Min: 1, Max: 1 << 53}, Unset: "required",
	Doc: "Number of completed steps after which the phase begins."}

// readerKeys has a key for each of netfile.Settings, in the same order.
var readerKeys = sync.OnceValue(func() []*setting.Key {
	var keys []*setting.Key
	for _, s := range netfile.Settings {
		doc, unset, _ := strings.Cut(strings.TrimSuffix(s.Doc, ")"), " (default: ")
		k := &setting.Key{
			Name: "network." + s.Name, Type: setting.Choice, Choices: s.Choices, Phased: experiments.FileKey.Phased,
			Doc: strings.ToUpper(doc[:1]) + doc[1:] + ".", Unset: unset,
		}
		if s.Choices == nil {
			k.Type = setting.Text
		}
		keys = append(keys, k)
	}
	return keys
})

var allKeys = sync.OnceValue(func() []*setting.Key {
	keys := slices.Concat(describingKeys, experiments.AllKeys())
	end := len(keys)
	for !strings.HasPrefix(keys[end-1].Name, "network.") {
		end--
	}
	return slices.Insert(keys, end, append(slices.Clone(readerKeys()), datesKey)...)
})

// Keys returns every key that a config can set outside its [[tables]].
func Keys() []*setting.Key { return slices.Clone(allKeys()) }

// lookup returns the key of that name, or nil.
func lookup(name string) *setting.Key { return keysByName()[name] }

var keysByName = sync.OnceValue(func() map[string]*setting.Key {
	byName := map[string]*setting.Key{}
	for _, k := range allKeys() {
		byName[k.Name] = k
	}
	return byName
})

// isTable reports whether name is a table of keys, such as "links".
func isTable(name string) bool {
	return slices.ContainsFunc(allKeys(), func(k *setting.Key) bool { return strings.HasPrefix(k.Name, name+".") })
}

func describesConfig(k *setting.Key) bool { return slices.Contains(describingKeys, k) }

// Sources returns the keys that say where the network comes from. A config uses one.
func Sources() []*setting.Key { return schema.Sources() }

// reaches returns the two ways to say how far a radio carries. A config uses one.
func reaches() []*setting.Key { return []*setting.Key{lookup("network.radius"), lookup("radio.power")} }

// rivals returns the keys that k takes the place of.
func rivals(k *setting.Key) []*setting.Key {
	for _, group := range [][]*setting.Key{Sources(), reaches()} {
		if i := slices.Index(group, k); i >= 0 {
			return slices.Delete(group, i, i+1)
		}
	}
	return nil
}

// steers reports whether k can decide which other keys apply.
func steers(k *setting.Key) bool {
	if describesConfig(k) || slices.Contains(readerKeys(), k) || k == datesKey {
		return false
	}
	return k.Type == setting.Choice || k.Type == setting.Bool || k.Unset != ""
}

// fileKey returns the key that names the network's file, or nil if v has none.
func fileKey(v setting.Values) *setting.Key {
	for _, k := range Sources() {
		if k.Type == setting.Path && v.Has(k) {
			return k
		}
	}
	return nil
}

// Applicable returns the keys that are read when the values are v. Compare them
// by name: where a key has another default, a twin of it stands here.
func Applicable(v setting.Values) []*setting.Key {
	keys := experiments.Settings{Values: v}.Keys()
	if k := fileKey(v); k != nil {
		keys = append(keys, readerKeys()...)
		if stepKeys[k] != nil {
			keys = append(keys, datesKey)
		}
	}
	return keys
}

func isRead(k *setting.Key, v setting.Values) bool {
	return slices.Contains(setting.Names(Applicable(v)), k.Name)
}

package setting

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"
)

// WordList returns the value of a Words key. Its Text is the words between
// blanks, each in quotes if it needs them, which keeps a Value comparable.
func WordList(words ...string) Value {
	parts := make([]string, len(words))
	for i, w := range words {
		if parts[i] = strconv.Quote(w); w != "" && parts[i] == `"`+w+`"` && !strings.Contains(w, " ") {
			parts[i] = w
		}
	}
	return Word(strings.Join(parts, " "))
}

// Words returns the words that [WordList] was given.
func (v Value) Words() []string {
	var words []string
	for rest := v.Text; rest != ""; {
		word, after, _ := strings.Cut(rest, " ")
		if quoted, err := strconv.QuotedPrefix(rest); err == nil && rest[0] == '"' {
			word, _ = strconv.Unquote(quoted) // It has just been found valid.
			after = strings.TrimPrefix(rest[len(quoted):], " ")
		}
		words, rest = append(words, word), after
	}
	return words
}

// Entry returns the key of an entry in the open table k. It takes numbers, and
// its Type may be changed once its values are known.
func (k *Key) Entry(name string) *Key {
	return &Key{Name: k.Name + "." + name, Table: k, Doc: k.Doc, Range: Range{Min: math.Inf(-1), Max: math.Inf(1)}, Unset: "none"}
}

// TypeOf returns the type of v as a value of k.
func (k *Key) TypeOf(v Value) Type {
	if k.Table != nil {
		return v.Type
	}
	return k.Type
}

// Entries returns the entries of the open table k, by their names within it.
func (v Values) Entries(k *Key) map[string]Value {
	entries := map[string]Value{}
	for name, value := range v {
		if short, ok := strings.CutPrefix(name, k.Name+"."); ok {
			entries[short] = value
		}
	}
	return entries
}

func (v Values) object(k *Key) string {
	object := map[string]any{}
	for name, value := range v.Entries(k) {
		switch value.Type {
		case Float:
			object[name] = value.Number
		case Bool:
			object[name] = value.Number != 0
		default:
			object[name] = value.Text
		}
	}
	text, _ := json.Marshal(object) // Values are finite.
	return string(text)
}

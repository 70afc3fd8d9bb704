// Package setting describes config keys and holds their values.
//
// A key is declared once, beside the code that reads it. Validation, the
// reference that `runexp keys` prints, axis labels and cache keys all come
// from that declaration.
package setting

import (
	"cmp"
	"fmt"
	"strconv"
)

// Type is the type of a key's value.
type Type int

// The types of value.
const (
	Float  Type = iota
	Int         // a whole number of at most 2⁵³
	Bool        // true or false
	Text        // any text
	Choice      // one of Key.Choices
	Path        // a file, relative to the config
	Words       // a list of words, from Key.Choices if it has any
	Table       // an open table, whose entries have any names; see [Key.Entry]
)

// Key declares one config key.
type Key struct {
	Name    string // dotted, such as "links.p"
	Type    Type
	Doc     string // one sentence
	Symbol  string // for axes and legends, in the charts' maths markup; may be empty
	Unit    string
	Range   Range    // of a Float or an Int
	Choices []string // of a Choice
	Default Value
	Unset   string // if not empty, the key has no default, and this says what its absence means
	Phased  bool   // a phase may change it
	Program bool   // its Words are a command that the runs start, which needs the user's consent
	Table   *Key   // of an entry, the open table that holds it
}

// Range is an interval of numbers. An end may be infinite; a value never is.
type Range struct {
	Min, Max         float64
	OpenMin, OpenMax bool
}

// Contains reports whether x lies in r.
func (r Range) Contains(x float64) bool {
	return (x > r.Min || x == r.Min && !r.OpenMin) && (x < r.Max || x == r.Max && !r.OpenMax)
}

// Value is the value of a key. Values can be compared with ==.
type Value struct {
	Number float64 // of a Float or an Int; 0 or 1 for a Bool
	Text   string  // of a Text, a Choice (in its declared spelling) or a Path (as written); Words as [WordList] joins them
	Type   Type    // only of an entry, which has no declared type: Float, Bool or Text
}

// Number returns the value of a Float or an Int.
func Number(x float64) Value { return Value{Number: x} }

// Word returns the value of a Text, a Choice or a Path.
func Word(s string) Value { return Value{Text: s} }

// Flag returns the value of a Bool.
func Flag(b bool) Value {
	if b {
		return Value{Number: 1}
	}
	return Value{}
}

// Format writes v as plain text that tells it from every other value of k.
func (k *Key) Format(v Value) string {
	switch k.TypeOf(v) {
	case Float:
		return strconv.FormatFloat(v.Number, 'g', -1, 64)
	case Int:
		return strconv.FormatInt(int64(v.Number), 10)
	case Bool:
		return strconv.FormatBool(v.Number != 0)
	case Words:
		return cmp.Or(v.Text, "[]") // a blank would read as a missing value
	default:
		return v.Text
	}
}

// Numeric reports whether the key's values are numbers.
func (k *Key) Numeric() bool { return k.Type == Float || k.Type == Int }

// Problem is a mistake in a set of values.
type Problem struct {
	Key     string // the name of the key to blame, which need not be set
	Message string // the cause, then the remedy
}

// Problem blames k.
func (k *Key) Problem(format string, args ...any) Problem {
	return Problem{Key: k.Name, Message: fmt.Sprintf(format, args...)}
}

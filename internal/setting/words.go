package setting

import (
	"math"
	"strconv"
	"strings"
)

// String describes r, as in "from 0 to 1" or "above 0". It is empty if r holds
// every number.
func (r Range) String() string {
	low, high := "at least "+Plain(r.Min), "at most "+Plain(r.Max)
	if r.OpenMin {
		low = "above " + Plain(r.Min)
	}
	if r.OpenMax {
		high = "below " + Plain(r.Max)
	}
	noMin, noMax := math.IsInf(r.Min, -1), math.IsInf(r.Max, 1)
	switch {
	case noMin && noMax:
		return ""
	case noMin:
		return high
	case noMax:
		return low
	case r.OpenMin || r.OpenMax:
		return low + " and " + high
	default:
		return "from " + Plain(r.Min) + " to " + Plain(r.Max)
	}
}

// Plain writes x exactly, with an exponent only if that saves many zeros.
func Plain(x float64) string {
	short := shortExponent.Replace(strconv.FormatFloat(x, 'g', -1, 64))
	if full := strconv.FormatFloat(x, 'f', -1, 64); len(full) <= len(short)+4 && math.Abs(x) >= 1 {
		return full
	}
	return short
}

var shortExponent = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

// Literal writes v as it would stand in a config.
func (k *Key) Literal(v Value) string {
	switch k.TypeOf(v) {
	case Float, Int, Bool:
		return k.Format(v)
	case Words:
		words := v.Words()
		for i, w := range words {
			words[i] = strconv.Quote(w)
		}
		return "[" + strings.Join(words, ", ") + "]"
	}
	return strconv.Quote(v.Text)
}

// List joins words as in "a, b or c".
func List(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " " + conjunction + " " + words[len(words)-1]
}

// Names returns the name of each key.
func Names(keys []*Key) []string {
	names := make([]string, len(keys))
	for i, k := range keys {
		names[i] = k.Name
	}
	return names
}

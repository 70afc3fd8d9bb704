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
	if k.Numeric() || k.Type == Bool {
		return k.Format(v)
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

// Suggest returns the name that word most likely stands for, or "" if none is
// close. It sees through slips of the finger, letter case, a missing or wrong
// table, and a name cut short. Of equally close names it takes the first.
func Suggest(word string, names []string) string {
	word = strings.ToLower(word)
	best, least := "", math.MaxInt
	for _, name := range names {
		if cost, ok := resemblance(word, strings.ToLower(name)); ok && cost < least {
			best, least = name, cost
		}
	}
	return best
}

func resemblance(word, name string) (cost int, ok bool) {
	if len(word) > 4*len(name) {
		return 0, false
	}
	w, n := word[strings.LastIndex(word, ".")+1:], name[strings.LastIndex(name, ".")+1:]
	slips, leafSlips := editDistance(word, name), editDistance(w, n)
	switch {
	case slips == 0 || leafSlips == 0:
		return slips, true
	case leafSlips <= max(len(w), len(n))/3 || slips == 1 && len(word) > 1:
		return 100*leafSlips + slips, true
	case min(len(w), len(n)) >= 3 && (strings.Contains(n, w) || strings.Contains(w, n)):
		return 1000 + slips, true
	}
	return 0, false
}

// editDistance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func editDistance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range len(b) {
			d := old[j]
			if a[i] != b[j] {
				d = 1 + min(d, old[j+1], row[j])
			}
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				d = min(d, older[j-1]+1)
			}
			row[j+1] = d
		}
	}
	return row[len(b)]
}

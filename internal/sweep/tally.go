package sweep

import "regexp"

// Tally condenses the warnings of many places, such as points or deployments.
// Warnings of different places that differ only in their numbers count as one.
type Tally struct {
	Groups []Group // in order of first appearance

	index map[shape]int // into Groups
}

// Group is the first of some like warnings.
type Group struct {
	Text, Place string
	Count       int // of places that gave one
}

// shape is a warning without its numbers.
type shape struct {
	text string
	nth  int // among those of one place that have this text
}

// number matches a number, but not the digit in a name such as λ2 or delta1.
var number = regexp.MustCompile(`(^|[^\pL\d-])-?\d+(?:[.,]\d+)*(?:e[-+]?\d+)?`)

// Add adds the warnings of one place.
func (t *Tally) Add(place string, warnings []string) {
	if t.index == nil {
		t.index = map[shape]int{}
	}
	seen := map[string]int{}
	for _, warning := range warnings {
		text := number.ReplaceAllString(warning, "${1}0")
		seen[text]++
		key := shape{text, seen[text]}
		if _, ok := t.index[key]; !ok {
			t.index[key] = len(t.Groups)
			t.Groups = append(t.Groups, Group{Text: warning, Place: place})
		}
		t.Groups[t.index[key]].Count++
	}
}

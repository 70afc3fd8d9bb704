package setting

import (
	"fmt"
	"math"
	"strings"
)

// Advice is the remedy for a word that is none of the names: the one that it
// resembles, or else all of them.
func Advice(word string, names []string) string {
	if guess := Suggest(word, names); guess != "" {
		return fmt.Sprintf("did you mean %q?", guess)
	}
	return "use " + List(names, "or")
}

// synonyms are words that other tools and the paper use, with our name for each.
var synonyms = map[string]string{
	"start": "from", "min": "from", "stop": "to", "end": "to", "max": "to", "num": "count", "points": "count",
	"xlim": "xmin", "ylim": "ymin", "xrange": "xmin", "yrange": "ymin", "logx": "xscale", "logy": "yscale", "xlog": "xscale", "ylog": "yscale",
	"figsize": "width", "kind": "type", "zip": "pair", "lambda2": "exact", "error": "mse",
	"n": "nodes", "m": "channels", "p_c": "p", "probability": "p", "eps0": "epsilon0", "trials": "runs", "repeats": "runs", "steps": "iterations",
}

// Suggest returns the name that word most likely stands for, or "" if none is
// close. It sees through slips of the finger, letter case, a missing or wrong
// table, a synonym, and a name cut short. Of equally close names it takes the first.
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
	case synonyms[w] == n && n != "":
		return 50 + min(slips, 49), true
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

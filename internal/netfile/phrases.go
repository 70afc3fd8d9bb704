package netfile

import (
	"fmt"
	"strconv"
	"strings"
)

// quote shows text from a file in a message: short, and safe for a terminal.
func quote(text string) string {
	const most = 40
	if runes := []rune(text[:min(len(text), 4*most+4)]); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return strconv.Quote(text)
}

func quoteAll(texts []string) string {
	const most = 8
	var quoted []string
	for _, text := range texts[:min(len(texts), most)] {
		quoted = append(quoted, quote(text))
	}
	if len(texts) > most {
		quoted = append(quoted, "…")
	}
	if len(texts) == 0 {
		return "none"
	}
	return strings.Join(quoted, ", ")
}

// count writes "1 row above" or "2 rows above": the first word takes the s.
func count(n int, noun string) string {
	if n != 1 {
		word, rest, _ := strings.Cut(noun, " ")
		noun = strings.TrimSpace(word + "s " + rest)
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// A tally counts lines of some kind and remembers the first.
type tally struct{ count, first int }

func (t *tally) add(line int) {
	if t.count++; t.count == 1 {
		t.first = line
	}
}

// of writes "1 self-loop (line 4)" or "3 self-loops (the first on line 4)".
func (t tally) of(noun string) string {
	if t.count == 1 {
		return fmt.Sprintf("%s (line %d)", count(1, noun), t.first)
	}
	return fmt.Sprintf("%s (the first on line %d)", count(t.count, noun), t.first)
}

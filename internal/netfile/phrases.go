package netfile

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fiedler/fiedler/internal/phrase"
)

// quote shows text from a file in a message: short, and safe for a terminal.
func quote(text string) string {
	const most = 40
	if runes := []rune(text[:min(len(text), 4*most+4)]); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return strconv.Quote(text)
}

func quoteAll(texts []string) string { return listSome(texts, quote) }

// listSome writes the first few items for a message.
func listSome[T any](items []T, write func(T) string) string {
	const most = 8
	if len(items) == 0 {
		return "none"
	}
	parts := mapped(items[:min(len(items), most)], write)
	if len(items) > most {
		parts = append(parts, "…")
	}
	return strings.Join(parts, ", ")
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
		return fmt.Sprintf("%s (line %d)", phrase.Count(1, noun), t.first)
	}
	return fmt.Sprintf("%s (the first on line %d)", phrase.Count(t.count, noun), t.first)
}

func mapped[T, U any](items []T, convert func(T) U) (converted []U) {
	for _, item := range items {
		converted = append(converted, convert(item))
	}
	return converted
}

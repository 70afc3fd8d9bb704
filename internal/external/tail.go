package external

import (
	"slices"
	"strings"
	"sync"
)

// tail keeps the end of what is written to it.
type tail struct {
	mu   sync.Mutex
	text []byte
	cut  bool
}

const tailBytes = 1 << 13

func (t *tail) Write(b []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.text = append(t.text, b...); len(t.text) > tailBytes {
		t.text, t.cut = slices.Delete(t.text, 0, len(t.text)-tailBytes), true
	}
	return len(b), nil
}

// take returns the text, and forgets it.
func (t *tail) take() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	text := strings.ToValidUTF8(string(t.text), "?")
	if t.cut {
		text = "…" + text
	}
	t.text, t.cut = t.text[:0], false
	return text
}

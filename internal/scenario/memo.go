package scenario

import "sync"

// Memo lets sweep points share deployments and exact solves. It is safe for
// concurrent use, and never changes a result.
type Memo struct {
	mu      sync.Mutex
	entries map[memoKey]func() (any, error)
	bytes   int
}

// memoBytes bounds what a Memo holds. A full one starts again empty.
const memoBytes = 64 << 20

type memoKey struct {
	what         string
	links, pairs int
}

// NewMemo returns an empty Memo.
func NewMemo() *Memo { return &Memo{entries: map[memoKey]func() (any, error){}} }

// remember computes a value of about that many bytes once for each key.
func remember[T any](m *Memo, key memoKey, bytes int, compute func() (T, error)) (T, error) {
	m.mu.Lock()
	entry, ok := m.entries[key]
	if !ok {
		if m.bytes += bytes; m.bytes > memoBytes {
			clear(m.entries)
			m.bytes = bytes
		}
		entry = sync.OnceValues(func() (any, error) { return compute() })
		m.entries[key] = entry
	}
	m.mu.Unlock()

	value, err := entry()
	if err != nil { // it may be a cancellation, which must not outlive its caller
		m.mu.Lock()
		delete(m.entries, key)
		m.mu.Unlock()
	}
	return value.(T), err
}

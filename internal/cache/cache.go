// Package cache keeps finished work on disk, for later and concurrent processes.
//
// Each build of the program has its own folder, whose name starts with the
// format's version. There, each process appends to a pair of files of its own:
// NAME.data holds the entries, and NAME.index a record of fixed size for each.
// So there are no locks, which network file systems handle badly, and a
// thousand small entries cost no more files than one. Checksums cover every
// byte, and an entry that fails them counts as absent.
//
// Work under way has checkpoints, each a file that is replaced whole.
package cache

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/fiedler/fiedler/internal/atomicfile"
)

const (
	formatVersion = 1
	indexExt      = ".index"
	dataExt       = ".data"
)

// Key names a piece of work. It can have entries for several numbers of runs.
type Key [16]byte

// NewKey returns the key of the work that text describes.
func NewKey(text string) Key {
	sum := sha256.Sum256([]byte(text))
	return Key(sum[:len(Key{})])
}

// Cache is an open cache, safe for concurrent use. It finds the entries that
// were there when it was opened. A nil Cache is empty and keeps nothing.
type Cache struct {
	entries map[Key][]entry
	damaged atomic.Int64
	log     appender

	checkpoints checkpoints
}

// entry is a record and the data file that it points into.
type entry struct {
	record
	path string
}

// Dir returns dir, or if that is empty the cache's place in the user's cache folder.
func Dir(dir string) (string, error) {
	if dir != "" {
		return dir, nil
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("no folder for the cache: %w", err)
	}
	return filepath.Join(dir, "fiedler"), nil
}

// buildFolder names the folder of the build that code identifies.
func buildFolder(code string) string {
	key := NewKey(code)
	return fmt.Sprintf("v%d-%x", formatVersion, key[:8])
}

// Open opens the cache in dir for the build that code identifies. It fails if
// the cache cannot be written.
func Open(dir, code string) (*Cache, error) {
	dir = filepath.Join(dir, buildFolder(code))
	if err := atomicfile.Prepare(dir); err != nil {
		return nil, err
	}
	files, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	c := &Cache{entries: map[Key][]entry{}, log: appender{dir: dir}}
	c.checkpoints.open(dir, code, files)
	for _, f := range files {
		if name, ok := strings.CutSuffix(f.Name(), indexExt); ok {
			c.readIndex(filepath.Join(dir, name))
		}
	}
	return c, nil
}

func (c *Cache) readIndex(base string) {
	// An unreadable index, or the part of a record that a kill leaves, only
	// means work to repeat.
	index, _ := os.ReadFile(base + indexExt)
	path := base + dataExt
	for ; len(index) >= recordSize; index = index[recordSize:] {
		if r, ok := parseRecord(index); ok {
			c.entries[r.key] = append(c.entries[r.key], entry{r, path})
		}
	}
}

// Has reports whether the index lists an entry for exactly that many runs.
// Get may still find it damaged.
func (c *Cache) Has(key Key, runs int) bool {
	return c != nil && slices.ContainsFunc(c.entries[key], func(e entry) bool { return e.runs == runs })
}

// Get returns the intact entry of key that has the most runs, but no more than
// limit. It returns nil if there is none.
func (c *Cache) Get(key Key, limit int) []byte {
	if c == nil {
		return nil
	}
	entries := slices.DeleteFunc(slices.Clone(c.entries[key]), func(e entry) bool { return e.runs > limit })
	slices.SortFunc(entries, func(a, b entry) int { return b.runs - a.runs })
	for _, e := range entries {
		if data, ok := e.read(e.path); ok {
			if e.runs < entries[0].runs {
				c.damaged.Add(1)
			}
			return data
		}
	}
	if len(entries) > 0 {
		c.damaged.Add(1)
	}
	return nil
}

// Damaged returns how often work was lost to a damaged entry or checkpoint.
func (c *Cache) Damaged() int {
	if c == nil {
		return 0
	}
	return int(c.damaged.Load())
}

// Put adds an entry, which reaches the disk within a fraction of a second.
// After a failure to write, it returns that error and keeps nothing more.
func (c *Cache) Put(key Key, runs int, data []byte) error {
	if c == nil {
		return nil
	}
	return c.log.add(key, runs, data)
}

// Close writes the last entries, and returns the first failure to write.
func (c *Cache) Close() error {
	if c == nil {
		return nil
	}
	return c.log.close()
}

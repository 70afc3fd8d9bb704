package cache

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/fiedler/fiedler/internal/atomicfile"
)

const (
	checkpointVersion = 1
	checkpointExt     = ".checkpoint"
	checkpointPattern = "%x-%d" + checkpointExt
)

// checkpoints knows which batches of which work have one.
//
// A checkpoint's file has a line with the format's version, the build and the file's
// own name, then the content, then the CRC-32 of all that, little-endian.
type checkpoints struct {
	dir   string
	build Key

	mu      sync.Mutex
	batches map[Key][]int
}

func checkpointName(key Key, batch int) string { return fmt.Sprintf(checkpointPattern, key, batch) }

func parseCheckpointName(name string) (key Key, batch int, ok bool) {
	var digits []byte
	_, err := fmt.Sscanf(name, checkpointPattern, &digits, &batch)
	copy(key[:], digits)
	return key, batch, err == nil && name == checkpointName(key, batch)
}

func (c *checkpoints) open(dir, code string, files []fs.DirEntry) {
	c.dir, c.build, c.batches = dir, NewKey(code), map[Key][]int{}
	for _, f := range files {
		if key, batch, ok := parseCheckpointName(f.Name()); ok {
			c.batches[key] = append(c.batches[key], batch)
		}
	}
}

func (c *checkpoints) header(name string) []byte {
	return fmt.Appendf(nil, "fiedler-checkpoint %d %x %s\n", checkpointVersion, c.build, name)
}

// matching returns those of a key's batches with a checkpoint that pass a test.
func (c *checkpoints) matching(key Key, test func(batch int) bool) (batches []int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, batch := range c.batches[key] {
		if test(batch) {
			batches = append(batches, batch)
		}
	}
	return batches
}

// note records whether a batch has a checkpoint.
func (c *checkpoints) note(key Key, batch int, exists bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.batches[key] = slices.DeleteFunc(c.batches[key], func(b int) bool { return b == batch })
	if exists {
		c.batches[key] = append(c.batches[key], batch)
	}
}

// Checkpoint returns the content of the last checkpoint of a batch, counted within the
// work of key. It returns nil unless that is intact, and of this build and format.
func (c *Cache) Checkpoint(key Key, batch int) []byte {
	if c == nil || c.checkpoints.matching(key, func(b int) bool { return b == batch }) == nil {
		return nil
	}
	name := checkpointName(key, batch)
	file, err := os.ReadFile(filepath.Join(c.checkpoints.dir, name))
	if errors.Is(err, fs.ErrNotExist) { // another process has finished the work
		return nil
	}
	if end := len(file) - crc32.Size; err == nil && end >= 0 && crc32.ChecksumIEEE(file[:end]) == binary.LittleEndian.Uint32(file[end:]) {
		if content, ours := bytes.CutPrefix(file[:end], c.checkpoints.header(name)); ours {
			return content
		}
	}
	c.damaged.Add(1)
	return nil
}

// PutCheckpoint replaces the checkpoint of a batch. After a failure the last one stays.
func (c *Cache) PutCheckpoint(key Key, batch int, write func(io.Writer) error) error {
	if c == nil {
		return nil
	}
	// The cache may have been cleared since it was opened.
	if err := os.MkdirAll(c.checkpoints.dir, 0o777); err != nil {
		return err
	}
	name := checkpointName(key, batch)
	c.checkpoints.note(key, batch, true)
	return atomicfile.Overwrite(c.checkpoints.dir, atomicfile.File{Name: name, Write: func(file io.Writer) error {
		sum := crc32.NewIEEE()
		w := io.MultiWriter(file, sum)
		if _, err := w.Write(c.checkpoints.header(name)); err != nil {
			return err
		}
		if err := write(w); err != nil {
			return err
		}
		return binary.Write(file, binary.LittleEndian, sum.Sum32())
	}})
}

// DropCheckpoints removes the checkpoints of the first batches of some work, once the
// entries that take their place have been written.
func (c *Cache) DropCheckpoints(key Key, batches int) {
	if c == nil {
		return
	}
	done := c.checkpoints.matching(key, func(b int) bool { return b < batches })
	if done == nil || c.log.drain() != nil {
		return
	}
	for _, batch := range done {
		_ = os.Remove(filepath.Join(c.checkpoints.dir, checkpointName(key, batch))) // One that stays only takes room.
		c.checkpoints.note(key, batch, false)
	}
}

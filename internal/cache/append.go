package cache

import (
	"crypto/rand"
	"hash/crc32"
	"os"
	"path/filepath"
	"sync"
	"time"
)

// Entries wait in memory for this long, or until they are this large, so that
// small ones share a system call.
const (
	flushDelay = 100 * time.Millisecond
	flushBytes = 256 << 10
)

// appender writes one process's pair of files, which it creates on first use.
type appender struct {
	dir string

	mu          sync.Mutex
	data, index bufferedFile
	size        int64 // of the data, with what is waiting
	timer       *time.Timer
	err         error
}

type bufferedFile struct {
	file    *os.File
	waiting []byte
}

func (a *appender) add(key Key, runs int, data []byte) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.err != nil {
		return a.err
	}
	r := record{key: key, offset: a.size, length: len(data), runs: runs, sum: crc32.ChecksumIEEE(data)}
	a.index.waiting = r.appendTo(a.index.waiting)
	a.data.waiting = append(a.data.waiting, data...)
	a.size += int64(len(data))
	if len(a.data.waiting) >= flushBytes {
		a.flush()
	} else if a.timer == nil {
		a.timer = time.AfterFunc(flushDelay, func() {
			a.mu.Lock()
			defer a.mu.Unlock()
			a.timer = nil
			a.flush()
		})
	}
	return a.err
}

// flush writes the data before the index, so a reader never finds a record
// whose entry is still to come.
func (a *appender) flush() {
	if a.err != nil || len(a.index.waiting) == 0 {
		return
	}
	if a.data.file == nil {
		if a.err = a.create(); a.err != nil {
			return
		}
	}
	for _, f := range []*bufferedFile{&a.data, &a.index} {
		if _, a.err = f.file.Write(f.waiting); a.err != nil {
			return
		}
		f.waiting = f.waiting[:0]
	}
}

// drain writes the entries that are waiting.
func (a *appender) drain() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.flush()
	return a.err
}

func (a *appender) create() error {
	// The cache may have been cleared since it was opened.
	err := os.MkdirAll(a.dir, 0o777)
	if err != nil {
		return err
	}
	const flags = os.O_WRONLY | os.O_CREATE | os.O_EXCL
	base := filepath.Join(a.dir, rand.Text())
	if a.data.file, err = os.OpenFile(base+dataExt, flags, 0o666); err != nil {
		return err
	}
	a.index.file, err = os.OpenFile(base+indexExt, flags, 0o666)
	return err
}

func (a *appender) close() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.timer != nil {
		a.timer.Stop()
	}
	a.flush()
	for _, f := range []*bufferedFile{&a.data, &a.index} {
		if f.file == nil {
			continue
		}
		if err := f.file.Close(); a.err == nil {
			a.err = err
		}
		f.file = nil
	}
	return a.err
}

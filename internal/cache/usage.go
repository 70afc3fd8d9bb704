package cache

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/fiedler/fiedler/internal/atomicfile"
)

// Usage is the size of a cache.
type Usage struct {
	Entries     int64
	Checkpoints int64
	Bytes       int64
	Stale       int64 // the bytes that only other builds can use
}

// Measure returns the size of the cache in dir, as seen by the build that code
// identifies. A missing folder is an empty cache.
func Measure(dir, code string) (Usage, error) {
	var u Usage
	err := walk(dir, func(folder string, files []fs.FileInfo) error {
		for _, f := range files {
			u.Bytes += f.Size()
			if folder != buildFolder(code) {
				u.Stale += f.Size()
			}
			switch filepath.Ext(f.Name()) {
			case indexExt:
				u.Entries += f.Size() / recordSize
			case checkpointExt:
				u.Checkpoints++
			}
		}
		return nil
	})
	return u, err
}

// Clear removes the cache's files from dir, and no others. It returns their size.
func Clear(dir string) (int64, error) {
	var size int64
	err := walk(dir, func(folder string, files []fs.FileInfo) error {
		for _, f := range files {
			if err := os.Remove(filepath.Join(dir, folder, f.Name())); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
			size += f.Size()
		}
		_ = os.Remove(filepath.Join(dir, folder)) // It stays if it holds anything else.
		return nil
	})
	return size, err
}

// walk visits each build's folder in dir, with those of its files that a Cache wrote.
func walk(dir string, visit func(folder string, files []fs.FileInfo) error) error {
	ownFolder := regexp.MustCompile(`^v\d+-[0-9a-f]{16}$`)
	logFile := regexp.MustCompile(`^[A-Z2-7]{26,}\.(index|data)$`)
	own := func(name string) bool {
		_, _, isCheckpoint := parseCheckpointName(name)
		return isCheckpoint || logFile.MatchString(name) || atomicfile.Temporary(name)
	}
	folders, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, folder := range folders {
		if !folder.IsDir() || !ownFolder.MatchString(folder.Name()) {
			continue
		}
		entries, err := os.ReadDir(filepath.Join(dir, folder.Name()))
		if err != nil {
			return err
		}
		var files []fs.FileInfo
		for _, e := range entries {
			if info, err := e.Info(); err == nil && info.Mode().IsRegular() && own(e.Name()) {
				files = append(files, info)
			}
		}
		if err := visit(folder.Name(), files); err != nil {
			return fmt.Errorf("cache %s: %w", dir, err)
		}
	}
	return nil
}

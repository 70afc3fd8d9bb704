package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/fiedler/fiedler/internal/setting"
)

// A file is on disk, or else in Options.FS.
type file struct {
	path   string
	onDisk bool
}

func (l *loader) open(f file) (fs.File, error) {
	if f.onDisk {
		return os.Open(f.path)
	}
	return l.FS.Open(f.path)
}

// explain words an error of the file system. It offers a file of a similar name
// if there is one, and otherwise the given remedy.
func (l *loader) explain(f file, err error, remedy string) string {
	var inner *fs.PathError
	if errors.As(err, &inner) {
		err = inner.Err
	}
	if !errors.Is(err, fs.ErrNotExist) {
		return fmt.Sprintf("cannot be read (%v); name a file that you may read", err)
	}
	var entries []fs.DirEntry // none if the folder is missing too
	if f.onDisk {
		entries, _ = os.ReadDir(filepath.Dir(f.path))
	} else {
		entries, _ = fs.ReadDir(l.FS, path.Dir(f.path))
	}
	// Suggest would take the dot for that of a table.
	const dot = "\x00"
	var neighbours []string
	for _, e := range entries {
		if ext := filepath.Ext(f.path); !e.IsDir() && (ext == "" || strings.EqualFold(ext, filepath.Ext(e.Name()))) {
			neighbours = append(neighbours, strings.ReplaceAll(e.Name(), ".", dot))
		}
	}
	if guess := setting.Suggest(strings.ReplaceAll(filepath.Base(f.path), ".", dot), neighbours); guess != "" {
		remedy += ", or did you mean " + printable(strings.ReplaceAll(guess, dot, ".")) + "?"
	}
	return "no such file; " + remedy
}

// locate finds a file that was named at the given place.
func (l *loader) locate(written string, at place) file {
	switch {
	case at.override || filepath.IsAbs(written):
		return file{filepath.Clean(written), true}
	case l.FS != nil:
		return file{path.Join(path.Dir(at.file), written), false}
	default:
		return file{filepath.Join(filepath.Dir(at.file), written), true}
	}
}

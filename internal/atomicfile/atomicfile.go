// Package atomicfile replaces files so that no failure leaves half of one.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// A file is written under such a name, and renamed when it is whole.
const tempPrefix, tempSuffix = ".runexp-", ".tmp"

// File is a file to write.
type File struct {
	Name  string // without a folder
	Write func(io.Writer) error
}

// Bytes returns the file that holds data.
func Bytes(name string, data []byte) File {
	return File{name, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}}
}

// Replace puts the files into dir, in order. It replaces all or none, so neither a
// full disk, nor a file that another program holds open, nor a second process that
// writes the same names mixes new results with old ones.
func Replace(dir string, files ...File) error {
	moves := make([]move, 0, len(files))
	defer func() {
		for _, m := range moves {
			_ = os.Remove(m.temp) // Prepare gets what stays.
		}
	}()
	for _, f := range files {
		m := move{temp: tempName(dir), path: filepath.Join(dir, f.Name)}
		moves = append(moves, m)
		if err := write(m.temp, f, flushToDisk); err != nil {
			return writeError(m.path, err)
		}
	}
	if err := commit(dir, moves); err != nil {
		return err
	}
	if folder, err := os.Open(dir); err == nil {
		_ = folder.Sync() // It makes the new names last, and not every system offers it.
		_ = folder.Close()
	}
	return nil
}

// Overwrite replaces one file without a lock, and without waiting for the disk. A power
// cut may spoil it, so it is for files that have a checksum and can be made again.
func Overwrite(dir string, f File) error {
	temp, path := tempName(dir), filepath.Join(dir, f.Name)
	err := write(temp, f, func(*os.File) error { return nil })
	if err == nil {
		err = os.Rename(temp, path)
	}
	if err != nil {
		_ = os.Remove(temp) // Prepare gets what stays.
		return writeError(path, err)
	}
	return nil
}

// Temporary reports whether a file has such a name as this package gives it until it is whole.
func Temporary(name string) bool {
	return strings.HasPrefix(name, tempPrefix) && strings.HasSuffix(name, tempSuffix)
}

// Prepare creates dir, makes sure that it takes files, and removes the
// temporary files of killed processes.
func Prepare(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return writeError(dir, err)
	}
	probe := tempName(dir)
	defer os.Remove(probe)
	if err := os.WriteFile(probe, nil, 0o666); err != nil {
		return writeError(dir, err)
	}
	entries, _ := os.ReadDir(dir) // Leftovers do no harm if they cannot be listed.
	for _, e := range entries {
		if !Temporary(e.Name()) {
			continue
		}
		// A young one may belong to a living process.
		if info, err := e.Info(); err == nil && time.Since(info.ModTime()) > 10*time.Minute {
			_ = os.Remove(filepath.Join(dir, e.Name()))
		}
	}
	return nil
}

func tempName(dir string) string {
	return filepath.Join(dir, fmt.Sprintf("%s%016x%s", tempPrefix, rand.Uint64(), tempSuffix))
}

func write(path string, f File, finish func(*os.File) error) error {
	// Unlike os.CreateTemp, this leaves the permissions to the umask.
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	w := bufio.NewWriterSize(file, 64<<10)
	if err = f.Write(w); err == nil {
		err = w.Flush()
	}
	if err == nil {
		err = finish(file)
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	return err
}

var syncFile = (*os.File).Sync // for tests

// flushToDisk keeps a power cut from leaving an empty file under the new name.
func flushToDisk(file *os.File) error {
	err := syncFile(file)
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

// writeError names path in place of the temporary file.
func writeError(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

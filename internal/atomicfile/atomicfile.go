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

// Replace puts the files into dir, in order. It replaces none until all are
// written, so a full disk does not mix new results with old ones.
func Replace(dir string, files ...File) error {
	var temps []string
	defer func() {
		for _, temp := range temps {
			_ = os.Remove(temp) // Prepare gets what stays.
		}
	}()
	for _, f := range files {
		temps = append(temps, tempName(dir))
		if err := write(temps[len(temps)-1], f); err != nil {
			return writeError(filepath.Join(dir, f.Name), err)
		}
	}
	for _, f := range files {
		path := filepath.Join(dir, f.Name)
		if err := os.Rename(temps[0], path); err != nil {
			return writeError(path, err)
		}
		temps = temps[1:]
	}
	return nil
}

// Prepare creates dir, makes sure that it takes files, and removes the
// temporary files of killed processes.
func Prepare(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return writeError(dir, err)
	}
	probe := tempName(dir)
	defer os.Remove(probe)
	if err := write(probe, Bytes("", nil)); err != nil {
		return writeError(dir, err)
	}
	entries, _ := os.ReadDir(dir) // Leftovers do no harm if they cannot be listed.
	for _, e := range entries {
		if !strings.HasPrefix(e.Name(), tempPrefix) || !strings.HasSuffix(e.Name(), tempSuffix) {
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

func write(path string, f File) error {
	// Unlike os.CreateTemp, this leaves the permissions to the umask.
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	w := bufio.NewWriterSize(file, 64<<10)
	if err = f.Write(w); err == nil {
		err = w.Flush()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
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

package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// A move gives a temporary file its name.
type move struct {
	temp, path string
	backup     string // the file that had the name; empty if there was none
	done       bool
}

// commit makes all moves, or undoes those that it made.
func commit(dir string, moves []move) error {
	defer lock(dir, lockPatience)()
	for i := range moves {
		if err := moves[i].do(dir); err != nil {
			for _, m := range slices.Backward(moves[:i+1]) {
				m.undo()
			}
			return fmt.Errorf("%w; if another program has it open, close that and repeat the command", writeError(moves[i].path, err))
		}
	}
	for _, m := range moves {
		m.dropBackup()
	}
	return nil
}

func (m *move) do(dir string) error {
	if info, err := os.Lstat(m.path); err == nil && !info.IsDir() {
		backup := tempName(dir)
		// With a hard link, the name never stands empty.
		if os.Link(m.path, backup) != nil {
			if err := os.Rename(m.path, backup); err != nil {
				return err
			}
		}
		m.backup = backup
	}
	err := os.Rename(m.temp, m.path)
	m.done = err == nil
	return err
}

// undo does what it can, since there is already an error to report.
func (m move) undo() {
	switch {
	case m.backup != "":
		// Between two links to one file, a rename succeeds and leaves both.
		if os.Rename(m.backup, m.path) == nil {
			m.dropBackup()
		}
	case m.done:
		_ = os.Remove(m.path)
	}
}

func (m move) dropBackup() {
	if m.backup != "" {
		_ = os.Remove(m.backup) // Prepare gets what stays.
	}
}

// lockPatience is how long a lock may stay with one holder, who only renames some
// files, before that one counts as killed.
const lockPatience = 10 * time.Second

// lock keeps other processes from committing to dir until unlock is called. It uses
// a file, since network file systems handle real locks badly, and this machine's
// clock alone. If that file cannot be made, the renames report why.
func lock(dir string, patience time.Duration) (unlock func()) {
	path := filepath.Join(dir, tempPrefix+"lock"+tempSuffix)
	var taken time.Time // by the holder's clock
	for since := time.Now(); ; time.Sleep(2 * time.Millisecond) {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err == nil {
			_ = file.Close()
			return func() { _ = os.Remove(path) }
		}
		if !errors.Is(err, fs.ErrExist) {
			return func() {}
		}
		if info, err := os.Lstat(path); err == nil && !info.ModTime().Equal(taken) {
			taken, since = info.ModTime(), time.Now()
		} else if err == nil && time.Since(since) > patience && os.Remove(path) != nil {
			return func() {}
		}
	}
}

package atomicfile

import (
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, e := range entries {
		data, _ := os.ReadFile(filepath.Join(dir, e.Name()))
		files[e.Name()] = string(data)
	}
	return files
}

func TestAFullDiskReplacesNothing(t *testing.T) {
	dir := t.TempDir()
	if err := Replace(dir, Bytes("a", []byte("old a")), Bytes("b", []byte("old b"))); err != nil {
		t.Fatal(err)
	}
	err := Replace(dir, Bytes("a", []byte("new a")), File{"b", func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return syscall.ENOSPC
	}})
	if !errors.Is(err, syscall.ENOSPC) || !strings.Contains(err.Error(), filepath.Join(dir, "b")) {
		t.Errorf("got error %v, want one that names the file and the cause", err)
	}
	if got := contents(t, dir); !maps.Equal(got, map[string]string{"a": "old a", "b": "old b"}) {
		t.Errorf("the folder holds %.20q", got)
	}
}

func TestPrepareRemovesOnlyOldTemporaryFiles(t *testing.T) {
	dir := t.TempDir()
	young, yesterday := tempName(dir), time.Now().Add(-24*time.Hour)
	for path, modified := range map[string]time.Time{young: time.Now(), tempName(dir): yesterday, filepath.Join(dir, "mine.tmp"): yesterday} {
		if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Chtimes(path, modified, modified)); err != nil {
			t.Fatal(err)
		}
	}
	if err := Prepare(dir); err != nil {
		t.Fatal(err)
	}
	if got := contents(t, dir); !maps.Equal(got, map[string]string{filepath.Base(young): "", "mine.tmp": ""}) {
		t.Errorf("the folder holds %q", got)
	}
	if Prepare(filepath.Join(young, "sub")) == nil {
		t.Error("a folder inside a file was accepted")
	}
}

// A folder stands for a file that Windows will not replace while it is open.
func TestANameThatCannotBeTakenUndoesTheOthers(t *testing.T) {
	dir := t.TempDir()
	if err := errors.Join(Replace(dir, Bytes("a", []byte("old"))), os.MkdirAll(filepath.Join(dir, "c", "busy"), 0o700)); err != nil {
		t.Fatal(err)
	}
	err := Replace(dir, Bytes("a", []byte("new")), Bytes("b", []byte("new")), Bytes("c", []byte("new")))
	if got := contents(t, dir); err == nil || !maps.Equal(got, map[string]string{"a": "old", "c": ""}) {
		t.Errorf("with the error %v, the folder holds %q", err, got)
	}
}

func TestFilesReachTheDiskBeforeAnyIsReplaced(t *testing.T) {
	dir, synced := t.TempDir(), int64(0)
	if err := Replace(dir, Bytes("a", []byte("old"))); err != nil {
		t.Fatal(err)
	}
	defer func(original func(*os.File) error) { syncFile = original }(syncFile)
	syncFile = func(f *os.File) error {
		info, err := f.Stat()
		if synced += info.Size(); synced > 3 {
			return errors.New("the disk has failed")
		}
		return err
	}
	err := Replace(dir, Bytes("a", []byte("new")), Bytes("b", []byte("new")))
	if got := contents(t, dir); err == nil || synced != 6 || !maps.Equal(got, map[string]string{"a": "old"}) {
		t.Errorf("with the error %v after %d bytes, the folder holds %q", err, synced, got)
	}
}

func TestTwoWritersNeverMixTheirFiles(t *testing.T) {
	for range 10 {
		dir := t.TempDir()
		var writers sync.WaitGroup
		for _, order := range []string{"abcdef", "fedcba"} {
			writers.Go(func() {
				var files []File
				for _, name := range order {
					files = append(files, Bytes(string(name), []byte(order)))
				}
				if err := Replace(dir, files...); err != nil {
					t.Error(err)
				}
			})
		}
		writers.Wait()
		if got := contents(t, dir); len(got) != 6 || got["a"] != got["f"] {
			t.Fatalf("the folder holds %q", got)
		}
	}
}

func TestALockIsHeldUntilItsHolderCountsAsKilled(t *testing.T) {
	const patience = 30 * time.Millisecond
	dir, start := t.TempDir(), time.Now()
	lock(dir, patience)
	lock(dir, patience)()
	if got := contents(t, dir); len(got) > 0 || time.Since(start) < patience {
		t.Errorf("after %v the folder holds %q", time.Since(start), got)
	}
}

package atomicfile

import (
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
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

package cache

import (
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, dir, code string) *Cache {
	t.Helper()
	c, err := Open(dir, code)
	check(t, err)
	t.Cleanup(func() { _ = c.Close() })
	return c
}

// fill stores under the key "a" the text "a:RUNS" for each number of runs.
func fill(t *testing.T, dir, code string, runs ...int) {
	t.Helper()
	c := open(t, dir, code)
	for _, n := range runs {
		check(t, c.Put(NewKey("a"), n, fmt.Appendf(nil, "a:%d", n)))
	}
	check(t, c.Close())
}

func files(dir string) []string {
	paths, _ := filepath.Glob(filepath.Join(dir, "*", "*"))
	return paths
}

func TestGetFindsTheLongestUsableEntry(t *testing.T) {
	dir := t.TempDir()
	fill(t, dir, "build", 10, 30)
	fill(t, dir, "build", 20)
	fill(t, dir, "other build", 25)
	c := open(t, dir, "build")
	for limit, want := range map[int]string{9: "", 10: "a:10", 29: "a:20", 99: "a:30"} {
		if got := string(c.Get(NewKey("a"), limit)); got != want {
			t.Errorf("at most %d runs: got %q, want %q", limit, got, want)
		}
	}
	if !c.Has(NewKey("a"), 20) || c.Has(NewKey("a"), 25) || c.Get(NewKey("b"), 99) != nil || c.Damaged() > 0 {
		t.Error("the cache lists the wrong entries")
	}
}

func TestNoDamageGivesWrongData(t *testing.T) {
	dir := t.TempDir()
	fill(t, dir, "build", 1, 2)
	for _, path := range files(dir) {
		whole, err := os.ReadFile(path)
		check(t, err)
		for i := range whole {
			flipped := append([]byte{}, whole...)
			flipped[i] ^= 1 << (i % 8)
			for _, damaged := range [][]byte{flipped, whole[:i]} {
				check(t, os.WriteFile(path, damaged, 0o600))
				c := open(t, dir, "build")
				got := string(c.Get(NewKey("a"), 1)) + "," + string(c.Get(NewKey("a"), 2))
				// A flipped bit loses one entry; a cut may lose both.
				if got != ",a:2" && got != "a:1,a:1" && (got != "," || len(damaged) == len(whole)) {
					t.Fatalf("%s damaged at byte %d gave %q", filepath.Ext(path), i, got)
				}
				if filepath.Ext(path) == dataExt && c.Damaged() == 0 {
					t.Fatalf("damage at byte %d was not counted", i)
				}
			}
		}
		check(t, os.WriteFile(path, whole, 0o600))
	}
}

func TestARecomputedEntryHealsTheDamage(t *testing.T) {
	dir := t.TempDir()
	fill(t, dir, "build", 1)
	check(t, os.WriteFile(files(dir)[0], []byte("junk"), 0o600))
	fill(t, dir, "build", 1)
	if c := open(t, dir, "build"); string(c.Get(NewKey("a"), 1)) != "a:1" || c.Damaged() > 0 {
		t.Error("the damaged copy hides the good one")
	}
}

func TestEntriesReachTheDiskWithoutClose(t *testing.T) {
	dir := t.TempDir()
	check(t, open(t, dir, "build").Put(NewKey("a"), 1, []byte("a")))
	for range 600 {
		if open(t, dir, "build").Get(NewKey("a"), 1) != nil {
			return
		}
		time.Sleep(flushDelay)
	}
	t.Error("a kill would have lost the entry")
}

func TestWritersShareAFolder(t *testing.T) {
	const writers, entries = 4, 500
	dir := t.TempDir()
	entry := func(w, i int) string { return fmt.Sprintf("%d %2000d", w, i) }
	var wg sync.WaitGroup
	for w := range writers {
		c := open(t, dir, "build")
		wg.Go(func() {
			for i := range entries {
				_ = c.Put(NewKey(entry(w, i)), 1, []byte(entry(w, i)))
			}
			if err := c.Close(); err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
	c := open(t, dir, "build")
	for i := range writers * entries {
		if want := entry(i/entries, i%entries); string(c.Get(NewKey(want), 1)) != want {
			t.Fatalf("entry %d is lost", i)
		}
	}
	if n := len(files(dir)); n != 2*writers {
		t.Errorf("%d files, want two for each writer", n)
	}
}

func TestAFailureToWriteIsReported(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "cache")
	c := open(t, dir, "build")
	check(t, os.RemoveAll(dir))
	check(t, os.WriteFile(dir, nil, 0o600))
	if c.Put(NewKey("a"), 1, make([]byte, flushBytes)) == nil || c.Close() == nil {
		t.Error("no error")
	}
}

func TestMeasureAndClear(t *testing.T) {
	dir := t.TempDir()
	fill(t, dir, "build", 1, 2)
	fill(t, dir, "old", 1)
	theirs := []string{filepath.Join(dir, "notes.data"), filepath.Join(dir, buildFolder("old"), "notes.data")}
	for _, path := range theirs {
		check(t, os.WriteFile(path, []byte("mine"), 0o600))
	}
	const size = recordSize + int64(len("a:1"))
	if u, err := Measure(dir, "build"); err != nil || u != (Usage{Entries: 3, Bytes: 3 * size, Stale: size}) {
		t.Errorf("usage %+v, error %v", u, err)
	}
	if removed, err := Clear(dir); err != nil || removed != 3*size {
		t.Errorf("removed %d bytes, error %v", removed, err)
	}
	for _, path := range theirs {
		_, err := os.Stat(path)
		check(t, err)
	}
	if n := len(files(dir)); n != 1 {
		t.Errorf("%d files are left in the builds' folders, want 1", n)
	}
}

// The files in testdata were written by the first release of the format.
func TestStoredFormat(t *testing.T) {
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS("testdata")))
	if got := string(open(t, dir, "build").Get(NewKey("a"), 100)); got != "a:16" {
		t.Errorf("got %q; a new layout needs a new formatVersion", got)
	}
}

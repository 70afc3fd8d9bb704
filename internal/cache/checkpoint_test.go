package cache

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writing(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

func checkpointFiles(dir string) []string {
	paths, _ := filepath.Glob(filepath.Join(dir, "*", "*"+checkpointExt))
	return paths
}

func TestACheckpointIsReplacedWholeOrNotAtAll(t *testing.T) {
	dir, key := t.TempDir(), NewKey("a")
	c := open(t, dir, "build")
	check(t, c.PutCheckpoint(key, 3, writing("old")))
	check(t, c.PutCheckpoint(key, 3, writing("new")))
	full := errors.New("full")
	if err := c.PutCheckpoint(key, 3, func(w io.Writer) error { return errors.Join(writing(strings.Repeat("x", 1e6))(w), full) }); !errors.Is(err, full) {
		t.Errorf("a failed write gives %v", err)
	}
	c = open(t, dir, "build")
	if got := string(c.Checkpoint(key, 3)); got != "new" || c.Checkpoint(key, 2) != nil || c.Damaged() > 0 || len(files(dir)) != 1 {
		t.Errorf("got %q from the files %v", got, files(dir))
	}
}

// Changing this layout needs a new checkpointVersion.
func TestStoredCheckpoint(t *testing.T) {
	dir := t.TempDir()
	check(t, open(t, dir, "build").PutCheckpoint(Key{0xab}, 3, writing("state")))
	const name = "ab000000000000000000000000000000-3.checkpoint"
	got, err := os.ReadFile(filepath.Join(dir, "v1-44575cf5b28512d7", name))
	if want := "fiedler-checkpoint 1 44575cf5b28512d75644bf54a517dcef " + name + "\nstate\x2b\xfe\x18\x34"; err != nil || string(got) != want {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestADamagedOrForeignCheckpointIsIgnored(t *testing.T) {
	dir, other, key := t.TempDir(), t.TempDir(), NewKey("a")
	check(t, open(t, dir, "build").PutCheckpoint(key, 0, writing("state")))
	check(t, open(t, other, "build").PutCheckpoint(key, 1, writing("another batch")))
	check(t, open(t, other, "other build").PutCheckpoint(key, 0, writing("other code")))
	var spoilt [][]byte
	for _, path := range checkpointFiles(other) {
		data, err := os.ReadFile(path)
		check(t, err)
		spoilt = append(spoilt, data)
	}
	path := checkpointFiles(dir)[0]
	whole, err := os.ReadFile(path)
	check(t, err)
	for i := range whole {
		flipped := []byte(string(whole))
		flipped[i] ^= 4
		spoilt = append(spoilt, whole[:i], flipped)
	}
	c := open(t, dir, "build")
	for i, data := range spoilt {
		check(t, os.WriteFile(path, data, 0o600))
		if got := c.Checkpoint(key, 0); got != nil || c.Damaged() != i+1 {
			t.Fatalf("the file %q gives %q", data, got)
		}
	}
}

func TestCheckpointsGoOnlyOnceTheirEntryIsWritten(t *testing.T) {
	dir, key := t.TempDir(), NewKey("a")
	c := open(t, dir, "build")
	for batch := range 3 {
		check(t, c.PutCheckpoint(key, batch, writing("state")))
	}
	check(t, c.Put(key, 16, []byte("sums")))
	c.DropCheckpoints(key, 2)
	if later := open(t, dir, "build"); !later.Has(key, 16) || later.Checkpoint(key, 2) == nil || len(checkpointFiles(dir)) != 1 {
		t.Errorf("a kill now would leave %v", files(dir))
	}

	check(t, c.log.data.file.Close()) // as a full disk would, this fails the next write
	check(t, c.Put(key, 24, []byte("sums")))
	if c.DropCheckpoints(key, 3); len(checkpointFiles(dir)) != 1 {
		t.Error("the checkpoint is gone, and nothing has taken its place")
	}
}

func TestCheckpointsAreMeasuredAndCleared(t *testing.T) {
	dir := t.TempDir()
	c := open(t, dir, "build")
	check(t, c.PutCheckpoint(NewKey("a"), 0, writing("state")))
	for _, name := range []string{".runexp-0123456789abcdef.tmp", "mine.checkpoint"} { // what a kill leaves, and a user's file
		check(t, os.WriteFile(filepath.Join(c.checkpoints.dir, name), []byte("half"), 0o600))
	}
	u, err := Measure(dir, "build")
	check(t, err)
	cleared, err := Clear(dir)
	check(t, err)
	if left := files(dir); u.Checkpoints != 1 || u.Bytes != cleared || len(left) != 1 || filepath.Base(left[0]) != "mine.checkpoint" {
		t.Errorf("measured %+v, cleared %d bytes, and left %v", u, cleared, left)
	}
}

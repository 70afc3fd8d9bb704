//go:build unix

package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

const longSweep = `
experiment = "estimate"
runs = 43
iterations = 20000
[network]
nodes = 20
[sweep]
"links.p" = [1.0, 0.9, 0.8, 0.7, 0.6, 0.5]
seed = [1, 2, 3, 4]
`

// workspace is a folder with longSweep in it.
type workspace struct {
	*testing.T
	dir string
}

func newWorkspace(t *testing.T) workspace {
	w := workspace{t, t.TempDir()}
	w.check(os.WriteFile(filepath.Join(w.dir, "long.toml"), []byte(longSweep), 0o600))
	return w
}

func (w workspace) check(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

// start starts the sweep. Its standard error is complete after Wait.
func (w workspace) start(flags ...string) (*exec.Cmd, *bytes.Buffer) {
	w.Helper()
	cmd := exec.CommandContext(w.Context(), "runexp", append([]string{"run", "long.toml", "--cache=cache", "--format=none"}, flags...)...)
	stderr := new(bytes.Buffer)
	cmd.Dir, cmd.Stderr = w.dir, stderr
	w.check(cmd.Start())
	return cmd, stderr
}

// finish runs the sweep to its end, and returns the CSV and standard error.
func (w workspace) finish(flags ...string) (csv, log string) {
	w.Helper()
	cmd, stderr := w.start(flags...)
	if err := cmd.Wait(); err != nil {
		w.Fatalf("%v: %s", err, stderr)
	}
	data, err := os.ReadFile(filepath.Join(w.dir, "out", "long.csv"))
	w.check(err)
	w.check(os.RemoveAll(filepath.Join(w.dir, "out")))
	return string(data), stderr.String()
}

func (w workspace) cacheFiles(pattern string) []string {
	paths, _ := filepath.Glob(filepath.Join(w.dir, "cache", "*", pattern))
	return paths
}

func (w workspace) awaitCacheEntry() {
	for range 6000 {
		for _, path := range w.cacheFiles("*.index") {
			if info, err := os.Stat(path); err == nil && info.Size() > 0 {
				return
			}
		}
		time.Sleep(10 * time.Millisecond)
	}
	w.Fatal("nothing reached the cache")
}

func TestNoMishapChangesTheCSV(t *testing.T) {
	start := time.Now()
	want, _ := newWorkspace(t).finish("--no-cache")
	duration := time.Since(start)
	expect := func(w workspace, pattern string) {
		w.Helper()
		if got, log := w.finish(); got != want || !regexp.MustCompile(pattern).MatchString(log) {
			w.Errorf("equal to a plain run: %v; the log should match %q:\n%s", got == want, pattern, log)
		}
	}

	t.Run("killed at random moments", func(t *testing.T) {
		w := newWorkspace(t)
		for i := range 5 {
			cmd, _ := w.start("--workers=1")
			if i == 1 {
				w.awaitCacheEntry()
			}
			pause := rand.N(duration / 2)
			t.Log("killing after", pause)
			time.Sleep(pause)
			_ = cmd.Process.Kill() // It may have finished.
			_ = cmd.Wait()
		}
		expect(w, `took [1-9].* from the cache`)
	})

	t.Run("processes at once, then damage", func(t *testing.T) {
		w := newWorkspace(t)
		var cmds []*exec.Cmd
		for _, shard := range []string{"1/2", "2/2", "2/3"} {
			cmd, _ := w.start("--shard", shard)
			cmds = append(cmds, cmd)
		}
		for _, cmd := range cmds {
			w.check(cmd.Wait())
		}
		expect(w, `Computed 0 runs`)
		for _, path := range w.cacheFiles("*.data") {
			data, err := os.ReadFile(path)
			w.check(err)
			data[len(data)/3] ^= 1
			w.check(os.WriteFile(path, data[:len(data)/2], 0o600))
		}
		expect(w, `(?s)damaged in the cache.*Computed [1-9].* from the cache`)
		expect(w, `Computed 0 runs`)
	})
}

// The batch is made as long as this machine needs for one checkpoint and some work after it.
func TestALongBatchGoesOnAfterAKill(t *testing.T) {
	if testing.Short() {
		t.Skip("the first checkpoint takes seconds")
	}
	t.Parallel()
	w := newWorkspace(t)
	const config = "runs = 8\nrecord.samples = 5\nnetwork.nodes = 20\nlinks = { p = 0.7, burst = 5 }\n"
	w.check(os.WriteFile(filepath.Join(w.dir, "long.toml"), []byte(config), 0o600))
	var length string
	for iterations := 4_000_000; w.cacheFiles("*.checkpoint") == nil; iterations = iterations * 3 / 2 {
		length = fmt.Sprint("--set=iterations=", iterations)
		cmd, stderr := w.start(length)
		ended := make(chan error, 1)
		go func() { ended <- cmd.Wait() }()
		for len(ended) == 0 && w.cacheFiles("*.checkpoint") == nil {
			time.Sleep(10 * time.Millisecond)
		}
		_ = cmd.Process.Kill() // It may have finished.
		if err := <-ended; cmd.ProcessState.ExitCode() > 0 {
			t.Fatalf("%v: %s", err, stderr)
		}
		if cmd.ProcessState.Success() {
			iterations = max(iterations, int(float64(iterations)*4/cmd.ProcessState.UserTime().Seconds()))
		}
	}
	if said, err := exec.CommandContext(t.Context(), "runexp", "cache", "--cache", filepath.Join(w.dir, "cache")).Output(); !bytes.Contains(said, []byte("1 checkpoint")) {
		t.Errorf("runexp cache says %q, %v", said, err)
	}
	got, log := w.finish(length)
	want, _ := w.finish(length, "--no-cache")
	if got != want || !strings.Contains(log, "went on from 1 checkpoint") || w.cacheFiles("*.checkpoint") != nil {
		t.Errorf("equal to a plain run: %v; left %v after\n%s", got == want, w.cacheFiles("*.checkpoint"), log)
	}
}

func TestSignalsSayHowToContinue(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		w := newWorkspace(t)
		// The first point shows that the sweep is under way; the second would take hours.
		w.check(os.WriteFile(filepath.Join(w.dir, "long.toml"),
			[]byte("experiment = 'estimate'\nruns = 100000\n[network]\nnodes = 20\n[sweep]\niterations = [2, 1000000]\n"), 0o600))
		cmd, stderr := w.start()
		w.awaitCacheEntry()
		w.check(cmd.Process.Signal(signal))
		_ = cmd.Wait()
		const want = "interrupted; finished runs are in the cache, so repeat the command to continue"
		if got := cmd.ProcessState.ExitCode(); got != 130 || !bytes.Contains(stderr.Bytes(), []byte(want)) {
			t.Errorf("%v: exit status %d after\n%s", signal, got, stderr)
		}
	}
}

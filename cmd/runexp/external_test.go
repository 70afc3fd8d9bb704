//go:build unix

package main

import (
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// The program hangs, and its child holds a named pipe open for as long as it lives.
const hangingSweep = `
network.nodes = 20
estimator = { method = "external", command = ["sh", "-c", "sleep 60 > alive & wait"] }
`

func TestInterruptionLeavesNoProgramBehind(t *testing.T) {
	w := newWorkspace(t)
	w.check(os.WriteFile(filepath.Join(w.dir, "long.toml"), []byte(hangingSweep), 0o600))
	w.check(syscall.Mkfifo(filepath.Join(w.dir, "alive"), 0o600))
	cmd, stderr := w.start("--allow-exec", "--workers=1")
	started, gone := make(chan struct{}), make(chan struct{})
	go func() {
		if alive, err := os.Open(filepath.Join(w.dir, "alive")); err == nil {
			close(started)
			_, _ = io.Copy(io.Discard, alive)
			_ = alive.Close()
			close(gone)
		}
	}()
	await := func(event chan struct{}, failure string) {
		select {
		case <-event:
		case <-time.After(30 * time.Second):
			t.Fatal(failure)
		}
	}
	await(started, "the program has not started")
	w.check(cmd.Process.Signal(os.Interrupt))
	if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != 130 {
		t.Errorf("%v after\n%s", cmd.ProcessState, stderr)
	}
	await(gone, "the program's child is left behind")
}

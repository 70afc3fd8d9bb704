package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

func TestTwoRunsIntoOneFolderBothReachTheGallery(t *testing.T) {
	dir, names, trials := t.TempDir(), []string{"one", "two"}, 25
	if testing.Short() {
		trials = 3
	}
	for _, name := range names {
		if err := os.WriteFile(filepath.Join(dir, name+".toml"), []byte("network.nodes = 8\niterations = 5\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for trial := range trials {
		out := filepath.Join(dir, fmt.Sprint(trial))
		var runs sync.WaitGroup
		for _, name := range names {
			runs.Go(func() {
				cmd := exec.CommandContext(t.Context(), "runexp", "run", filepath.Join(dir, name+".toml"), "--no-cache", "--format=none", "--out", out)
				if said, err := cmd.CombinedOutput(); err != nil {
					t.Errorf("%v: %s", err, said)
				}
			})
		}
		runs.Wait()
		for _, page := range []string{"index.html", "README.md"} {
			if text, err := os.ReadFile(filepath.Join(out, page)); !strings.Contains(string(text), "one.csv") || !strings.Contains(string(text), "two.csv") {
				t.Fatalf("in trial %d, %s lacks a result (error: %v)", trial, page, err)
			}
		}
	}
}

//go:build linux && !race

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Each of these small configs once took gigabytes.
func TestLargeConfigsAreRefusedWithinAMemoryCap(t *testing.T) {
	phases := "network.nodes = 20\nrecord.samples = 1\n[sweep]\nseed = {from = 1, to = 100000, step = 1}\n"
	for start := 1; start <= 200; start++ {
		phases += fmt.Sprintf("[[phase]]\nstart = %d\nlinks.p = 0.5\n", start)
	}
	for want, text := range map[string]string{
		"with so many phases and keys the limit is": phases,
		"plot.title: the text has 1000000":          "network.nodes = 20\n[[plot]]\ntitle = '" + strings.Repeat("x", 1e6) + "'",
	} {
		// The limit is on data, in KiB. One on addresses would count what Go only reserves.
		cmd := exec.CommandContext(t.Context(), "sh", "-c", "ulimit -d 400000 && exec runexp run big.toml --no-cache --workers 2")
		cmd.Dir = t.TempDir()
		if err := os.WriteFile(filepath.Join(cmd.Dir, "big.toml"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 2 || !strings.Contains(string(out), want) {
			t.Errorf("%v, want status 2 and %q:\n%.500s", cmd.ProcessState, want, out)
		}
	}
}

//go:build !race

package netfile

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// The test runs itself again with a quarter of the memory that the content would take.
func TestExpandingPastTheLimitTakesLittleMemory(t *testing.T) {
	const memory, variable = 256 << 20, "FIEDLER_TEST_CAPPED"
	if os.Getenv(variable) == "" {
		cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		cmd.Env = append(os.Environ(), variable+"=1", "GOMAXPROCS=2")
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%.1000s", err, out)
		}
		return
	}
	if err := unix.Setrlimit(unix.RLIMIT_DATA, &unix.Rlimit{Cur: memory, Max: memory}); err != nil {
		t.Fatal(err)
	}
	file := strings.Repeat(gzipped(strings.Repeat("1 2\n", 1<<18)), defaultLimits.bytes>>20+1)
	if _, err := Read(strings.NewReader(file), "f", Options{}); err == nil || !strings.Contains(err.Error(), "larger than the limit") {
		t.Fatalf("got %v", err)
	}
}

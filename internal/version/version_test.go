package version

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestIdentifyTellsBuildsApart(t *testing.T) {
	dir := t.TempDir()
	build := func(constant string, flags ...string) string {
		t.Helper()
		if err := os.WriteFile(filepath.Join(dir, "main.go"), []byte("package main\nfunc main() { println("+constant+") }\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		cmd := exec.Command("go", append(append([]string{"build", "-o", "program"}, flags...), "main.go")...)
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		data, err := os.ReadFile(filepath.Join(dir, "program"))
		if err != nil {
			t.Fatal(err)
		}
		id, err := identify(strings.NewReader(string(data)))
		if err != nil {
			t.Fatal(err)
		}
		return id
	}
	first := build("0.1")
	if strings.Count(first, "/") != 3 {
		t.Errorf("%q is not a build ID, so the whole file was read", first)
	}
	if build("0.2") == first || build("0.1") != first {
		t.Error("the identity does not follow the code")
	}
	if build("0.1", "-ldflags=-buildid=fixed") == build("0.2", "-ldflags=-buildid=fixed") {
		t.Error("an overridden build ID hides a change of code")
	}
}

package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestScriptKeepsAnyTextAsText(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a POSIX shell")
	}
	words := []string{"a b", "it's", `"q"`, "$(echo x)", "`echo x`", "a\nb", "", "*", "~", `\`, "-x;y", "λ#"}
	dir := filepath.Join(t.TempDir(), "it's $HOME")
	if err := os.Mkdir(dir, 0o700); err != nil {
		t.Fatal(err)
	}
	s := Submission{Dir: dir, Command: slices.Concat([]string{"printf", "%s|"}, words), Configs: words, Shards: 7}
	cmd := exec.Command("sh", "-c", s.array().script)
	cmd.Env = append(os.Environ(), "SLURM_ARRAY_TASK_ID=3", "SLURM_CPUS_ON_NODE=4")
	got, err := cmd.CombinedOutput()
	want := strings.Join(slices.Concat(words, []string{"--workers=4", "--shard=3/7", "--"}, words), "|") + "|"
	if err != nil || string(got) != want {
		t.Errorf("error %v, arguments\n%q, want\n%q", err, got, want)
	}
}

func TestValidate(t *testing.T) {
	for option, ok := range map[string]bool{"--account=x": true, "-A": true, "--array=1-2": false, "-a1-2": false, "--wrap": false} {
		if err := (Submission{Options: []string{option}}).Validate(); (err == nil) != ok {
			t.Errorf("%s: %v", option, err)
		}
	}
}

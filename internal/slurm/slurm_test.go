package slurm

import (
	"fmt"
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
	cmd := exec.Command("sh", "-c", s.array(options{}, 0, 7).script)
	cmd.Env = append(os.Environ(), "SLURM_ARRAY_TASK_ID=3", "SLURM_CPUS_ON_NODE=4")
	got, err := cmd.CombinedOutput()
	want := strings.Join(slices.Concat(words, []string{"--workers=4", "--shard=3/7", "--"}, words), "|") + "|"
	if err != nil || string(got) != want {
		t.Errorf("error %v, arguments\n%q, want\n%q", err, got, want)
	}
}

func TestOptions(t *testing.T) {
	for typed, want := range map[string]string{
		"--account=x -A y -Az --comment quiet": "{[--account=x -A y -Az --comment quiet] [] 0 false}",
		"--quiet -Q --qui -HQt 5 -koff":        "{[-H -t 5 -koff] [] 0 false}",
		"--wait --wait-all-nodes=1 --test":     "{[--wait-all-nodes=1 --test] [--wait] 0 true}",
		"--array=%4":                           "{[] [] 4 false}",
		"-a 1-9%2 --x11 --hold":                "{[--x11 --hold] [] 2 false}",

		"--array=1-2":     "the sbatch option --array=1-2 would replace the array",
		"-Ha1-2%2":        "the sbatch option -a1-2%2 would replace the array",
		"--arr %0":        "the sbatch option --arr %0 would replace the array",
		"--wrap x":        "the sbatch option --wrap would replace the sweep",
		"-h":              "the sbatch option --help would replace the sweep",
		"--hold b.toml":   `"b.toml" is not an option`,
		"--time=5 b.toml": `"b.toml" is not an option`,
		"-t 5 6":          `"6" is not an option`,
		"--":              `"--" is not an option`,
		"--comment":       "the sbatch option --comment lacks its value",
	} {
		o, err := parseOptions(strings.Fields(typed), 9)
		got := fmt.Sprint(o)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s gives %s, want %s", typed, got, want)
		}
	}
}

package external

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/pipeline"
	"github.com/fiedler/fiedler/internal/pipeline/study"
	"github.com/fiedler/fiedler/internal/starter"
)

// runConfig runs a config in dir, and returns the rows of its CSV and what it has printed to standard error.
func runConfig(t *testing.T, dir, text string) (rows [][]string, stderr string, err error) {
	t.Helper()
	t.Cleanup(Shutdown)
	path := filepath.Join(dir, "my.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	s, err := study.Load(path, config.Options{})
	if err != nil {
		return nil, "", err
	}
	var out, messages bytes.Buffer
	options := pipeline.Options{
		Out: dir, Formats: []string{"svg"}, Workers: 1, CacheDir: filepath.Join(dir, "cache"), AllowExec: true, Stdout: &out, Stderr: &messages,
	}
	if err := must(pipeline.New([]*study.Study{s}, options)).Run(t.Context()); err != nil {
		return nil, messages.String(), err
	}
	return must(csv.NewReader(bytes.NewReader(must(os.ReadFile(filepath.Join(dir, "my.csv"))))).ReadAll()), messages.String(), nil
}

const network = "runs = 8\nnetwork.nodes = 16\nnetwork.radius = 12\nrecord.samples = 10\n"

var kinds = map[string]string{
	"estimate": "iterations = 300\nlinks.p = 0.7\nlinks.one_way = true\n",
	"control":  "experiment = 'control'\niterations = 300\nlinks.p = 0.7\ncontrol.warmup = 0\ncontrol.target = 9\n",
	"windows":  "experiment = 'control'\niterations = 400\nlinks.p = 0.7\ncontrol.method = 'settled'\ncontrol.window = 40\n",
	"maximize": "experiment = 'maximize'\niterations = 3\nlinks.model = 'collision'\nmaximize.probe_iterations = 50\n",
	"cold":     "experiment = 'maximize'\niterations = 3\nlinks.model = 'packet'\nmaximize.probe_iterations = 50\nmaximize.warm_start = false\n",
}

// agreesInEveryKind compares the CSV of a program that computes Table 1 with that of spi.
func agreesInEveryKind(t *testing.T, dir, settings string) {
	t.Helper()
	for name, kind := range kinds {
		want, _, builtInErr := runConfig(t, dir, network+kind+"[estimator]\nepsilon0 = 0.2\ngamma = 1\nalpha0 = 0.01\nbeta = 0\n")
		got, _, err := runConfig(t, dir, network+kind+"[estimator]\nmethod = 'external'\n"+settings)
		if err = cmp.Or(builtInErr, err); err != nil || len(got) != len(want) || len(got) < 10 {
			t.Fatalf("%s: %d rows for %d; error: %v", name, len(got), len(want), err)
		}
		for r := range want {
			for c := range want[r] {
				a, _ := strconv.ParseFloat(got[r][c], 64)
				if b, err := strconv.ParseFloat(want[r][c], 64); got[r][c] != want[r][c] && (err != nil || !(math.Abs(a-b) <= 1e-9*max(1, math.Abs(b)))) {
					t.Fatalf("%s: the row %v should be %v", name, got[r], want[r])
				}
			}
		}
	}
}

func testCommand(behaviour string) string {
	return fmt.Sprintf("[%q, %q, %q]", must(os.Executable()), asProgram, behaviour)
}

const testParams = "params = {epsilon = 0.2, alpha = 0.01, bar = 0.1}\n"

func TestEveryKindWithFewPrograms(t *testing.T) {
	dir := t.TempDir()
	agreesInEveryKind(t, dir, "command = "+testCommand("well")+"\n"+testParams)
	if started := len(pids(method{Dir: dir})) / 2; started != 2 {
		t.Errorf("one worker took %d programs; it needs two, for the probes of maximize", started)
	}
}

func TestCrashLosesNoFinishedWork(t *testing.T) {
	dir, text := t.TempDir(), network+"iterations = 20\n[estimator]\nmethod = 'external'\n"+testParams
	well := testCommand("well")
	_, _, err := runConfig(t, dir, text+"[sweep]\nestimator.command = ["+well+", "+testCommand("crash")+"]\n")
	if err == nil || !strings.Contains(err.Error(), "my last words") {
		t.Fatalf("the error is %v", err)
	}
	Shutdown()
	before := len(pids(method{Dir: dir}))
	if _, _, err := runConfig(t, dir, text+"command = "+well); err != nil || len(pids(method{Dir: dir})) != before {
		t.Errorf("the finished point was computed again; error: %v", err)
	}
}

func TestCommandIsRequired(t *testing.T) {
	if _, _, err := runConfig(t, t.TempDir(), network+"estimator.method = 'external'"); err == nil || !strings.Contains(err.Error(), "needs a program") {
		t.Errorf("the error is %v", err)
	}
}

// withStarter returns an interpreter, and a folder with the Python starter as mine.py.
func withStarter(t *testing.T, edits ...string) (python, dir string) {
	t.Helper()
	if python, dir = os.Getenv("FIEDLER_PYTHON"), t.TempDir(); python == "" {
		t.Skip("FIEDLER_PYTHON names no interpreter with NumPy")
	}
	text := strings.NewReplacer(edits...).Replace(must(starter.Text("python")))
	if err := os.WriteFile(filepath.Join(dir, "mine.py"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return python, dir
}

func TestPythonAgreesInEveryKind(t *testing.T) {
	python, dir := withStarter(t)
	agreesInEveryKind(t, dir, fmt.Sprintf("command = [%q, 'mine.py']\nparams = {epsilon0 = 0.2, gamma = 1, alpha0 = 0.01, beta = 0}\n", python))
}

// suggestedConfig returns the one in the starter's docstring.
func suggestedConfig(python string) string {
	text := regexp.MustCompile(`(?s)\n    experiment = .*?\n\n\S`).FindString(must(starter.Text("python")))
	return strings.Replace(text[:len(text)-1], `"python3"`, strconv.Quote(python), 1)
}

func TestPythonRunsItsOwnConfig(t *testing.T) {
	python, dir := withStarter(t)
	if _, stderr, err := runConfig(t, dir, suggestedConfig(python)); err != nil || strings.Contains(stderr, "warning") {
		t.Errorf("error: %v\n%s", err, stderr)
	}
}

func TestPythonMistakes(t *testing.T) {
	const line = "x, lx = self.x,"
	for mistake, want := range map[string]string{
		"print('step', k)":            `wrote "step 0" to its standard output`,
		"1 / (3 - k)":                 "ZeroDivisionError",
		"self.z = self.z[:1]; return": "z has the shape (1,)",
	} {
		python, dir := withStarter(t, line, mistake+"; "+line)
		if _, _, err := runConfig(t, dir, suggestedConfig(python)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: the error is %v", mistake, err)
		}
	}
}

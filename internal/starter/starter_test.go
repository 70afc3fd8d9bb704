package starter

import (
	"bytes"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/pipeline"
	"github.com/fiedler/fiedler/internal/pipeline/study"
)

func load(t *testing.T, text string) *study.Study {
	t.Helper()
	c, err := study.Load("my.toml", config.Options{FS: fstest.MapFS{"my.toml": {Data: []byte(text)}}})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// runCleanly requires a config to run, pass its checks and give no warning.
func runCleanly(t *testing.T, text string) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	p, err := pipeline.New([]*study.Study{load(t, text)}, pipeline.Options{
		Out: t.TempDir(), Formats: []string{"svg"}, Workers: 2, NoCache: true, Stdout: &stdout, Stderr: &stderr,
	})
	if err == nil {
		err = p.Run(t.Context())
	}
	if err != nil || strings.Contains(stderr.String(), "warning") {
		t.Errorf("error: %v\n%s%s", err, &stdout, &stderr)
	}
}

func TestStartersRunCleanly(t *testing.T) {
	suggestion := regexp.MustCompile(`(?m)^# ([\w".]+ = )`)
	for _, kind := range Kinds() {
		t.Run(kind, func(t *testing.T) {
			text, err := Text(strings.ToUpper(kind))
			if err != nil {
				t.Fatal(err)
			}
			if got := load(t, text).Points[0].Values["experiment"].Text; got != kind {
				t.Errorf("the starter is of the kind %s", got)
			}
			runCleanly(t, text)
			load(t, suggestion.ReplaceAllString(text, "$1")) // the lines that are commented out are valid too
		})
	}
}

func TestUnknownKind(t *testing.T) {
	for kind, want := range map[string]string{"maximise": `did you mean "maximize"?`, "../x": "use estimate, exact, control, maximize or python"} {
		if _, err := Text(kind); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", kind, err, want)
		}
	}
}

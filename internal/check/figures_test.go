package check_test

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/configs"
	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/pipeline"
	"github.com/fiedler/fiedler/internal/pipeline/study"
	"github.com/fiedler/fiedler/internal/results"
)

// figures gives, for each of the paper's figures, ways to break its method, and words
// of the claims that must notice. The overrides in smaller only save time.
var figures = []struct {
	name    string
	smaller []string
	breaks  map[string][]string
}{
	{name: "fig02-fiedler-vector", breaks: map[string][]string{"estimator.epsilon0=1e-12": {"Each component"}}},
	{name: "fig03-lambda2", breaks: map[string][]string{
		"estimator.epsilon0=1e-12": {"Each estimate"},
		"estimator.alpha0=1e-12":   {"Each estimate"},
	}},
	{name: "fig04-mse", smaller: []string{"iterations=1000"}, breaks: map[string][]string{
		"estimator.epsilon0=1e-12": {"keeps falling", "ends higher"},
	}},
	{name: "fig05-tracking", breaks: map[string][]string{
		"estimator.epsilon0=1e-12": {"first level", "second level", "third level", "settles sooner"},
		"estimator.beta=1":         {"second level"},
	}},
	{name: "fig06-distributed-mse", smaller: []string{"runs=8"}, breaks: map[string][]string{
		"estimator.consensus_step=0.04": {"within 2%"},
		"estimator.max_rounds=3":        {"smaller δ₂"},
	}},
	{name: "fig07-rounds", smaller: []string{"runs=16", "iterations=300", "estimator.plateau_guard=true"}, breaks: map[string][]string{
		"estimator.max_rounds=3": {"smaller δ₂ takes more", "within 15%"},
	}},
	{name: "fig08-control", breaks: map[string][]string{
		"control.mu=1e-12":             {"The estimate ends", "The exact"},
		"control.warmup_epsilon=1e-12": {"stays connected"},
	}},
	{name: "fig09-power", breaks: map[string][]string{
		"control.mu=1e-12": {"rises", "higher when links fail"},
		"control.mu=5e-4":  {"settles"},
	}},
	{name: "fig10-collisions", smaller: []string{"sweep.radio.power={from=0.5,to=12,step=0.5}"}, breaks: map[string][]string{
		"links.model=independent": {"one peak", "More channels"}, // p no longer falls with the power
	}},
	{name: "fig11-maximize", smaller: []string{"network.nodes=200", "iterations=10"}, breaks: map[string][]string{
		"estimator.alpha0=1e-12": {"A large network"},
	}},
}

func TestEachFigureNoticesABrokenMethod(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	for _, f := range figures {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			sound := verdicts(t, f.name, f.smaller...)
			for override, claims := range f.breaks {
				broken := verdicts(t, f.name, slices.Concat(f.smaller, []string{override})...)
				for _, words := range claims {
					i := slices.IndexFunc(sound, func(v results.Verdict) bool { return strings.Contains(v.Claim, words) })
					switch {
					case i < 0:
						t.Errorf("no claim says %q", words)
					case !sound[i].Passed:
						t.Errorf("the sound method fails: %+v", sound[i])
					case broken[i].Passed || strings.HasPrefix(broken[i].Measured, "cannot"):
						t.Errorf("with %s, this should be measured and fail: %+v", override, broken[i])
					}
				}
			}
		})
	}
}

// verdicts runs a built-in config, and returns the outcome of its checks.
func verdicts(t *testing.T, name string, overrides ...string) []results.Verdict {
	t.Helper()
	s, err := study.Load(name+".toml", config.Options{FS: configs.FS, Set: overrides})
	if err != nil {
		t.Fatal(err)
	}
	out := t.TempDir()
	p, err := pipeline.New([]*study.Study{s}, pipeline.Options{Out: out, Workers: 2, NoCache: true, Stdout: io.Discard, Stderr: io.Discard})
	if err != nil {
		t.Fatal(err)
	}
	failure := p.Run(t.Context()) // A failed check is an error too.
	var m results.Manifest
	data, err := os.ReadFile(filepath.Join(out, s.ManifestFile()))
	if err == nil {
		err = json.Unmarshal(data, &m)
	}
	if err != nil {
		t.Fatal(failure, err)
	}
	return m.Checks
}

package reference

import (
	"flag"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/config"
)

var update = flag.Bool("update", false, "rewrite docs/reference.md")

func TestPageIsCurrent(t *testing.T) {
	const page = "../../docs/reference.md"
	if *update {
		if err := os.WriteFile(page, []byte(Markdown()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	if strings.ReplaceAll(string(got), "\r\n", "\n") != Markdown() {
		t.Error("docs/reference.md is stale; run go test ./internal/reference -update")
	}
}

func TestTextListsEveryKeyAndMetric(t *testing.T) {
	text := Text()
	var names []string
	for _, k := range config.Keys() {
		names = append(names, k.Name)
	}
	for _, m := range experiments.AllMetrics() {
		names = append(names, m.Name)
	}
	for _, name := range names {
		if !strings.Contains(text, "\n"+name+" ") {
			t.Errorf("%s is not listed", name)
		}
	}
	if !regexp.MustCompile(`\nradio\.threshold +number from .*; unit: mW; default: 0\.01\b`).MatchString(text) {
		t.Error("radio.threshold lacks its range, unit or default")
	}
}

func TestConditions(t *testing.T) {
	want := map[string]string{
		"title":            "",
		"links.p":          "",
		"network.family":   "network.nodes",
		"network.format":   "no network.nodes",
		"estimator.delta2": "estimator.method = distributed",
		"estimator.delta3": "estimator.method = distributed, and experiment = estimate",
	}
	for _, k := range config.Keys() {
		if text, ok := want[k.Name]; ok && condition(k) != text {
			t.Errorf("%s: got %q, want %q", k.Name, condition(k), text)
		}
	}
}

func TestEverythingIsDocumented(t *testing.T) {
	for _, s := range sections() {
		for _, r := range s.rows {
			if !strings.HasSuffix(r.doc, ".") {
				t.Errorf("%s in %s needs a sentence, and has %q", r.name, s.title, r.doc)
			}
		}
	}
}

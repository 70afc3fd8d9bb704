package netfile

import (
	"os"
	"strings"
	"testing"
)

func TestDocsListEverySetting(t *testing.T) {
	page, err := os.ReadFile("../../docs/formats.md")
	if err != nil {
		t.Fatal(err)
	}
	_, options, _ := strings.Cut(string(page), "## Options")
	for _, s := range Settings {
		_, rest, found := strings.Cut(options, "| `--"+s.Name+"` |")
		row, _, _ := strings.Cut(rest, "\n")
		if !found {
			t.Errorf("the table of options lacks --%s", s.Name)
		}
		for _, choice := range s.Choices {
			if !strings.Contains(row, "`"+choice+"`") {
				t.Errorf("the row of --%s lacks %s", s.Name, choice)
			}
		}
	}
}

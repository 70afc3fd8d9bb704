package figure_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/internal/config"
)

func TestConfigInTheManualIsValid(t *testing.T) {
	page, err := os.ReadFile("../../docs/plots.md")
	if err != nil {
		t.Fatal(err)
	}
	_, text, _ := strings.Cut(string(page), "```toml")
	text, _, _ = strings.Cut(text, "```")
	path := filepath.Join(t.TempDir(), "manual.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	c, err := config.Load(path, config.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if len(c.Plots) != 4 {
		t.Errorf("it has %d plots", len(c.Plots))
	}
}

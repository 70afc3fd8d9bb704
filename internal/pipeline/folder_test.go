package pipeline

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/pipeline/study"
)

const ring = "a b 0.9\nb c 0.8\nc d 0.7\nd a 0.6\n"

// inTempDir moves to a new folder with the given files.
func inTempDir(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o755), os.WriteFile(name, []byte(content), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestCheckOutputs(t *testing.T) {
	inTempDir(t, map[string]string{
		"links.toml": "network.file = 'links.csv'", "links.csv": ring,
		"other/LINKS.toml": "network.nodes = 9",
		"plot.toml":        "network.nodes = 9\n[[plot]]\nname = 'Links'",
		"readme.toml":      "network.file = 'README.md'", "README.md": ring,
		"busy/links.csv/x": "", ".toml": "network.nodes = 9",
	})
	for _, c := range []struct {
		configs   []string
		dir, want string
	}{
		{[]string{"links.toml", "readme.toml"}, "out", ""},
		{[]string{"links.toml"}, ".", "links.toml: its output links.csv would overwrite the input links.csv; choose another --out"},
		{[]string{"links.toml"}, "other/..", "links.toml: its output links.csv would overwrite the input"},
		{[]string{"readme.toml"}, ".", "the report: its output README.md would overwrite the input README.md"},
		{[]string{"links.toml", "other/LINKS.toml"}, "out", "other/LINKS.toml: its output LINKS.csv would overwrite that of links.toml"},
		{[]string{"links.toml", "plot.toml"}, "out", "plot.toml: its output Links.png would overwrite that of links.toml"},
		{[]string{"links.toml"}, "links.csv", "links.csv: is a file, not a folder"},
		{[]string{".toml"}, "out", `.toml: the outputs are named after the config, and "" is empty`},
		{[]string{"links.toml"}, "busy", "links.toml: its output " + filepath.Join("busy", "links.csv") + " is the name of a folder"},
	} {
		configs, err := study.LoadAll(c.configs, config.Options{})
		if err != nil {
			t.Fatal(err)
		}
		err = checkOutputs(configs, c.dir, []string{"png", "svg", "png"})
		if got := fmt.Sprint(err); (err == nil) != (c.want == "") || !strings.HasPrefix(got, c.want) || strings.Contains(got, "\n") {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

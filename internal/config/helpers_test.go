package config_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/pipeline/study"
)

const (
	ring   = "a b 0.9\nb c 0.8\nc d 0.7\nd a 0.6\n"
	square = "node,x,y\na,0,0\nb,5,0\nc,5,5\nd,0,5\n"
)

// folder holds a config c.toml beside some networks.
func folder(text string) fstest.MapFS {
	return fstest.MapFS{
		"c.toml":       {Data: []byte(text)},
		"ring.csv":     {Data: []byte(ring)},
		"xy.csv":       {Data: []byte(square)},
		"directed.csv": {Data: []byte("a b 0.2\nb a 0.6\n")},
		"bad.csv":      {Data: []byte("a b 0.5\nb c 0.5\nc a -1\n")},
	}
}

// load gives a config that names no network a random one, below its last line.
func load(text string, set ...string) (*study.Study, error) {
	if !strings.Contains(text, "netw") && strings.Contains(text, " = ") {
		text += "\n[network]\nnodes = 20"
	}
	return study.Load("c.toml", config.Options{FS: folder(text), Set: set})
}

func mustLoad(t *testing.T, text string, set ...string) *study.Study {
	t.Helper()
	c, err := load(text, set...)
	if err != nil {
		t.Fatalf("%s\nis refused:\n%v", text, err)
	}
	return c
}

// sweepOf writes the points as in "1,spi 0.5,spi".
func sweepOf(c *study.Study) string {
	var points []string
	for _, p := range c.Points {
		var values []string
		for _, k := range c.Swept {
			values = append(values, k.Format(p.Values.Get(k)))
		}
		points = append(points, strings.Join(values, ","))
	}
	return strings.Join(points, " ")
}

// wantProblems requires one line of err for each of want, in order. A wanted
// line is matched from its start, with … standing for any text.
func wantProblems(t *testing.T, err error, want ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("no problem was found, want %q", want)
		return
	}
	lines := strings.Split(err.Error(), "\n")
	ok := len(lines) == len(want)
	for i := 0; ok && i < len(want); i++ {
		rest := lines[i]
		for j, part := range strings.Split(want[i], "…") {
			before, after, found := strings.Cut(rest, part)
			ok, rest = ok && found && (j > 0 || before == ""), after
		}
	}
	if !ok {
		t.Errorf("got\n%v\nwant\n%s", err, strings.Join(want, "\n"))
	}
}

// inTempDir moves to a new folder with the given files.
func inTempDir(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

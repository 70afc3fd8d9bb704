package pipeline

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestCatalog(t *testing.T) {
	fsys := fstest.MapFS{}
	for _, file := range strings.Fields("examples/a.toml examples/a-long.toml extensions/z.toml fig10-y.toml fig01-x.toml networks/n.csv .#fig01-x.toml") {
		fsys[file] = new(fstest.MapFile)
	}
	catalog, err := NewCatalog(fsys)
	if err != nil {
		t.Fatal(err)
	}
	for words, want := range map[string]string{
		"":                  "fig01-x fig10-y z a-long a",
		"fig":               "fig01-x fig10-y",
		"z fig01 fig0":      "fig01-x z",
		"a":                 "a",
		"examples":          "a-long a",
		"paper":             "fig01-x fig10-y",
		"extensions/z.toml": "z",
		"fig01 fig99":       "",
	} {
		chosen, err := catalog.Select(strings.Fields(words))
		if got := strings.Join(chosen.Names(), " "); got != want || (err != nil) != (want == "") {
			t.Errorf("%q chose %q with error %v, want %q", words, got, err, want)
		}
	}
}

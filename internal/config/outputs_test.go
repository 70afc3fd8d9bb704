package config

import "testing"

func TestCheckOutputs(t *testing.T) {
	inTempDir(t, map[string]string{
		"links.toml": "network.file = 'links.csv'", "links.csv": ring,
		"other/LINKS.toml": "network.nodes = 9",
		"plot.toml":        "network.nodes = 9\n" + aPlot + "name = 'Links'",
		"readme.toml":      "network.file = 'README.md'", "README.md": ring,
		"busy/links.csv/x": "",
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
		{[]string{"links.toml"}, "busy", "links.toml: its output …links.csv is the name of a folder"},
	} {
		configs, err := LoadAll(c.configs, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if err = CheckOutputs(configs, c.dir, []string{"png", "svg", "png"}); c.want != "" {
			wantProblems(t, err, c.want)
		} else if err != nil {
			t.Error(err)
		}
	}
	wantProblems(t, CheckOutputs([]*Config{{Name: "nul", Path: "nul.toml"}}, "out", nil), `nul.toml: …"nul" is reserved for a device`)
}

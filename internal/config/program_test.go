package config_test

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/pipeline/study"
	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/setting"
)

var (
	launchKey = &setting.Key{Name: "estimator.launch", Type: setting.Words, Program: true, Unset: "none"}
	extraKey  = &setting.Key{Name: "estimator.extra", Type: setting.Table, Unset: "none"}
)

// TestMain adds a part as late as a user's module does.
func TestMain(m *testing.M) {
	err := schema.RegisterEstimator(&schema.Estimator{
		Declaration: schema.Declaration{Name: "launched", Keys: []*setting.Key{launchKey, extraKey}},
		Resolve:     func(schema.Settings) schema.Method { return schema.Method{} }, Cost: 1,
	})
	if err != nil {
		panic(err)
	}
	m.Run()
}

const launched = "estimator.method = 'launched'\n"

func TestListsOfWords(t *testing.T) {
	c := mustLoad(t, launched+"[sweep]\nestimator.launch = [['a', 'b c'], ['a', 2]]\n"+aPlot+"where = {estimator.launch = ['a', 2]}")
	if got := c.Points[0].Values.Words(launchKey); sweepOf(c) != `a "b c" a 2` || !slices.Equal(got, []string{"a", "b c"}) || len(c.Programs) != 2 {
		t.Errorf("the sweep is %s, with the programs %v", sweepOf(c), c.Programs)
	}
	c = mustLoad(t, launched+"estimator.launch = ['a']", "estimator.launch=[python3, my.py, --n, 1e3, true]")
	if got := c.Points[0].Values.Text(launchKey); got != "python3 my.py --n 1e3 true" {
		t.Errorf("the command is %s", got)
	}
}

func TestOpenTables(t *testing.T) {
	c := mustLoad(t, launched+`[estimator.extra]
Mode = "fast"
warm = false
[sweep]
"estimator.extra.gain" = {from = 1, to = 2, step = 1}
estimator.extra.size = ["auto", 3]
[[plot]]
x = "estimator.extra.gain"
y = "mse"
where = {estimator.extra.size = 3}`, "estimator.extra.note=a, b")
	const want = `{"Mode":"fast","gain":1,"note":"a, b","size":3,"warm":false}`
	if got := c.Points[1].Values.Text(extraKey); got != want || sweepOf(c) != "1,auto 1,3 2,auto 2,3" || !c.Swept[0].Numeric() || c.Swept[1].Numeric() {
		t.Errorf("got %s in the sweep %s", got, sweepOf(c))
	}
	if c.Points[0].Identity() == c.Points[1].Identity() || parameter(c, "estimator.extra.warm") == nil {
		t.Error("an entry is missing from the identity or from the parameters")
	}
}

func TestMistakesInWordsAndOpenTables(t *testing.T) {
	var many strings.Builder
	for i := range 201 {
		fmt.Fprintf(&many, "estimator.extra.p%d = 1\n", i)
	}
	for text, want := range map[string]string{
		launched + "estimator.launch = 'python3 my.py'": `c.toml:2: estimator.launch: …is not a list…["python3", "my.py"]`,
		launched + "estimator.launch = []":              "c.toml:2: estimator.launch: names no program",
		launched + "estimator.launch = [['a'], ['b']]":  "c.toml:2: estimator.launch: takes one value here",
		launched + "estimator.extra = 1":                "c.toml:2: estimator.extra: is a table",
		launched + "estimator.extra.a.b = 1":            "c.toml:2: estimator.extra.a: a table cannot be passed on",
		launched + "estimator.extra.a = nan":            "c.toml:2: estimator.extra.a: nan is not a finite number",
		launched + many.String():                        "c.toml:202: estimator.extra.p200: is one entry too many",
		"estimator.extra.a = 1":                         `c.toml:1: estimator.extra.a: does not apply with estimator.method = "spi"…"launched"`,
		"expect = ['error', 'eror']":                    `c.toml:1: expect: "eror" is not a choice; did you mean "error"?`,
	} {
		_, err := load(text)
		wantProblems(t, err, want)
	}
}

func TestAProgramsFilesCountByTheirContent(t *testing.T) {
	inTempDir(t, map[string]string{
		"in/c.toml": launched + "network.nodes = 9\nestimator.launch = ['python3', 'my.py', '--a=a.json', 'sub']\nestimator.extra.b = 'sub/b'",
		"in/my.py":  "1", "in/a.json": "2", "in/sub/b": "3", "python3": "not in the config's folder",
	})
	c, err := study.Load("in/c.toml", config.Options{})
	if err != nil {
		t.Fatal(err)
	}
	sum := func(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }
	s := c.Points[0]
	if want := map[string]string{"my.py": sum("1"), "a.json": sum("2"), "sub/b": sum("3")}; !maps.Equal(s.Files, want) || len(c.Inputs) != 3 {
		t.Errorf("the files are %v, and the inputs %v", s.Files, c.Inputs)
	}
	if _, err := os.Stat(filepath.Join(s.Dir, "my.py")); err != nil || !filepath.IsAbs(s.Dir) || c.Programs[0].At.Line != 3 {
		t.Errorf("the folder is %s, and the programs are %v", s.Dir, c.Programs)
	}
}

package config_test

import (
	"crypto/sha256"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/text/encoding/unicode"

	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/pipeline/study"
)

const estimateConfig = `title = "Error of the estimate"
experiment = "estimate"
seed = 1
runs = 100
iterations = 2000

[network]
file = "ring.csv"

[links]
p = 0.8

[estimator]
method = "spi"
epsilon0 = 0.6
gamma = 0.9
alpha0 = 1.5
beta = 0.9

[sweep]
"links.p" = [1.0, 0.8, 0.5]

[[plot]]
x = "iteration"
y = "mse"
yscale = "log"
`

const exactConfig = `experiment = "exact"

[network]
positions = "xy.csv"
area = 10000.0

[radio]
power = 1.0
threshold = 0.01

[links]
model = "collision"
channels = 15

[sweep]
"radio.power" = [1.0, 2.0, 4.0]
`

func parameter(c *study.Study, name string) *config.Parameter {
	if i := slices.IndexFunc(c.Parameters, func(p config.Parameter) bool { return p.Key.Name == name }); i >= 0 {
		return &c.Parameters[i]
	}
	return nil
}

func TestLoad(t *testing.T) {
	c := mustLoad(t, estimateConfig)
	if c.Name != "c" || c.Title != "Error of the estimate" || sweepOf(c) != "1 0.8 0.5" {
		t.Errorf("got %q, %q, %q", c.Name, c.Title, sweepOf(c))
	}
	if p := c.Plots; len(p) != 1 || p[0].Name != "c" || p[0].YScale != "log" || !slices.Equal(p[0].Y, []string{"mse"}) {
		t.Errorf("plots are %+v", p)
	}
	if in := c.Inputs; len(in) != 1 || in[0].Path != "ring.csv" || in[0].SHA256 != fmt.Sprintf("%x", sha256.Sum256([]byte(ring))) || len(in[0].Notes) == 0 {
		t.Errorf("inputs are %+v", in)
	}
	if data := c.Points[0].Data; len(data.Names) != 4 || data != c.Points[2].Data {
		t.Errorf("the points should share one network of 4 nodes, and have %+v", data)
	}
	if !parameter(c, "links.p").Swept || parameter(c, "runs").Default || !parameter(c, "links.model").Default || parameter(c, "estimator.delta1") != nil {
		t.Errorf("parameters are %+v", c.Parameters)
	}
}

func TestDefaults(t *testing.T) {
	c := mustLoad(t, exactConfig)
	if c.Title != "c" || len(c.Plots) != 1 || c.Plots[0].Name != "c" || len(c.Points[0].Data.Positions) != 4 {
		t.Errorf("got %+v", c)
	}
}

func TestOrdinaryVariantsMeanTheSame(t *testing.T) {
	encode := func(order unicode.Endianness) string {
		text, _ := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String("# λ₂\n" + estimateConfig)
		return text
	}
	meaning := func(s *study.Study) []any {
		return []any{s.Title, s.Points, s.Parameters, s.Inputs, s.Warnings, s.Plots}
	}
	want := meaning(mustLoad(t, estimateConfig))
	for name, text := range map[string]string{
		"BOM":             "\ufeff" + estimateConfig,
		"UTF-16LE":        encode(unicode.LittleEndian),
		"UTF-16BE":        encode(unicode.BigEndian),
		"CRLF":            strings.ReplaceAll(estimateConfig, "\n", "\r\n"),
		"Windows-1252":    "# 10 m\xb2, \x93caf\xe9\x94\n" + estimateConfig,
		"float for count": strings.NewReplacer("2000", "2e3", "100", "100.0").Replace(estimateConfig),
		"1 for 1.0":       strings.Replace(estimateConfig, "[1.0,", "[1,", 1),
		"case of choices": strings.NewReplacer(`"spi"`, `"SPI"`, `"estimate"`, `"Estimate"`, `"log"`, `"LOG"`).Replace(estimateConfig),
		"bare key":        strings.Replace(estimateConfig, `"links.p"`, "links.p", 1),
		"nested key":      strings.Replace(estimateConfig, "[sweep]\n\"links.p\"", "[sweep.links]\np", 1),
		"single [plot]":   strings.Replace(estimateConfig, "[[plot]]", "[plot]", 1),
		"no last newline": strings.TrimSpace(estimateConfig),
	} {
		if got := meaning(mustLoad(t, text)); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}

func TestSweeps(t *testing.T) {
	for sweep, want := range map[string]string{
		"links.p = 0.5": "0.5",
		"links.p = {from = 0.1, to = 0.7, step = 0.1}":                    "0.1 0.2 0.3 0.4 0.5 0.6 0.7",
		"links.p = {from = 1, to = 0.3, step = 0.3}":                      "1 0.7 0.4",
		"links.p = {from = 0.1, to = 0.5, count = 5}":                     "0.1 0.2 0.3 0.4 0.5",
		"links.p = {from = 1e-4, to = 1, count = 5, scale = 'log'}":       "0.0001 0.001 0.01 0.1 1",
		"links.p = {from = 0.1, to = 1, count = 3, scale = 'log'}":        "0.1 0.316227766017 1",
		"runs = {from = 1, to = 4, count = 7, scale = 'log'}":             "1 2 3 4",
		"network.nodes = {from = 50, to = 400, count = 4, scale = 'log'}": "50 100 200 400",
		"record.node = [3, '7']":                                          "3 7",
		"links.one_way = [true, false]":                                   "true false",
		"network.file = ['ring.csv', 'directed.csv']":                     "ring.csv directed.csv",
		"experiment = ['exact', 'Estimate']":                              "exact estimate",

		"network.nodes = [8, 9]\nlinks.p = [1, 0.5]\nnetwork.seed = [3]":                              "8,1,3 8,0.5,3 9,1,3 9,0.5,3",
		"runs = [1, 2]\nseed = [5, 6]\nlinks.p = [1, 0.5]\npair = [['links.p', 'runs']]":              "1,5,1 1,6,1 2,5,0.5 2,6,0.5",
		"runs = [1, 1]\nseed = [5, 6]\npair = ['runs', 'seed']":                                       "1,5 1,6",
		"estimator.method = ['spi', 'distributed']\nestimator.delta2 = [0.5, 0.1] # not read for spi": "spi,0.5 spi,0.1 distributed,0.5 distributed,0.1",
	} {
		if got := sweepOf(mustLoad(t, "[sweep]\n"+sweep)); got != want {
			t.Errorf("%s\ngives %s, want %s", sweep, got, want)
		}
	}
}

func TestReaderOptionsCanBeSwept(t *testing.T) {
	c := mustLoad(t, "network.file = 'directed.csv'\nnetwork.header = false\n[sweep]\nnetwork.combine = ['min', 'max']")
	a, b := c.Points[0].Data, c.Points[1].Data
	if a.Digest == b.Digest || reflect.DeepEqual(a.Graph, b.Graph) || len(c.Inputs) != 1 {
		t.Errorf("got %+v and %+v from %+v", a, b, c.Inputs)
	}
}

func TestPhasesBuildOnEachOther(t *testing.T) {
	c := mustLoad(t, `network.nodes = 20
network.radius = 9
[sweep]
links.p = [1, 0.9]
[[phase]]
start = 100
radio.power = 3
[[phase]]
start = 2e2
[phase.links]
p = 0.5`)
	var got []string
	for _, ph := range c.Points[1].Phases {
		got = append(got, fmt.Sprint(ph.Start, ph.Values["links.p"].Number, ph.Values["radio.power"].Number))
	}
	if want := []string{"100 0.9 3", "200 0.5 3"}; !slices.Equal(got, want) || len(c.Phases) != 2 || c.Points[1].Values["radio.power"].Number != 0 {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPlotsAndChecks(t *testing.T) {
	c := mustLoad(t, `[sweep]
links.p = {from = 0.1, to = 0.5, step = 0.1}
[[plot]]
y = ["estimate", "exact"]
where = {links.p = [0.1, 0.3]}
[[plot]]
name = "C-2"
y = "mse"
[[plot]]
y = "mse"
width = 6
[[check]]
claim = "falls"
type = "Falling"
metric = "mse"
from = 1e2
where."links.p" = {from = 0.3}`)
	if got := c.Files([]string{"png"}); !slices.Equal(got, []string{"c.csv", "c.json", "c.png", "C-2.png", "c-3.png"}) {
		t.Errorf("files are %q", got)
	}
	if len(c.Plots[0].Where["links.p"]) != 2 || *c.Plots[2].Width != 6 {
		t.Errorf("plots are %+v", c.Plots)
	}
	if k := c.Checks[0]; k.Type != "falling" || *k.From != 100 || k.To != nil || len(k.Where["links.p"]) != 3 {
		t.Errorf("the check is %+v", k)
	}
}

func TestNetworksAreRelativeToTheConfigAndReadOnce(t *testing.T) {
	files := map[string]string{
		"configs/a.toml":            "network.file = 'networks/y.csv'",
		"configs/extensions/b.TOML": "network.file = '../networks/y.csv'",
		"configs/networks/y.csv":    ring,
	}
	embedded := fstest.MapFS{}
	for name, text := range files {
		embedded[name] = &fstest.MapFile{Data: []byte(text)}
	}
	inTempDir(t, files)
	for _, o := range []config.Options{{}, {FS: embedded}} {
		configs, err := study.LoadAll([]string{"configs/a.toml", "configs/extensions/b.TOML"}, o)
		if err != nil {
			t.Fatal(err)
		}
		if b := configs[1]; b.Name != "b" || b.Inputs[0].Path != "../networks/y.csv" || b.Points[0].Data != configs[0].Points[0].Data {
			t.Errorf("got %+v", b)
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(estimateConfig, "links.p=0.8")
	f.Add(exactConfig, "sweep.links.channels={from=5,to=25,step=10}")
	f.Add(pairedConfig, "runs=2")
	f.Add(pairedConfig, "sweep.pair=[seed,runs]")
	for _, c := range mistakes {
		f.Add(c.text, "")
	}
	f.Fuzz(func(t *testing.T, text, override string) {
		if strings.Contains(text+override, "/") || strings.Contains(override, "network.file") || strings.Contains(override, "network.pos") {
			t.Skip("it might name a file on disk")
		}
		c, err := load(text, strings.Fields(override)...)
		if err != nil {
			for _, p := range err.(config.Problems) { //nolint:errorlint // Load promises this type
				if p.File == "" || p.Message == "" || p.Line > 3+strings.Count(text, "\n")+strings.Count(text, "\r") {
					t.Errorf("the problem %#v has no place or no cause", p)
				}
			}
			return
		}
		for _, p := range c.Points {
			if problems := p.Validate(); len(problems) > 0 {
				t.Errorf("an invalid point was accepted: %v", problems)
			}
		}
	})
}

package config_test

import (
	"errors"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/pipeline/study"
)

const pairedConfig = `estimator.gamma = 0.6
[sweep]
runs = [1, 2, 3]
links.p = [1, 0.5, 0.5]
seed = [7, 8]
pair = [["runs", "links.p"]]

[[plot]]
name = "low"
y = "mse"
where = {seed = 8}

[[check]]
claim = "worse with failures"
type = "ordered"
metric = "mse"
along = "seed"
direction = "rising"
`

func TestOverridesShapeTheSweep(t *testing.T) {
	for set, want := range map[string]string{
		"seed=8":                                 "1,1,8 2,0.5,8 3,0.5,8",
		"seed=1 seed=8 runs=2":                   "2,0.5,8",
		"seed=8 links.p=0.5":                     "2,0.5,8 3,0.5,8",
		"seed=8 runs=1e2":                        "100,1,8 100,0.5,8",
		"runs=1 sweep.seed={from=7,to=9,step=1}": "1,1,7 1,1,8 1,1,9",
		"sweep.seed=[7,8,9] sweep.pair=[runs,seed,links.p]":      "1,1,7 2,0.5,8 3,0.5,9",
		"runs=1 seed=8 sweep.estimator.method=[spi,Distributed]": "1,1,8,spi 1,1,8,distributed",
	} {
		if got := sweepOf(mustLoad(t, pairedConfig, strings.Fields(set)...)); got != want {
			t.Errorf("%s gives %s, want %s", set, got, want)
		}
	}
}

func TestOverridesNeedNoQuotes(t *testing.T) {
	c := mustLoad(t, "links.p = 1", "title=MSE, [a=b]", "description='1'", " links.p = .5", "links.one_way=true", "estimator.method=SPI")
	v := c.Points[0].Values
	if c.Title != "MSE, [a=b]" || c.Description != "1" || v["links.p"].Number != 0.5 || v["links.one_way"].Number != 1 || v["estimator.method"].Text != "spi" {
		t.Errorf("got %q, %q and %v", c.Title, c.Description, v)
	}
}

func TestBadOverrides(t *testing.T) {
	for set, want := range map[string]string{
		"runs":                 "--set runs: needs a key and a value; write KEY=VALUE",
		"runs=":                "--set runs=: needs a key and a value",
		"gama=1":               "--set gama=1: gama: unknown key; did you mean estimator.gamma?",
		"links.p=90":           "--set links.p=90: links.p: 90 is out of range",
		"links.p=NaN":          "--set links.p=NaN: links.p: \"NaN\" is not a number",
		"links.p=[1,0.5]":      "--set links.p=[1,0.5]: links.p: takes one value; to try several, write --set sweep.links.p=",
		"sweep.links.p=1,0.5":  "--set sweep.links.p=1,0.5: links.p: the value cannot be read",
		"sweep.links.p=[]":     "--set sweep.links.p=[]: links.p: the list is empty",
		"plot.yscale=log":      "--set plot.yscale=log: plot.yscale: --set does not reach into [[plot]]",
		"estimator.delta2=0.1": "--set estimator.delta2=0.1: estimator.delta2: does not apply",
		"network.file=no.csv":  "--set network.file=no.csv: network.file: no.csv: no such file; give its path from the working folder",
	} {
		_, err := load("runs = 1", set)
		wantProblems(t, err, want)
	}
}

func TestAnOverrideNeedNotApplyToEveryConfig(t *testing.T) {
	files := fstest.MapFS{"a.toml": {Data: []byte("experiment = 'exact'\nnetwork.nodes = 9")}, "b.toml": {Data: []byte("network.nodes = 9")}}
	configs, err := study.LoadAll([]string{"a.toml", "b.toml"}, config.Options{FS: files, Set: []string{"sweep.runs=[5,6]"}})
	if err != nil {
		t.Fatal(err)
	}
	if len(configs[0].Points) != 1 || sweepOf(configs[1]) != "5 6" {
		t.Errorf("got %q and %q", sweepOf(configs[0]), sweepOf(configs[1]))
	}
}

func TestWhatAnOverrideSpoilsIsAWarning(t *testing.T) {
	c := mustLoad(t, pairedConfig, "seed=7", "estimator.method=averaged")
	wantProblems(t, errors.New(strings.Join(c.Warnings, "\n")),
		"c.toml: with --set these keys have no effect: estimator.gamma",
		"c.toml:8: with --set this plot is left out",
		"c.toml:13: with --set this check cannot be tested, and will fail")
	if len(c.Checks) != 1 || len(c.Plots) != 1 || c.Plots[0].Name != "c" {
		t.Errorf("want the check and a default plot, got %+v and %+v", c.Checks, c.Plots)
	}
	_, err := load("estimator.delta2 = 0.1", "runs=3")
	wantProblems(t, err, "c.toml:1: estimator.delta2: does not apply")
}

func TestAnOverrideReplacesTheNetwork(t *testing.T) {
	inTempDir(t, map[string]string{"mine.csv": "x y\ny z\n"})
	for _, text := range []string{"network.nodes = 9\nradio.power = 2", "network.positions = 'xy.csv'", "network.file = 'ring.csv'", "[sweep]\nnetwork.nodes = [8, 9]"} {
		if c := mustLoad(t, text, "network.file=mine.csv"); len(c.Points) != 1 || len(c.Points[0].Data.Names) != 3 || len(c.Inputs) != 1 {
			t.Errorf("%s: got %+v", text, c)
		}
	}
	if c := mustLoad(t, "[sweep]\nnetwork.file = ['ring.csv', 'directed.csv']", "network.file=ring.csv"); sweepOf(c) != "ring.csv" {
		t.Errorf("a swept file should be pinned by its name in the config, and the sweep is %s", sweepOf(c))
	}
	if c := mustLoad(t, "network.nodes = 9\nnetwork.radius = 5", "radio.power=2"); parameter(c, "network.radius") != nil {
		t.Errorf("the power should replace the radius in %+v", c.Parameters)
	}
	if c := mustLoad(t, "network.file = 'ring.csv'", "network.nodes=9"); c.Points[0].Data != nil || len(c.Inputs) != 0 {
		t.Errorf("got %+v", c)
	}
}

package config_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/pipeline/study"
)

const (
	sweepP  = "[sweep]\nlinks.p = [1, 0.5]\n"
	aCheck  = "[[check]]\nclaim = 'x'\nmetric = 'mse'\n"
	aPlot   = "[[plot]]\ny = 'mse'\n"
	aTable  = "[[table]]\nmetric = 'mse'\n"
	badText = "the text holds a control character…use single quotes"
)

// Each config has exactly one mistake, which must give exactly one message.
var mistakes = []struct{ text, want string }{
	// The file
	{"# nothing\n", "c.toml: the config is empty; `runexp new estimate`"},
	{"\x00\x01\x02\x03\x89PNG", "c.toml: the file holds binary data, not text; save"},
	{"runs = 1\nexperiment = exact", "c.toml:2: this is not valid TOML…put text in quotes"},
	{"a = " + strings.Repeat("[", 99), "c.toml:1: tables and lists are nested more than 16 deep"},

	// Keys
	{"[estimator]\n\ngama = 0.5", "c.toml:3: estimator.gama: unknown key; did you mean estimator.gamma?"},
	{"gamma = 0.5", "c.toml:1: gamma: unknown key; did you mean estimator.gamma?"},
	{"[links]\nruns = 5", "c.toml:2: links.runs: unknown key; did you mean runs? It belongs above the first [table]"},
	{"flavour = 1", "c.toml:1: flavour: unknown key; `runexp keys` lists them all"},
	{"[netwurk]\nnodes = 9\nseed = 2", "c.toml:1: netwurk: unknown table; did you mean network?"},
	{"[[plots]]\ny = 'mse'", "c.toml:1: plots: unknown table; did you mean plot?"},
	{"network = 'ring.csv'", "c.toml:1: network: is a table of keys; write [network]"},
	{"Runs = 5", "c.toml:1: Runs: unknown key, as names are in lower case; did you mean runs?"},
	{"runs = 5\nRUNS = 6", "c.toml:2: RUNS: differs only by case from runs on line 1"},
	{"'links.p' = 1\n[links]\np = 0.5", "c.toml:3: links.p: is already set on line 1"},
	{"\"a\\u001b[2J\" = 1", `c.toml:1: "a\x1b[2J": unknown key`},
	{"[estimator]\ndelta2 = 0.1", `c.toml:2: estimator.delta2: does not apply with estimator.method = "spi"; remove it, or use estimator.method = "distributed"`},
	{"experiment = 'exact'\nruns = 9", `c.toml:2: runs: does not apply with experiment = "exact"; remove it, or use experiment = "estimate" or`},
	{"experiment = 'exact'\nestimator.delta2 = 0.1", `c.toml:2: estimator.delta2: does not apply with experiment = "exact"; remove it, or use experiment = "estimate" together with estimator.method = "distributed"`},
	{"network.combine = 'min'\nnetwork.nodes = 9", "c.toml:1: network.combine: does not apply to a random network; remove it, or use network.file"},
	{"network.file = 'ring.csv'\nradio.power = 2", "c.toml:2: radio.power: does not apply with network.file; remove it, or use network.positions"},
	{"[sweep]\nlinks.channels = [5, 9]", `c.toml:2: links.channels: does not apply…links.model = "collision"`},

	// Values
	{"links.p = 90", "c.toml:1: links.p: 90 is out of range; it must be …1 (for 90%, write 0.9)"},
	{"links.p = nan", "c.toml:1: links.p: nan is not a finite number"},
	{"radio.power = inf", "c.toml:1: radio.power: inf is not a finite number"},
	{"links.p = '0.5'", `c.toml:1: links.p: "0.5" is text; write the number without quotes`},
	{"links.p = [1, 0.5]", `c.toml:1: links.p: takes one value here; to try several, write "links.p" = … under [sweep]`},
	{"seed = -1", "c.toml:1: seed: -1 is out of range"},
	{"seed = 9007199254740993", "c.toml:1: seed: 9007199254740993 has too many digits"},
	{"runs = 2.5", "c.toml:1: runs: 2.5 is not a whole number"},
	{"runs = 2026-01-01", "c.toml:1: runs: 2026-01-01 is not a number"},
	{"links.one_way = 'yes'", `c.toml:1: links.one_way: "yes" is neither true nor false`},
	{"experiment = 'contrl'\ncontrol.target = 0.1", `c.toml:1: experiment: "contrl" is not a choice; did you mean "control"?`},
	{"title = true", "c.toml:1: title: true is not text"},
	{`title = "$\bar{L}$"`, "c.toml:1: title: " + badText},
	{`title = "$\nu$"`, "c.toml:1: title: " + badText},
	{`network.file = "data\new.csv"`, "c.toml:1: network.file: " + badText},
	{"estimator.method = 'distributed'\nlinks.one_way = true", "c.toml:1: estimator.method: consensus"},

	{"\nexperiment = 'maximize'", "c.toml:2: links.model: without collisions"},

	// Networks
	{"\nnetwork.file = 'rign.csv'", "c.toml:2: network.file: rign.csv: no such file; give its path from the config's folder, or did you mean ring.csv?"},
	{"network.file = 'bad.csv'", "c.toml:1: network.file: bad.csv:3: "},
	{"[network]\nseed = 2", "c.toml:2: network.nodes: there is no network"},
	{"network.file = 'ring.csv'\nnetwork.nodes = 9", "c.toml:2: network.nodes: network.file already gives the network"},
	{"network.file = ''", "c.toml:1: network.file: the file name is empty"},
	{"network.file = 'ring.csv'\nnetwork.encoding = 'klingon'", `c.toml:2: network.encoding: "klingon" is not a known encoding`},

	// Sweeps
	{"runs = 1\n[sweep]", "c.toml:2: sweep: the sweep is empty"},
	{"[sweep]\nlinks.p = []", "c.toml:2: links.p: the list is empty"},
	{"[sweep]\nlinks.p = [\n1,\n90]\n" + aPlot + "x = 'links.p'\nwhere = {links.p = 90}", "c.toml:4: links.p: 90 is out of range"},
	{"[sweep]\nlinks.p = [1, 0.5, 1.0]", "c.toml:2: links.p: 1 is in the sweep twice"},
	{"[sweep]\n'link.p' = [1]", "c.toml:2: link.p: unknown key; did you mean links.p?"},
	{"[sweep]\nlinks.p = '0.1:0.1:1'", `c.toml:2: links.p: "0.1:0.1:1" is text; write a list`},
	{"[sweep]\nlinks.p = {from = 0.1, stop = 1, count = 3}", "c.toml:2: links.p.stop: unknown key; did you mean to?"},
	{"[sweep]\ntitle = ['a']", "c.toml:2: title: cannot be swept"},
	{"[[sweep]]\nruns = [1]", "c.toml:1: sweep: must be one table"},
	{"[sweep]\nlinks.p = {from = 0.1, to = 1}", "c.toml:2: links.p: a range needs from, to, and either count or step"},
	{"[sweep]\nlinks.p = {from = 0.1, to = 1, cuont = 3}", "c.toml:2: links.p.cuont: unknown key; did you mean count?"},
	{"[sweep]\nlinks.p = {from = 0, to = 1, count = 3, scale = 'log'}", "c.toml:2: links.p: a log range cannot reach 0"},
	{"[sweep]\nlinks.p = {from = 0.1, to = 1, step = 0}", "c.toml:2: links.p: step = 0 never gets from 0.1 to 1"},
	{"[sweep]\nlinks.p = {from = 0.1, to = 1, count = 0}", "c.toml:2: links.p: count = 0 cannot hold both ends"},
	{"[sweep]\nlinks.p = {from = 0.5, to = 2, step = 0.5}", "c.toml:2: links.p: 1.5 is out of range"},
	{"[sweep]\nlinks.model = {from = 1, to = 2, step = 1}", "c.toml:2: links.model: is not a number, so it has no range"},
	{sweepP + "runs = [1, 2, 3]\npair = [['links.p', 'runs']]", "c.toml:4: sweep.pair: paired keys need equally many values, but links.p has 2 and runs has 3"},
	{sweepP + "pair = [['links.p', 'runs']]", `c.toml:3: sweep.pair: "runs" is not a swept key; add it to [sweep]`},
	{sweepP + "pair = true", "c.toml:3: sweep.pair: needs two or more keys"},

	// Limits
	{"title = '" + strings.Repeat("λ", 10_001) + "'", "c.toml:1: title: the text has 10001 characters, and the limit is 10000"},
	{"runs = 1e7\nrecord.runs = true", "c.toml:2: record.runs: the file of runs would have …rows, and the limit is 20000000"},
	{"[sweep]\nlinks.p = {from = 0.5, to = 1, step = 1e-300}", "c.toml:2: links.p: the range has 5e299 values, and the limit is 100000 points"},
	{"[sweep]\nseed = {from = 1, to = 1000, step = 1}\nruns = {from = 1, to = 1000, step = 1}", "c.toml:2: sweep: 1000 × 1000 makes 1000000 points, and the limit is 100000"},
	{"network.nodes = 1e12", "c.toml:1: network.nodes: 1e12 is out of range"},
	{"iterations = 1e18", "c.toml:1: iterations: 1e18 is out of range"},
	{"network.nodes = 1e6\nnetwork.area = 100", "c.toml:1: network.nodes: the network would have about …links, and the limit is"},
	{"iterations = 1e6\nrecord.samples = 1e4\n[sweep]\nseed = {from = 1, to = 5000, step = 1}", "c.toml:2: record.samples: the results would have more than 20000000 rows"},
	{strings.Repeat(aPlot, 201), "c.toml:401: plot: there are 201 of these tables, and the limit is 200"},

	// Phases
	{"[[phase]]\nstart = 5\nlinks.p = 1\n[[phase]]\nlinks.p = 0.5", "c.toml:4: phase.start: is missing"},
	{"[[phase]]\nstart = 5\nlinks.p = 7\n[[phase]]\nstart = 6\nlinks.p = 1", "c.toml:3: links.p: 7 is out of range"},
	{"[[phase]]\nstart = 5\nlinks.p = 1\n[[phase]]\nstart = 5\nlinks.p = 0.5", "c.toml:5: phase.start: 5 is not after the start of the phase before"},
	{"[[phase]]\nstart = 5\nruns = 3", "c.toml:3: runs: cannot change during a run…links.p"},
	{"[[phase]]\nstart = 5000\nlinks.p = 1", "c.toml:2: iterations: the run ends after 2000 steps"},
	{"[[phase]]\nstart = 5", "c.toml:1: phase: changes nothing"},
	{"iterations = 100\n[[phase]]\nstart = 500\nlinks.p = 0.5", "c.toml:1: iterations: the run ends after 100 steps, before the phase"},

	// Plots
	{"[[plot]]\ny = 'mes'\n" + aPlot, "c.toml:2: plot.y: …mes…mse"},
	{"[[plot]]\ny = 'coverage'", `c.toml:2: plot.y: "coverage" is not recorded with these settings`},
	{"[[plot]]\ny = 'lambda2'", `c.toml:2: plot.y: …did you mean "exact"?`},
	{aPlot + `ylabel = '\lambda_2'`, `c.toml:3: plot.ylabel: \lambda stands outside maths`},
	{aPlot + "x = 'links.p'", `c.toml:3: plot.x: "links.p" is not a swept key; add it to [sweep]`},
	{aPlot + "yscael = 'log'\n" + aPlot + "yscale = 'log'", "c.toml:3: plot.yscael: unknown key; did you mean yscale?"},
	{aPlot + "Y = 'exact'", "c.toml:3: plot.Y: differs only by case from y on line 2"},
	{aPlot + "runs = 3", "c.toml:3: plot.runs: unknown key here; move runs above the first [table]"},
	{aPlot + "ymin = nan", "c.toml:3: plot.ymin: nan is not a finite number"},
	{aPlot + "yscale = 'ln'", `c.toml:3: plot.yscale: "ln" is not a choice; use linear or log`},
	{aPlot + `ylabel = "$\theta$"`, "c.toml:3: plot.ylabel: " + badText},
	{sweepP + aPlot + "where = {links.p = 0.8}", "c.toml:5: plot.where: links.p = 0.8 is not in the sweep; use 1 or 0.5"},
	{sweepP + aPlot + "where = {p = 1}", `c.toml:5: plot.where: p is not a swept key; did you mean "links.p"?`},
	{aPlot + "name = '../x'", `c.toml:3: plot.name: "../x" is a path, and could leave the output folder`},
	{aPlot + `name = '..\x'`, `c.toml:3: plot.name: "..\\x" is a path`},
	{aPlot + "name = 'C:x'", `c.toml:3: plot.name: "C:x" cannot be a file name on every system`},
	{aPlot + "name = 'Aux'", `c.toml:3: plot.name: "Aux" is reserved for a device on Windows`},
	{aPlot + "name = 'x.png'", `c.toml:3: plot.name: "x.png" ends in .png`},
	{aPlot + "name = 'x'\n" + aPlot + "name = 'X'", `c.toml:6: plot.name: "X" would overwrite the plot that is named on line 3`},
	{"plot = 'mse'", "c.toml:1: plot: must be made of tables"},

	// Tables
	{"[[table]]\ncaption = 'x'", "c.toml:1: table.metric: is missing; use estimate"},
	{"[[table]]\nmetric = 'mes'", `c.toml:2: table.metric: "mes" is not recorded with these settings; did you mean "mse"?`},
	{aTable + "columns = 'links.p'", `c.toml:3: table.columns: "links.p" is not a swept key`},
	{aTable + "heading = ['a', 'b']", "c.toml:3: table.heading: has 2 entries, and metric has 1"},
	{aTable + `caption = '$\input{x}$'`, `c.toml:3: table.caption: \input is not a known command`},
	{aTable + "digits = 0", "c.toml:3: table.digits: 0 is out of range"},
	{aTable + "name = 'x.tex'", `c.toml:3: table.name: "x.tex" ends in .tex`},
	{aTable + "[sweep]\nseed = {from = 1, to = 1001, step = 1}", "c.toml:1: table.where: the table would have 1001 rows"},
	{aTable + "columns = 'seed'\n[sweep]\nseed = {from = 1, to = 51, step = 1}", "c.toml:3: table.columns: the table would have 51 columns"},

	// Checks
	{aCheck + "type = 'falling'\n" + aCheck, "c.toml:5: check.type: is missing"},
	{aCheck + "type = 'fallign'", `c.toml:4: check.type: "fallign" is not a choice; did you mean "falling"?`},
	{aCheck + "type = 'near'\nvalue = 0\ntolrance = 0.1", "c.toml:6: check.tolrance: unknown key; did you mean tolerance?"},
	{aCheck + "type = 'below'\nagainst = 'exat'", `c.toml:5: check.against: "exat" is not a metric of this config; did you mean "exact"?`},
	{"iterations = 100\n" + aCheck + "type = 'below'\nvalue = 1\nfrom = 500", "c.toml:7: check.from: no sample lies in the window"},
	{sweepP + aCheck + "type = 'peak'\nalong = 'links.p'", "c.toml:7: check.along: a check of type peak needs 3 values of links.p, and finds 2"},
}

func TestEachMistakeHasItsMessage(t *testing.T) {
	for _, c := range mistakes {
		_, err := load(c.text)
		wantProblems(t, err, c.want)
	}
}

func TestAllMistakesAreReportedTogether(t *testing.T) {
	_, err := load(`runs = 0
iteratons = 100
[network]
file = "missing.csv"
[links]
p = 90
[estimator]
delta1 = 0.1
gamma = nan
[sweep]
"estimator.beta" = []
[[plot]]
y = "speed"
[[check]]
claim = "x"
type = "falling"
metric = "erorr"
`, "seed=x")
	wantProblems(t, err, "c.toml:1: runs:", "c.toml:2: iteratons:", "c.toml:4: network.file:", "c.toml:6: links.p:",
		"c.toml:8: estimator.delta1:", "c.toml:9: estimator.gamma:", "c.toml:11: estimator.beta:", "c.toml:13: plot.y:",
		"c.toml:17: check.metric:", "--set seed=x: seed:")
}

func TestABadChoiceHidesOnlyWhatDependsOnIt(t *testing.T) {
	_, err := load("links.model = 'colision'\nlinks.channels = 5\nestimator.delta2 = 0.1\nnetwork.nodes = 1")
	wantProblems(t, err, "c.toml:1: links.model:", "c.toml:3: estimator.delta2: does not apply", "c.toml:4: network.nodes:")
}

func TestAConflictNamesItsPoint(t *testing.T) {
	_, err := load("links.one_way = true\n[sweep]\nestimator.method = ['spi', 'distributed']\nruns = [1, 2]")
	wantProblems(t, err, `c.toml:3: estimator.method: …(at estimator.method = "distributed", runs = 1)`)
}

func TestARunMustFitInMemory(t *testing.T) {
	var crowd strings.Builder
	crowd.WriteString("node,x,y\n")
	for i := range 15_000 {
		fmt.Fprintf(&crowd, "n%d,%d,%d\n", i, i%100, i/100)
	}
	inTempDir(t, map[string]string{"xy.csv": crowd.String(), "c.toml": "network.positions = 'xy.csv'\n[sweep]\nradio.power = [1e-2, 1e4]"})
	_, err := study.Load("c.toml", config.Options{})
	wantProblems(t, err, "c.toml:1: network.positions: a run would need about …GiB of memory, and the limit is 8 GiB…(at radio.power = 10000)")
}

func TestUnreadableConfigs(t *testing.T) {
	inTempDir(t, map[string]string{"sweep.toml": "runs = 0\nnetwork.nodes = 9", "huge.toml": strings.Repeat("#", config.MaxFileSize+1), "dir/x": ""})
	_, err := study.LoadAll([]string{"sweep", "huge.toml", "dir", "sweep.toml"}, config.Options{})
	wantProblems(t, err, "sweep: no such file; …did you mean sweep.toml?", "huge.toml: the file is over 1 MiB", "dir: cannot be read", "sweep.toml:1: runs:")
}

func TestANetworkIsNoConfig(t *testing.T) {
	_, err := study.Load("xy.csv", config.Options{FS: folder("")})
	wantProblems(t, err, "xy.csv:1: this is not a TOML config; give a network to `runexp analyze`")
}

func TestAnOverrideWithCommasIsShownTheSweep(t *testing.T) {
	_, err := load("runs = 1", "links.p=0.5,0.8")
	wantProblems(t, err, "--set links.p=0.5,0.8: links.p: …--set 'sweep.links.p=[0.5,0.8]'")
}

func TestTextInAGuessedEncodingGetsAWarning(t *testing.T) {
	if c := mustLoad(t, "title = 'café'"); len(c.Warnings)+len(mustLoad(t, "runs = 1 # caf\xe9").Warnings) > 0 {
		t.Error("UTF-8 or a comment gets a warning")
	}
	const want = `c.toml:2: the file is not UTF-8, and as Windows-1252 this text reads "café"`
	if got := mustLoad(t, "runs = 1\ntitle = 'caf\xe9'").Warnings; len(got) != 1 || !strings.HasPrefix(got[0], want) {
		t.Errorf("got %q", got)
	}
}

func TestAFloodOfMistakesIsCutShort(t *testing.T) {
	var text strings.Builder
	for i := range 20_000 {
		fmt.Fprintf(&text, "key%d = 1\n", i)
	}
	_, err := load(text.String())
	if lines := strings.Split(err.Error(), "\n"); len(lines) != config.MaxProblems+1 || !strings.Contains(lines[config.MaxProblems], "more problems") {
		t.Errorf("got %d lines, the last being %s", len(lines), lines[len(lines)-1])
	}
}

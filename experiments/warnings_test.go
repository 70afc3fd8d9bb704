package experiments_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/experiments"
)

func TestEachWarningFiresAndItsRemedySilencesIt(t *testing.T) {
	const (
		control  = "experiment=control positions=line target=0.5 "
		maximize = "experiment=maximize positions=line model=packet "
		table2   = "method=distributed delta1=0.01 "
	)
	for _, c := range []struct{ text, want, remedy string }{
		{"file=split", "disconnected.*runexp analyze", "file=path"},
		{"file=path p=0", "disconnected.*raise links.p", "p=1"},
		{"positions=wide", `disconnected.*radio.power above 4 mW \(network.radius above 20 m\)`, "power=4"},
		{"positions=wide mobility.model=walk gamma=0 beta=0 epsilon0=0.1", "^where the nodes start, .*disconnected", "power=4"},
		{"file=path epsilon_bar=0.56", `condition \(5\).*below 2/λ_N = 0.553`, "epsilon_bar=0.55"},
		{"file=path gamma=0 epsilon0=0.51 @9 p=1", "constant step.*estimator.epsilon0 below .* = 0.5$", "epsilon0=0.49"},
		{"file=path epsilon0=30", "still 0.622 at the end.*lower estimator.epsilon0", "epsilon0=20"},
		{"file=path gamma=0.5", `gamma = 0.5 breaks condition \(14\).*above 0.5`, "gamma=0.51"},
		{"file=path beta=1.1", `beta = 1.1 breaks condition \(15\).*at most 1`, "beta=1"},
		{"file=path beta=0.1", `beta = 0.1 breaks condition \(15\)`, "beta=0"},
		{"file=path beta=0 alpha0=2 @9 p=1", "unstable; lower estimator.alpha0", "alpha0=1"},
		{"file=path gamma=1 epsilon0=0.1", "too little for the gap.*lower estimator.gamma", "gamma=0.6"},
		{"positions=line power=16 node=a", "repeated.*compare the estimate", "power=1"},

		{"file=path method=distributed delta1=0.13", "too small for estimator.delta1.*below .* = 0.127", "delta1=0.12"},
		{table2 + "file=path consensus_step=0.6", "consensus diverges.*consensus_step below .* = 0.553", "consensus_step=0.5"},
		{table2 + "nodes=30 radius=12 epsilon_bar=0.01 delta1=1e-3 area=2000 connected=true @9 radius=99", "consensus diverges.* = 0.0667", "consensus_step=0.06"},
		{"file=path method=averaged model=packet", `not symmetric.*"counted"`, "method=counted"},
		{"file=path method=averaged @9 p=0.5", "lags behind.*estimator.memory", "method=counted memory=50"},
		{"file=path method=epochs @9 p=0.5", "lags behind", "method=spi gamma=0 beta=0"},
		{"file=path method=counted @9 p=0.5", "lags behind", "memory=50"},
		{"file=path method=epochs iterations=70", "too short.*over 76 iterations", "iterations=200"},

		{control + "warmup=5000", "within control.warmup.*raise iterations", "iterations=6000"},
		{control + "warmup_epsilon=0.5001", "warm-up's constant step.*warmup_epsilon below .* = 0.5$", "warmup_epsilon=0.49"},
		{control + "method=averaged", `overshoots.*"settled"`, "control.method=settled iterations=50000"},
		{control + "control.method=settled iterations=50000 method=epochs", `split network.*"counted"`, "method=counted"},
		{control + "target=0.4 max_power=3 @9 positions=wide", "no power.*max_power above 4 mW", "max_power=5"},
		{control + "target=0.3", "jumps from 0 to 0.382.*min_power = 1.00001", "power=2 min_power=1.00001"},
		{control + "target=6", "at most 5 within the limits.*lower control.target", "target=5"},
		{control + "target=1 model=packet channels=2", "at most 0.3.* within the limits", "target=0.3"},
		{maximize + "power=0.5", `starts disconnected.*"log"`, "maximize.method=log"},
		{maximize + "method=averaged model=collision area=999 power=100", "less than once in a probe.*lower radio.power", "power=10"},
		{maximize + table2 + "model=collision area=1e4", "split network", "method=spi"},
	} {
		got := prepare(t, point(c.text), experiments.NewMemo()).Warnings()
		if len(got) != 1 || !regexp.MustCompile(c.want).MatchString(got[0]) {
			t.Errorf("%s warns %q, want only %q", c.text, got, c.want)
		}
		start, phases, ok := strings.Cut(c.text, "@")
		if start += " " + c.remedy; ok {
			start += " @" + phases
		}
		if got := prepare(t, point(start), experiments.NewMemo()).Warnings(); len(got) > 0 {
			t.Errorf("%s still warns %q", start, got)
		}
	}
}

func TestValidateBlamesAKeyAndGivesARemedy(t *testing.T) {
	const control = "experiment=control positions=line "
	for text, want := range map[string]string{
		"":                                    "network.nodes: there is no network.*give file",
		"file=path nodes=5":                   "network.nodes: network.file already.*keep one",
		"nodes=5 radius=3 power=1":            "network.radius: radio.power already.*keep one",
		"file=single":                         "network.file: .*fewer than two nodes.*check the file",
		"file=path @5 file=pair":              "network.file: .*same nodes.*value 0",
		"nodes=1e6 power=100":                 "network.nodes: .*links, and the limit.*fewer nodes",
		"positions=line model=collision":      "network.area: .*on a line.*give the area",
		"experiment=exact file=path @5 p=0.5": "experiment: .*no phases.*sweep",
		"file=path iterations=5 @5 p=0.5":     "iterations: .*before the phase.*raise it",

		"file=path method=distributed one_way=true": `estimator.method: .*one way.*"spi"`,
		"file=path method=epochs model=packet":      `estimator.method: .*one way.*"spi"`,
		"file=path order=6":                         "estimator.order: .*only 5 eigenvalues; lower",
		"file=path order=5 iterations=3":            "estimator.order: .*raise iterations",
		"file=path order=3 @5 p=0.5":                "estimator.order: .*stays the same; remove",
		"file=path node=z":                          `record.node: .*no node "z".*such as "a"`,
		"nodes=5 node=6":                            `record.node: .*no node "6".*such as "1"`,
		"file=path decay=true order=3":              "record.decay: .*one fixed vector; remove",
		"file=pair decay=true":                      "record.decay: two nodes.*remove",

		"experiment=control file=path":                  "network.file: .*another power.*network.positions",
		control + "min_power=2":                         "radio.min_power: .*above the start.*lower it",
		control + "max_power=0.5":                       "radio.max_power: .*raise it",
		control + "min_power=1 max_power=1":             "radio.max_power: .*raise it",
		control + "@5 power=2":                          "radio.power: .*a phase cannot; change links.p",
		control + "control.method=settled model=packet": `control.method: .*"proportional"`,
		"experiment=maximize positions=line":            `links.model: .*no peak.*"collision"`,
	} {
		got := point(text).Validate()
		if len(got) != 1 || !regexp.MustCompile("^"+want).MatchString(got[0].Key+": "+got[0].Message) {
			t.Errorf("%s has the problems %q, want only %q", text, got, want)
		}
	}
}

func TestPrepareExplainsWhatCannotRun(t *testing.T) {
	for text, want := range map[string]string{
		"file=vast":                          "scale them down",
		"nodes=3 connected=true radius=1e-6": "raise radio.power",
		"experiment=maximize positions=line model=packet p=0":                    "no peak",
		"experiment=maximize positions=wide model=collision area=99 max_power=2": "raise radio.max_power",
	} {
		if _, err := experiments.Prepare(t.Context(), point(text), 0, experiments.NewMemo()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", text, err, want)
		}
	}
}

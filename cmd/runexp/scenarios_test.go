package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

// scenarioConfigs returns every scenario under every estimator, and under the kinds that steer.
func scenarioConfigs() map[string]string {
	const nodes = "network.nodes = 13\n"
	scenarios := map[string]string{
		"bursts":    nodes + "links.burst = 5\nlinks.p = 0.7\n",
		"fading":    nodes + "radio.fading = 'rayleigh'\nradio.shadowing = 4\n",
		"waypoints": nodes + "mobility.model = 'waypoint'\nmobility.speed = 0.3\nlinks.p = 0.8\nlinks.burst = 3\n",
		"walk":      nodes + "mobility.model = 'walk'\nmobility.speed = 0.3\nmobility.interval = 4\nradio.shadowing = 3\n",
		"failures":  nodes + "network.uptime = 100\nnetwork.downtime = 10\nlinks.p = 0.8\n",
		"noise":     nodes + "links.noise = 0.001\nlinks.bits = 12\nlinks.p = 0.8\n",
		"family":    nodes + "network.family = 'watts_strogatz'\nnetwork.deployments = 2\nlinks.p = 0.8\n",
		"replay":    "network.trace = 'ratios.csv'\nnetwork.step = 1\nnetwork.window = 5\n",
	}
	const (
		common  = "runs = 9\nrecord.runs = true\nrecord.samples = 5\n"
		methods = `["spi", "distributed", "averaged", "epochs", "counted", "yang", "kempe", "flooding"]`
	)
	configs := map[string]string{
		"packets": common + scenarios["bursts"] + "links.model = 'packet'\niterations = 40\nsweep.'estimator.method' = ['spi', 'averaged', 'counted']",
	}
	for name, keys := range scenarios {
		configs[name] = common + keys + "iterations = 40\nestimator.max_rounds = 9\nestimator.first_flood = 10\nsweep.'estimator.method' = " + methods
		if name == "family" || name == "replay" { // they have no power
			continue
		}
		keys += "sweep.'estimator.method' = ['spi', 'counted']\n"
		configs[name+"-control"] = common + keys + "experiment = 'control'\niterations = 40\ncontrol.warmup = 7\ncontrol.window = 5\n" +
			"sweep.'control.method' = ['proportional', 'settled']"
		configs[name+"-maximize"] = common + keys + "experiment = 'maximize'\niterations = 2\nlinks.model = 'collision'\nmaximize.probe_iterations = 10"
	}
	return configs
}

func TestScenariosGiveTheSameBytesHoweverTheyAreRun(t *testing.T) {
	r := newReader(t, "docs/scenarios.md")
	var ratios strings.Builder
	ratios.WriteString("time,source,target,pdr\n")
	for row := range 30 * 7 {
		fmt.Fprintf(&ratios, "%d,n%d,n%d,0.%d\n", row/7, row%7, (row+1)%7, 10+row*37%89)
	}
	r.write("ratios.csv", ratios.String())
	configs := scenarioConfigs()
	for name, text := range configs {
		r.write(name+".toml", text)
	}

	const run = "runexp run *.toml --format none "
	r.run(run + "--no-cache --workers 1 --out plain")
	r.run("FIEDLER_KERNEL=portable " + run + "--no-cache --workers 3 --out portable")
	r.run(run + "--cache cache --shard 2/2 && " + run + "--cache cache --shard 1/2 && " + run + "--cache cache --out shards")
	for _, name := range slices.Sorted(maps.Keys(configs)) {
		for _, file := range []string{name + ".csv", name + "-runs.csv"} {
			for _, way := range []string{"portable", "shards"} {
				if r.read(way+"/"+file) != r.read("plain/"+file) {
					t.Errorf("%s has other bytes in %s", file, way)
				}
			}
		}
	}
}

func TestManualOfScenarios(t *testing.T) { newReader(t, "docs/scenarios.md").follow() }

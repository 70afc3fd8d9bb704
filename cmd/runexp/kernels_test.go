package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/internal/kernel"
)

// kernelConfigs reach every vector loop. Their run counts leave lanes over, their
// nodes leave rows over, and their links end inside a block of draws.
func kernelConfigs() map[string]string {
	const (
		methods = `"estimator.method" = ["spi", "distributed", "averaged", "epochs"]` + "\n"
		short   = "iterations = 45\nestimator.max_rounds = 9\n"
	)
	return map[string]string{
		"sizes.toml": "runs = 11\n" + short + "[sweep]\n" + methods + `"network.nodes" = [2, 5, 67, 259]` + "\n" + `"links.p" = [1, 0.63]`,
		"files.toml": "runs = 3\n" + short + "[sweep]\n" + methods + `"network.file" = ["odds.csv", "weights.csv", "both.csv"]` + "\n" + `"links.p" = [1, 0.7]`,
		"oneway.toml": "runs = 17\niterations = 45\nnetwork.file = 'both.csv'\nlinks.one_way = true\n[sweep]\n" +
			`"estimator.method" = ["spi", "averaged"]` + "\n" + `"links.model" = ["independent", "packet"]`,
		"packets.toml":  "runs = 3\niterations = 45\nnetwork.nodes = 67\nlinks.model = 'packet'\n[sweep]\n" + `"links.channels" = [15, 33, 5000]`,
		"deflated.toml": "iterations = 45\nnetwork.nodes = 13\nlinks.p = 0.9\nestimator.order = 4",
		"control.toml":  "experiment = 'control'\nruns = 9\n" + short + "network.nodes = 13\nlinks.model = 'collision'\ncontrol.warmup = 7\n[sweep]\n" + methods,
		"maximize.toml": "experiment = 'maximize'\nruns = 7\niterations = 3\nnetwork.nodes = 13\nlinks.model = 'collision'\nmaximize.probe_iterations = 21",
		"odds.csv":      kernelLinks(0.3, 1, 0.999, 0.01, 0.5),
		"weights.csv":   kernelLinks(1, 2.5, 1.1),
		"both.csv":      kernelLinks(0.3, 1, 2.5, 0.77, 0.05),
	}
}

// kernelLinks joins each of 43 nodes in a ring to three others.
func kernelLinks(values ...float64) string {
	var b strings.Builder
	b.WriteString("source,target,weight\n")
	for link := range 3 * 43 {
		node, hop := link/3, [...]int{1, 2, 7}[link%3]
		fmt.Fprintf(&b, "n%d,n%d,%g\n", node, (node+hop)%43, values[link%len(values)])
	}
	return b.String()
}

func TestEveryKernelGivesTheSameCSV(t *testing.T) {
	dir, names := t.TempDir(), []string(nil)
	for file, text := range kernelConfigs() {
		if err := os.WriteFile(filepath.Join(dir, file), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if name, ok := strings.CutSuffix(file, ".toml"); ok {
			names = append(names, name)
		}
	}
	runexp := func(kernel string, args ...string) []byte {
		cmd := exec.CommandContext(t.Context(), "runexp", args...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "FIEDLER_KERNEL="+kernel)
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", kernel, err, out)
		}
		return out
	}
	read := func(folder, file string) []byte {
		data, err := os.ReadFile(filepath.Join(dir, folder, file))
		if err != nil {
			t.Fatal(err)
		}
		return data
	}

	kernels := []string{"portable", "avx2", "avx512"} // a CPU that has one has those before it
	for _, k := range kernels[:slices.Index(kernels, kernel.Name())+1] {
		if out := runexp(k, "version"); !regexp.MustCompile(`(?m)^kernel +` + k + `$`).Match(out) {
			t.Errorf("with %s, version says\n%s", k, out)
		}
		args := []string{"run", "--no-cache", "--format=none", "--out", k}
		for _, name := range names {
			args = append(args, name+".toml")
		}
		runexp(k, args...)
		for _, name := range names {
			if !bytes.Equal(read(k, name+".csv"), read("portable", name+".csv")) {
				t.Errorf("%s.csv differs between %s and portable", name, k)
			}
			if !bytes.Contains(read(k, name+".json"), []byte(`"kernel": "`+k+`"`)) {
				t.Errorf("%s.json does not name %s", name, k)
			}
		}
	}
}

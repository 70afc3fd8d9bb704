package pipeline

import (
	"encoding/csv"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/pipeline/study"
	"github.com/fiedler/fiedler/internal/report"
)

func mustLoad(t *testing.T, path string) *study.Study {
	t.Helper()
	s, err := study.Load(path, config.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// run runs s into the folder out.
func run(t *testing.T, s *study.Study, formats ...string) error {
	t.Helper()
	p, err := New([]*study.Study{s}, Options{Out: "out", Formats: formats, Workers: 2, NoCache: true, Stdout: io.Discard, Stderr: io.Discard})
	if err != nil {
		t.Fatal(err)
	}
	return p.Run(t.Context())
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

const small = "network.nodes = 8\niterations = 20\n"

func TestAFigureThatFailsCostsNoData(t *testing.T) {
	inTempDir(t, map[string]string{"a.toml": small + "[[plot]]\n[[plot]]\n"})
	s := mustLoad(t, "a.toml")
	s.Plots[0].Y = []string{"no such metric"}
	if err := run(t, s, "svg"); err == nil || !strings.Contains(err.Error(), "1 figure could not be drawn") {
		t.Errorf("the error is %v", err)
	}
	if !strings.Contains(read(t, "out/a.csv"), "20,mse,") || !strings.Contains(read(t, "out/a.json"), "cannot draw a:") || read(t, "out/a-2.svg") == "" {
		t.Error("the data, the warning or the other figure is missing")
	}
}

func TestTheGalleryShowsWhatArrivesWhileItIsWritten(t *testing.T) {
	inTempDir(t, map[string]string{"early.toml": small, "late.toml": small})
	if err := run(t, mustLoad(t, "early.toml")); err != nil {
		t.Fatal(err)
	}
	overtaken := false
	slow := func(r report.Report) ([]byte, error) {
		if !overtaken {
			overtaken = true
			if err := run(t, mustLoad(t, "late.toml")); err != nil {
				return nil, err
			}
		}
		return report.HTML(r)
	}
	if err := writePages("out", []page{{indexFile, slow}}); err != nil || !strings.Contains(read(t, "out/index.html"), "late.csv") {
		t.Errorf("the slower process dropped the other's result (error: %v)", err)
	}
}

func TestTheFirstReleasesOutputsAreOurs(t *testing.T) {
	const release = "../../cmd/runexp/testdata/release-1"
	paths, _ := filepath.Glob(release + "/inputs/*.toml")
	studies, err := study.LoadAll(paths, config.Options{})
	if err == nil {
		err = checkOutputs(studies, release+"/results", []string{"svg"})
	}
	if err != nil || len(studies) == 0 {
		t.Errorf("with %d configs: %v", len(studies), err)
	}
}

func TestTheRunsAgreeWithTheStatistics(t *testing.T) {
	inTempDir(t, map[string]string{"a.toml": "network.nodes = 12\niterations = 300\nruns = 21\nrecord.runs = true\nestimator.beta = 0\n" +
		"network.deployments = 2\n[sweep]\nestimator.alpha0 = [0.5, 50]"})
	if err := run(t, mustLoad(t, "a.toml")); err == nil || !strings.Contains(err.Error(), "42 runs diverged") {
		t.Fatalf("the error is %v", err)
	}
	rows := func(path string) [][]string {
		all, err := csv.NewReader(strings.NewReader(read(t, path))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		return all[1:]
	}
	type cell struct{ point, metric string }
	sums, counts, last := map[cell]float64{}, map[cell]int{}, map[cell][]string{}
	runs := rows("out/a-runs.csv")
	for _, row := range runs {
		if x, err := strconv.ParseFloat(row[4], 64); err == nil {
			sums[cell{row[0], row[3]}] += x
			counts[cell{row[0], row[3]}]++
		}
	}
	for _, row := range rows("out/a.csv") {
		last[cell{row[0], row[2]}] = row
	}
	for c, row := range last {
		mean, _ := strconv.ParseFloat(row[3], 64) // 0 if all diverged
		if strconv.Itoa(counts[c]) != row[5] || math.Abs(sums[c]-mean*float64(counts[c])) > 1e-10*sums[c] || len(runs) != 42*len(last) {
			t.Errorf("%v: %d runs add up to %v, but the statistics are %v", c, counts[c], sums[c], row)
		}
	}
}

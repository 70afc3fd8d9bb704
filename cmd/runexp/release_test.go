package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/internal/cache"
)

var writeRelease = flag.Bool("write-release", false, "write the files of the newest release anew; only before that release is out")

// releases are the folders of testdata that hold what a release read and wrote, oldest first.
var releases = []string{"release-1", "release-2"}

// release is the stored files of one, and a scratch folder that starts with its inputs.
type release struct {
	*testing.T
	stored, dir string
}

func newRelease(t *testing.T, name string) release {
	r := release{t, filepath.Join("testdata", name), t.TempDir()}
	r.restore("inputs", ".")
	return r
}

func eachRelease(t *testing.T, test func(r release)) {
	for _, name := range releases {
		t.Run(name, func(t *testing.T) { test(newRelease(t, name)) })
	}
}

func (r release) name() string { return filepath.Base(r.stored) }

// writing reports whether the stored files are to be written anew.
func (r release) writing() bool { return *writeRelease && r.name() == releases[len(releases)-1] }

func (r release) check(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r release) path(name string) string { return filepath.Join(r.dir, name) }

func (r release) read(path string) []byte {
	r.Helper()
	data, err := os.ReadFile(path)
	r.check(err)
	return data
}

// glob returns the paths that match, and fails if there are none.
func (r release) glob(pattern string) []string {
	r.Helper()
	paths, err := filepath.Glob(pattern)
	if len(paths) == 0 {
		r.Fatalf("nothing matches %s (error: %v)", pattern, err)
	}
	return paths
}

// restore copies a stored folder into the scratch folder.
func (r release) restore(stored, name string) {
	r.Helper()
	r.check(os.CopyFS(r.path(name), os.DirFS(filepath.Join(r.stored, stored))))
}

// keep replaces a stored folder with the files that match, if -write-release asks for it.
func (r release) keep(stored string, patterns ...string) {
	r.Helper()
	if !r.writing() {
		return
	}
	r.check(os.RemoveAll(filepath.Join(r.stored, stored)))
	for _, pattern := range patterns {
		for _, path := range r.glob(r.path(filepath.Join(stored, pattern))) {
			to := filepath.Join(r.stored, strings.TrimPrefix(path, r.dir))
			r.check(os.MkdirAll(filepath.Dir(to), 0o777))
			r.check(os.WriteFile(to, r.read(path), 0o666))
		}
	}
}

// runexp returns the standard output of a command that must succeed.
func (r release) runexp(args ...string) []byte {
	r.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(r.Context(), "runexp", args...)
	cmd.Dir, cmd.Stderr = r.dir, &stderr
	out, err := cmd.Output()
	if err != nil {
		r.Fatalf("runexp %s: %v\n%s%s", strings.Join(args, " "), err, out, &stderr)
	}
	return out
}

// compare holds the scratch folder to the stored CSV and JSON files that match.
func (r release) compare(pattern string) {
	r.Helper()
	for _, stored := range r.glob(filepath.Join(r.stored, pattern)) {
		name := stored[len(r.stored)+1:]
		switch filepath.Ext(name) {
		case ".csv":
			r.compareCSV(name, r.read(stored), r.read(r.path(name)))
		case ".json":
			var was, is any
			r.check(json.Unmarshal(r.read(stored), &was))
			r.check(json.Unmarshal(r.read(r.path(name)), &is))
			if loss := lostJSON("", was, is); loss != "" {
				r.Errorf("%s: %s", name, loss)
			}
		}
	}
}

// compareCSV wants the same columns, and the stored rows in their order. New metrics may add rows.
func (r release) compareCSV(name string, stored, written []byte) {
	r.Helper()
	was, err := csv.NewReader(bytes.NewReader(stored)).ReadAll()
	r.check(err)
	is, err := csv.NewReader(bytes.NewReader(written)).ReadAll()
	r.check(err)
	for line, row := range was {
		i := slices.IndexFunc(is, func(other []string) bool { return slices.EqualFunc(row, other, sameCell) })
		if i < 0 {
			r.Errorf("%s:%d: this row has changed or gone: %s", name, line+1, strings.Join(row, ","))
			return
		}
		is = is[i+1:]
	}
}

func sameCell(a, b string) bool {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	return a == b || errX == nil && errY == nil && sameNumber(x, y)
}

// sameNumber leaves a later solver room to round differently, and no more.
func sameNumber(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(a)+1e-12 }

// freeFields hold prose or name the build, so only their type is kept.
var freeFields = []string{"version", "kernel", "notes", "warnings", "measured", "caption"}

// lostJSON describes something that was has and is lacks, or returns "".
// Objects may gain fields, and lists of settings may gain entries.
func lostJSON(path string, was, is any) string {
	changed := fmt.Sprintf("%s was %v, and is %v", path, was, is)
	field := path[strings.LastIndex(path, ".")+1:]
	if reflect.TypeOf(was) != reflect.TypeOf(is) {
		return changed
	}
	if slices.Contains(freeFields, field) {
		return ""
	}
	switch was := was.(type) {
	case map[string]any:
		for name, value := range was {
			now, ok := is.(map[string]any)[name]
			if !ok {
				return path + "." + name + " is gone"
			}
			if loss := lostJSON(path+"."+name, value, now); loss != "" {
				return loss
			}
		}
	case []any:
		is := is.([]any)
		if field != "settings" && len(was) != len(is) {
			return changed
		}
		for i, item := range was {
			if field == "settings" {
				if !slices.ContainsFunc(is, func(now any) bool { return lostJSON(path+"[]", item, now) == "" }) {
					return fmt.Sprintf("%s has lost %v", path, item)
				}
			} else if loss := lostJSON(fmt.Sprintf("%s[%d]", path, i), item, is[i]); loss != "" {
				return loss
			}
		}
	case float64:
		if !sameNumber(was, is.(float64)) {
			return changed
		}
	default:
		if was != is {
			return changed
		}
	}
	return ""
}

func TestReleaseConfigsGiveTheSameResults(t *testing.T) { eachRelease(t, sameResults) }

func sameResults(r release) {
	args := []string{"run", "--no-cache", "--format=svg", "--out=results"}
	for _, path := range r.glob(r.path("*.toml")) {
		args = append(args, filepath.Base(path))
	}
	r.runexp(args...)
	r.keep("results", "*.csv", "*.json", "index.html")
	r.compare("results/*")
}

func TestReleaseResultsStayInTheGallery(t *testing.T) { eachRelease(t, stillInTheGallery) }

func stillInTheGallery(r release) {
	r.restore("results", "results")
	r.check(os.Rename(r.path("reading.toml"), r.path("newcomer.toml")))
	r.runexp("run", "newcomer.toml", "--no-cache", "--format=none", "--out=results")
	page := string(r.read(r.path("results/index.html")))
	for _, path := range r.glob(r.path("results/*.csv")) {
		if name := filepath.Base(path); !strings.Contains(page, `"`+name+`"`) {
			r.Errorf("the gallery has no link to %s", name)
		}
	}
}

// analyses has the arguments of each stored analysis, by release and name.
var analyses = map[string]map[string]string{
	"release-1": {
		"links":     "links.csv --out analyze",
		"islands":   "islands.txt",
		"directed":  "directed.txt --columns 1,2,3 --values percent --combine min",
		"radius":    "positions.csv --radius 10",
		"positions": "positions.csv --power 1.5 --threshold 0.02 --exponent 2 --target 0.3 --channels 15 --area 400",
	},
	"release-2": {
		"ratios": "ratios.csv --step 60 --dates dmy --out analyze --out-format none",
		"events": "events.txt --step 2",
		"tracks": "tracks.csv --step 1 --radius 12",
		"fading": "positions.csv --power 1.5 --fading rayleigh --shadowing 4 --seed 3 --target 0.3",
	},
}

func TestReleaseNetworksGiveTheSameAnalysis(t *testing.T) { eachRelease(t, sameAnalysis) }

func sameAnalysis(r release) {
	r.check(os.Mkdir(r.path("analyze"), 0o777))
	for name, args := range analyses[r.name()] {
		out := r.runexp(strings.Fields("analyze --json " + args)...)
		r.check(os.WriteFile(r.path("analyze/"+name+".json"), out, 0o666))
	}
	r.keep("analyze", "*.json", "*.csv")
	r.compare("analyze/*")
}

func TestReleaseCacheIsStillUnderstood(t *testing.T) { eachRelease(t, cacheStillUnderstood) }

func cacheStillUnderstood(r release) {
	run := []string{"run", "phases.toml", "--cache=cache", "--format=none", "--out=results"}
	if r.writing() {
		first := newRelease(r.T, r.name())
		first.runexp(run...)
		first.keep("cache", "*/*")
	}
	r.restore("cache", "cache")
	index := r.glob(r.path("cache/*/*.index"))[0]
	folder := filepath.Base(filepath.Dir(index))

	// No build reads another's entries, so they are copied into the folder of a made-up one.
	_, err := cache.Open(r.path("moved"), "build")
	r.check(err)
	r.restore("cache/"+folder, "moved/"+filepath.Base(r.glob(r.path("moved/v1-*"))[0]))
	moved, err := cache.Open(r.path("moved"), "build")
	r.check(err)
	entry := moved.Get(cache.Key(r.read(index)), math.MaxInt32) // A record starts with its key.
	if len(entry) == 0 || !bytes.Contains(r.read(strings.TrimSuffix(index, "index")+"data"), entry) {
		r.Error("the stored entry cannot be read")
	}

	r.runexp(run...)
	r.compare("results/phases.csv")
	r.runexp("cache", "clear", "--cache=cache")
	if _, err := os.Stat(index); err == nil {
		r.Error("`runexp cache clear` leaves the release's entries")
	}
}

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A reader follows a page of the manual, in a folder and with a cache of its own.
type reader struct {
	*testing.T
	dir, page string
}

func newReader(t *testing.T, page string) reader {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the manual's commands need a POSIX shell")
	}
	t.Parallel()
	text := reader{T: t, dir: "../.."}.read(page)
	return reader{t, t.TempDir(), strings.ReplaceAll(text, "\r\n", "\n")}
}

func (r reader) read(name string) string {
	r.Helper()
	data, err := os.ReadFile(filepath.Join(r.dir, name))
	if err != nil {
		r.Fatal(err)
	}
	return string(data)
}

func (r reader) write(name, text string) {
	r.Helper()
	if err := os.WriteFile(filepath.Join(r.dir, name), []byte(text), 0o600); err != nil {
		r.Fatal(err)
	}
}

// find returns the groups of each match in the page, which must have one.
func (r reader) find(pattern string) [][]string {
	r.Helper()
	matches := regexp.MustCompile(pattern).FindAllStringSubmatch(r.page, -1)
	if len(matches) == 0 {
		r.Fatalf("the page has nothing like %s", pattern)
	}
	return matches
}

// run requires a command to succeed, and returns all that it printed.
func (r reader) run(command string) string {
	r.Helper()
	cmd := exec.CommandContext(r.Context(), "sh", "-c", command)
	cmd.Dir, cmd.Env = r.dir, os.Environ()
	for _, name := range cacheVariables {
		cmd.Env = append(cmd.Env, name+"="+filepath.Join(r.dir, "home"))
	}
	output, err := cmd.CombinedOutput()
	if err != nil {
		r.Fatalf("%s: %v\n%s", command, err, output)
	}
	return string(output)
}

// follow does what the page's fenced blocks show, in order: it types the runexp
// commands but those for Slurm, makes the edits, and runs each config. None may
// give a warning. It returns what the last command printed.
func (r reader) follow() (output string) {
	r.Helper()
	for i, block := range r.find("(?ms)^```(sh|diff|toml)\n(.*?)^```") {
		language, text := block[1], block[2]
		switch language {
		case "diff":
			r.edit(text)
			continue
		case "toml":
			name := fmt.Sprintf("block%d.toml", i+1)
			r.write(name, text)
			text = "runexp run --format svg --out blocks " + name
		}
		for line := range strings.Lines(text) {
			if !strings.HasPrefix(line, "runexp ") || strings.HasPrefix(line, "runexp submit") {
				continue
			}
			if output = r.run(line); strings.Contains(output, "warning:") {
				r.Errorf("%s\n%s", line, output)
			}
		}
	}
	return output
}

// edit applies a diff of one hunk, whose first line names the file.
func (r reader) edit(diff string) {
	r.Helper()
	header, hunk, _ := strings.Cut(diff, "\n")
	side := func(without string) string {
		kept := regexp.MustCompile("(?m)^["+without+"].*\n").ReplaceAllString(hunk, "")
		return regexp.MustCompile("(?m)^.").ReplaceAllString(kept, "")
	}
	name := strings.TrimPrefix(header, "--- ")
	r.contains(name, r.read(name), side("+"))
	r.write(name, strings.Replace(r.read(name), side("+"), side("-"), 1))
}

func (r reader) contains(what, text string, parts ...string) {
	r.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			r.Errorf("%s lacks %q:\n%.2000s", what, part, text)
		}
	}
}

func TestManualLeadsFromTheStarterToAFigure(t *testing.T) {
	r := newReader(t, "docs/configs.md")
	r.follow()
	r.contains("the SVG", r.read("out/gamma.svg"), ">MSE against γ<", ">N = 20<", ">N = 40<", ">N = 80<")
	r.contains("the PNG", r.read("out/gamma.png"), "\x89PNG")
	r.contains("the PDF", r.read("out/gamma.pdf"), "%PDF")
	r.contains("the report", r.read("out/index.html"), "gamma.csv")
	if n := strings.Count(r.read("out/gamma.csv"), ",2000,mse,"); n != 3*5 {
		t.Errorf("the CSV has %d final errors", n)
	}

	r.write("mine.csv", "a b 0.9\nb c 0.8\nc a 0.7\n")
	plan := r.run("runexp run gamma.toml --dry-run")
	for _, override := range r.find("(?m)^\\| `(--set [^`]+)`") {
		r.run("runexp run gamma.toml --dry-run " + override[1] + " > plan.txt")
		if r.read("plan.txt") == plan && !strings.Contains(override[1], "radio.power") { // the plan does not show the power
			t.Errorf("%s changes nothing", override[1])
		}
	}
}

func TestManualShowsTheMessagesOfMistakes(t *testing.T) {
	r := newReader(t, "docs/configs.md")
	r.write("gamma.toml", "[network]\nnodes = 20\n\n\n\n[estimator]\ngama = 0.6\n\n[links]\np = 90\n")
	output := r.run("runexp run gamma.toml; test $? = 2")
	for _, message := range r.find(`(?m)^    (gamma\.toml:.*)`) {
		r.contains("the output", output, message[1])
	}
}

func TestManualDrawsEachTypeOfPlot(t *testing.T) {
	r := newReader(t, "docs/plots.md")
	r.follow()
	for _, name := range []string{"error", "map", "network", "paper", "by-gamma"} {
		r.contains(name, r.read("blocks/"+name+".svg"), "<svg")
	}
}

func TestManualMergesShards(t *testing.T) {
	r := newReader(t, "docs/long-sweeps.md")
	r.write("big.toml", "runs = 16\niterations = 500\nnetwork.nodes = 20\nsweep.links.p = [1, 0.9, 0.8]\n")
	r.contains("the merge", r.follow(), "from the cache")
	r.run("runexp run big.toml --no-cache --format none --out plain")
	if r.read("out/big.csv") != r.read("plain/big.csv") {
		t.Error("the merged shards differ from a plain run")
	}
}

func TestReadmeCommandsRun(t *testing.T) {
	r := newReader(t, "README.md")
	if err := os.CopyFS(filepath.Join(r.dir, "configs"), os.DirFS("../../configs")); err != nil {
		t.Fatal(err)
	}
	r.follow()
	r.contains("the report", r.read("out/index.html"), "mine.svg")
}

func TestTheExampleOfATableRuns(t *testing.T) {
	r := newReader(t, "docs/tables.md")
	r.follow()
	r.contains("the LaTeX", r.read("blocks/errors.tex"), `\label{tab:errors}`, `$\lambda_2(\bar{L})$`, "averaged & $(")
}

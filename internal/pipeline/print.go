package pipeline

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/internal/results"
)

// longBatch is the nanoseconds from which a batch is a painful loss.
const longBatch = 60e9

func (p *Pipeline) warn(format string, args ...any) {
	p.warnings.Add(1)
	write := func() { fmt.Fprintf(p.Stderr, "warning: "+format+"\n", args...) }
	if p.meter == nil {
		write()
		return
	}
	p.meter.Aside(write)
}

// warnOfLongBatches warns of those that have no checkpoints.
func (p *Pipeline) warnOfLongBatches() {
	for _, o := range p.outputs {
		var longest float64
		for _, point := range o.Points {
			if cost := point.Cost(); cost > longest && !point.Resumable() {
				longest = cost
			}
		}
		if longest >= longBatch {
			p.warn("%s: one batch of runs may take %s, and an interruption loses the batches under way; "+
				"only the kind estimate with built-in parts has checkpoints, and fewer iterations or nodes make them shorter", o.Name, phrase.Duration(longest/1e9))
		}
	}
}

// finished records the manifest of o, and prints the configs whose turn has come.
func (p *Pipeline) finished(o *output, m *results.Manifest) {
	p.mu.Lock()
	defer p.mu.Unlock()
	o.manifest = m
	for ; p.printed < len(p.outputs) && p.outputs[p.printed].manifest != nil; p.printed++ {
		p.print(p.outputs[p.printed].manifest)
	}
}

// printRest prints the configs that finished behind one that did not. It
// returns the number of all that finished.
func (p *Pipeline) printRest() int {
	for _, o := range p.outputs[p.printed:] {
		if o.manifest != nil {
			p.print(o.manifest)
			p.printed++
		}
	}
	return p.printed
}

func (p *Pipeline) print(m *results.Manifest) {
	var b strings.Builder
	fmt.Fprintln(&b, heading(m.Name, m.Title))
	for _, line := range m.Summary {
		fmt.Fprintf(&b, "  %s\n", line)
	}
	for _, line := range m.Expected {
		fmt.Fprintf(&b, "  expected: %s\n", line)
	}
	for _, c := range m.Checks {
		verdict := "PASS"
		if !c.Passed {
			verdict = "FAIL"
		}
		claim := chart.PlainText(c.Claim)
		if c.Tie {
			claim += " (a tie)"
		}
		if c.AgainstPaper {
			claim += " (against the paper)"
		}
		fmt.Fprintf(&b, "  %s  %s\n        %s\n", verdict, claim, c.Measured)
	}
	files := slices.Insert(m.Files(), 1, manifestName(m))
	fmt.Fprintf(&b, "  wrote %s\n", p.listFiles(files))
	p.meter.Aside(func() { fmt.Fprint(p.Stdout, b.String()) })
	for _, w := range m.Warnings {
		p.warn("%s: %s", m.Name, w)
	}
}

func heading(name, title string) string {
	if title = chart.PlainText(title); title == name || title == "" {
		return name
	}
	return name + ": " + title
}

// listFiles returns text such as "out/a.csv, .json, out/b.png".
func (p *Pipeline) listFiles(files []string) string {
	parts := make([]string, len(files))
	previous := ""
	for i, file := range files {
		parts[i] = filepath.Ext(file)
		if stem := strings.TrimSuffix(file, parts[i]); stem != previous {
			parts[i], previous = filepath.Join(p.Out, file), stem
		}
	}
	return strings.Join(parts, ", ")
}

func (p *Pipeline) printWork(elapsed time.Duration) {
	computed, reused := p.sweep.Runs()
	text := "Computed " + phrase.Count(computed, "run")
	if reused > 0 {
		text += " and took " + phrase.Count(reused, "run") + " from the cache"
	}
	fmt.Fprintf(p.Stderr, "%s in %s.\n", text, phrase.Duration(elapsed.Seconds()))
	if resumed := p.sweep.Resumed(); resumed > 0 {
		fmt.Fprintf(p.Stderr, "That went on from %s.\n", phrase.Count(resumed, "checkpoint"))
	}
	if p.Shard.Partial() {
		fmt.Fprintf(p.Stderr, "Shard %s is in the cache. The same command without --shard merges and draws.\n", p.Shard)
	}
}

package pipeline

import (
	"bufio"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/fiedler/fiedler/internal/phrase"
)

// DryRun lists the points, runs and files, and writes none.
func (p *Pipeline) DryRun() error {
	w := bufio.NewWriter(p.Stdout)
	var points, runs int
	var memory float64
	for _, o := range p.outputs {
		c := o.Study
		points += len(c.Points)
		runs += c.Runs()
		fmt.Fprintf(w, "%s\n  %s, %s, %s\n", heading(c.Name, c.Title), phrase.Count(len(c.Points), "point"),
			phrase.Count(c.Runs(), "run"), phrase.Count(len(c.Checks), "check"))
		for i, point := range c.Points {
			memory = max(memory, point.Memory())
			if len(c.Swept) > 0 {
				fmt.Fprintf(w, "    %s: %s\n", c.Shape.Name(i), phrase.Count(point.Runs()*point.Deployments(), "run"))
			}
		}
		for _, program := range c.Programs {
			fmt.Fprintf(w, "  would start %s, given --allow-exec\n", program.Command)
		}
		p.listPlanned(w, "  ", c.Files(p.Formats))
	}
	p.listPlanned(w, "", []string{indexFile, readmeFile})
	fmt.Fprintf(w, "In all %s and %s.\n", phrase.Count(points, "point"), phrase.Count(runs, "run"))
	subject := "That"
	if p.Shard.Partial() {
		subject = fmt.Sprintf("Shard %s writes only to the cache, and", p.Shard)
	}
	fmt.Fprintf(w, "%s takes roughly %s of one core if nothing is cached, and %s for each worker's batch.\n",
		subject, phrase.Duration(p.sweep.Work()/1e9), phrase.Size(memory))
	err := w.Flush()
	for _, o := range p.outputs {
		for _, warning := range o.Warnings {
			p.warn("%s: %s", o.Name, warning)
		}
	}
	p.warnOfLongBatches()
	return errors.Join(err, p.strictly())
}

func (p *Pipeline) listPlanned(w *bufio.Writer, indent string, files []string) {
	if p.Shard.Partial() {
		return
	}
	for _, file := range files {
		fmt.Fprintf(w, "%swould write %s\n", indent, filepath.Join(p.Out, file))
	}
}

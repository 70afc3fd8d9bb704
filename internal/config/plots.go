package config

import (
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/figure"
)

func (p *plan) readPlots() {
	taken := map[string]int{} // the line of each name, folded
	for i, table := range p.plots {
		var plot figure.Plot
		bad := p.decode(table, &plot, "plot", p.file)
		if n := table.Get("name"); n != nil && !slices.Contains(bad, "name") {
			p.claimName(plot.Name, p.file.of(n), taken)
		}
		p.addMisfits(subject{"plot", table.Line, i}, table, bad, plot.Validate(p.shape))
		p.Plots = append(p.Plots, plot)
	}
	p.namePlots()
}

func (p *plan) claimName(name string, at place, taken map[string]int) {
	if err := checkFileName(name); err != nil {
		p.report(at, "plot.name", "%q %v", name, err)
	} else if ext := figureExtension(name); ext != "" {
		p.report(at, "plot.name", "%q ends in %s, which each format adds for itself; remove that", name, ext)
	} else if line, ok := taken[fold(name)]; ok {
		p.report(at, "plot.name", "%q would overwrite the plot that is named on line %d; choose names that differ by more than case", name, line)
	}
	taken[fold(name)] = at.line
}

// completePlots adds the default plot if there is none, and what a plot must know
// of the config.
func (p *plan) completePlots() {
	values := p.Points[0].Values
	if len(p.Plots) == 0 {
		p.Plots = []figure.Plot{figure.Default(values.Text(experiments.KindKey), p.shape)}
		p.namePlots()
	}
	for i := range p.Plots {
		p.Plots[i].Deployments = values.Int(lookup(figure.DeploymentsKey))
	}
}

// namePlots calls those without a name NAME, NAME-2 and so on.
func (p *plan) namePlots() {
	taken := map[string]bool{}
	for _, plot := range p.Plots {
		taken[fold(plot.Name)] = true
	}
	for i := range p.Plots {
		for n, name := 2, p.Name; p.Plots[i].Name == "" && p.Name != ""; n++ {
			if !taken[fold(name)] {
				p.Plots[i].Name, taken[fold(name)] = name, true
			}
			name = fmt.Sprintf("%s-%d", p.Name, n)
		}
	}
}
